package io.ratestream.loadtest.speed;

/** The programs that are set against each other. */
enum Job {
    DECODE("Streams, decoding only"),
    DSL("Streams DSL, join and aggregate"),
    RATESTREAM("ratestream, to the tables");

    private final String title;

    Job(String title) {
        this.title = title;
    }

    String title() {
        return title;
    }
}
