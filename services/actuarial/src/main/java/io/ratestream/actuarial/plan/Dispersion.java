package io.ratestream.actuarial.plan;

/** Where a severity model takes its dispersion from. */
public enum Dispersion implements Keyed {
    /** The Pearson residuals, which allows for a tail heavier than the family's. */
    PEARSON,
    /** The family's own likelihood. */
    LIKELIHOOD
}
