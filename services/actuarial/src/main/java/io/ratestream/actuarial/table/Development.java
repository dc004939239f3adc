package io.ratestream.actuarial.table;

import java.util.List;

/**
 * What brings an open claim to its final cost.
 *
 * @param source where the factors came from
 * @param claims how many revised claims they were learned from
 * @param factors the factor at some ages, in days since the report
 */
public record Development(PatternSource source, long claims, List<PatternPoint> factors) {}
