package io.ratestream.actuarial.table;

/**
 * Outside knowledge of a territory's level, which the plan gives as a judgement or a benchmark.
 *
 * @param kind judgement or benchmark
 * @param value for a judgement the ratio to the donors; for a benchmark the rate of the territory's average risk
 * @param worthClaims its worth as the plan states it
 * @param weight its share of the information on the level, from 1 at the launch towards 0. It falls faster when own
 *     experience contradicts it
 * @param reason the plan's own words
 */
public record Judgement(String kind, double value, double worthClaims, double weight, String reason) {
    /** Ends a table's note on a figure that is very far from the donors'. */
    public static final String CHECK_UNITS = "Check its units in the plan.";
}
