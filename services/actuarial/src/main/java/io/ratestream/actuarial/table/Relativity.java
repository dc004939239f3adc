package io.ratestream.actuarial.table;

import org.jspecify.annotations.Nullable;

/**
 * What one level of a factor does to the rate, with every other factor at its base.
 *
 * @param factor the factor, or the two factors of an interaction joined by a colon
 * @param level the level, or a band's lower edge. Absent for a slope, whose relativity is per unit of its term
 * @param relativity against the base level, whose own is exactly 1
 * @param exposure the territory's earned years at this level
 * @param claims its claims at this level; for severity, those whose amount is known
 * @param observed claims per year, or for severity the mean capped amount. Absent when there is nothing to divide by
 * @param priorDriven true when neither the territory nor its donors have a claim at this level, so that the figure
 *     comes from the initial prior
 */
public record Relativity(
        String factor,
        @Nullable String level,
        Estimate relativity,
        double exposure,
        double claims,
        @Nullable Double observed,
        boolean priorDriven) {}
