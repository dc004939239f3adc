package io.ratestream.actuarial.table;

import org.jspecify.annotations.Nullable;

/**
 * One factor's part in a term.
 *
 * @param factor the factor's name
 * @param level the input is 1 when the risk is at this level or in this band, else 0. Absent for a slope: the input
 *     is then the rounded value, or its logarithm
 */
public record TermInput(String factor, @Nullable String level) {}
