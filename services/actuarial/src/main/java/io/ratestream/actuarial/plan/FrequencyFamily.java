package io.ratestream.actuarial.plan;

/** The distribution of a segment's claim count. */
public enum FrequencyFamily implements Keyed {
    POISSON,
    NEGATIVE_BINOMIAL,
    ZERO_INFLATED_POISSON,
    ZERO_INFLATED_NEGATIVE_BINOMIAL;

    /** Whether the likelihood needs each segment's exposure and count, rather than a cell's totals. */
    public boolean needsSegments() {
        return this != POISSON;
    }

    public boolean zeroInflated() {
        return this == ZERO_INFLATED_POISSON || this == ZERO_INFLATED_NEGATIVE_BINOMIAL;
    }
}
