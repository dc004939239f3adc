package io.ratestream.actuarial.event;

/** One statement, in full, of a policy segment or a claim. */
public sealed interface Event permits ExposureEvent, ClaimEvent {
    String policy();

    /** Of all statements of the same segment or claim, the one with the highest revision holds. */
    long revision();
}
