package io.ratestream.actuarial.table;

import org.jspecify.annotations.Nullable;

/**
 * Claims that have happened but are not yet reported.
 *
 * @param claims their number. The interval is predictive: it allows for chance as well as for doubt about the rate and
 *     the pattern
 * @param losses their expected final cost, at the prices of when they happened. Absent without a severity model
 */
public record Unreported(Estimate claims, @Nullable Double losses) {}
