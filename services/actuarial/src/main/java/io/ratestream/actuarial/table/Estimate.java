package io.ratestream.actuarial.table;

/**
 * A posterior mean with its 95% interval.
 *
 * @param mean the posterior mean
 * @param lower the 2.5% point
 * @param upper the 97.5% point
 */
public record Estimate(double mean, double lower, double upper) {}
