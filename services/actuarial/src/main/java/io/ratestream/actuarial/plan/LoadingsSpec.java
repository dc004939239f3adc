package io.ratestream.actuarial.plan;

import org.jspecify.annotations.Nullable;

/**
 * What turns a pure premium into a technical premium.
 *
 * @param fixedExpense an amount per exposure year
 * @param variableExpense a share of the premium
 * @param profit a share of the premium; with the variable expense, less than one
 * @param minimumPremium an amount per exposure year
 */
public record LoadingsSpec(double fixedExpense, double variableExpense, double profit, double minimumPremium) {
    private static final String[] KEYS = {"fixedExpense", "variableExpense", "profit", "minimumPremium"};
    private static final double LARGEST_AMOUNT = 1e12;

    /** Reads {@code loadings}, which a coverage may override key by key. Absent when neither gives any. */
    static @Nullable LoadingsSpec read(PlanSection coverage, PlanSection plan) {
        if (!coverage.has("loadings") && !plan.has("loadings")) {
            return null;
        }
        PlanSection given = coverage.section("loadings", KEYS).over(plan.section("loadings", KEYS));
        double variable = share(given, "variableExpense", 0);
        double profit = share(given, "profit", -1);
        if (variable + profit >= 1) {
            throw given.mistake(
                    "variable expense and profit take the whole premium", "Make them add up to less than 100%.");
        }
        return new LoadingsSpec(amount(given, "fixedExpense"), variable, profit, amount(given, "minimumPremium"));
    }

    private static double share(PlanSection given, String key, double least) {
        return given.optional(key).map(node -> Percentages.read(node, least, 1)).orElse(0.0);
    }

    private static double amount(PlanSection given, String key) {
        return given.optional(key).map(node -> node.number(0, LARGEST_AMOUNT)).orElse(0.0);
    }
}
