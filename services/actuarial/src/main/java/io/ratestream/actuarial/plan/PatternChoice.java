package io.ratestream.actuarial.plan;

/** Where a reporting or development pattern comes from. */
public sealed interface PatternChoice {

    /** From the book's own claims, where they carry the dates. */
    record Learned() implements PatternChoice {}

    /** No adjustment is made. */
    record None() implements PatternChoice {}

    /** Shares reported by days since the loss, or factors by days since the report. */
    record Stated(Schedule byAge) implements PatternChoice {}

    /** A reporting delay without memory (geometric in days) that has this mean. */
    record MeanDelay(double days) implements PatternChoice {}
}
