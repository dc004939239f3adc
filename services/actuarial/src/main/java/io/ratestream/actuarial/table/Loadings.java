package io.ratestream.actuarial.table;

/**
 * A technical premium is (pure premium + fixedExpense) / (1 - variableExpense - profit), or minimumPremium if that is
 * more.
 *
 * @param fixedExpense an amount per exposure year
 * @param variableExpense a share of the premium
 * @param profit a share of the premium
 * @param minimumPremium an amount per exposure year
 */
public record Loadings(double fixedExpense, double variableExpense, double profit, double minimumPremium) {}
