package io.ratestream.actuarial.table;

import java.util.List;

/**
 * The time from loss to report.
 *
 * @param source where the pattern came from
 * @param claims how many claims it was learned from
 * @param unit days, or months for a book whose dates only name a month
 * @param mean the mean delay, in that unit
 * @param shares the share of claims reported within each of some delays
 */
public record ReportingDelay(PatternSource source, long claims, String unit, double mean, List<PatternPoint> shares) {}
