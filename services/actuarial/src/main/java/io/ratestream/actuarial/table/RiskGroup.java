package io.ratestream.actuarial.table;

import java.util.List;

/**
 * Like risks and their exposure.
 *
 * @param values one value for each of the table's factors, as a quote takes it
 * @param exposure policy-years
 */
public record RiskGroup(List<String> values, double exposure) {}
