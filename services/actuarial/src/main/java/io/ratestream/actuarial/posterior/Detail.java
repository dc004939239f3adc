package io.ratestream.actuarial.posterior;

/** How many Gaussians a summary of learned powers may take: runs of the relativities' grid, by runs of the level's. */
enum Detail {
    COARSE(3, 4, 0.004),
    /** For posteriors whose intervals end in the light, wide components, as they can while claims are few. */
    FINE(5, 5, 0.0005);

    /** Beyond this many parameters a fine summary would not fit in a table. */
    private static final int MOST_PARAMETERS = 50;

    final int worthRuns;
    final int levelRuns;
    /** See {@link Runs#of}. */
    final double negligible;

    Detail(int worthRuns, int levelRuns, double negligible) {
        this.worthRuns = worthRuns;
        this.levelRuns = levelRuns;
        this.negligible = negligible;
    }

    static Detail finest(int parameters) {
        return parameters <= MOST_PARAMETERS ? FINE : COARSE;
    }
}
