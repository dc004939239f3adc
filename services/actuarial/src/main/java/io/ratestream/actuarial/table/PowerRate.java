package io.ratestream.actuarial.table;

/**
 * The overall rate under one fixed power.
 *
 * @param power from 0, standing alone, to 1, pooling
 * @param rate claims per year, or the mean capped amount
 */
public record PowerRate(double power, double rate) {}
