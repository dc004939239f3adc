package io.ratestream.actuarial.plan;

/** How the amounts above a cap are put back. */
public enum Tail implements Keyed {
    /** As the book has seen them. */
    OBSERVED,
    /** By a Pareto fitted to them, up to the limit. */
    PARETO
}
