package io.ratestream.actuarial.table;

/**
 * One point of a pattern.
 *
 * @param age the delay or the claim's age
 * @param value the share or the factor
 * @param standardError its standard error; 0 when the plan states it
 */
public record PatternPoint(int age, double value, double standardError) {}
