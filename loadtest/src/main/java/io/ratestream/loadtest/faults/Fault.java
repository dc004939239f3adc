package io.ratestream.loadtest.faults;

/** What a run can do to the service. */
enum Fault {
    KILL,
    KILL_MID_FIT,
    BROKER,
    REGISTRY,
    WIPE,
    PAUSE,
    ADD,
    LEADER,
    COORDINATOR,
    PARTITION,
    ISOLATE,
    WIDEN,
    RESTORE
}
