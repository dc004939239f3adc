package io.ratestream.actuarial.table;

/**
 * LEVELS takes one of a list of names, BANDS a number that falls in a band, and SLOPE a number that enters the model
 * itself.
 */
public enum FactorKind {
    LEVELS,
    BANDS,
    SLOPE
}
