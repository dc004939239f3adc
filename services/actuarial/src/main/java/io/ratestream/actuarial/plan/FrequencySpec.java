package io.ratestream.actuarial.plan;

import java.util.List;

/**
 * The model of claim counts.
 *
 * @param zeroTerms the terms of the zero part; empty unless the family is zero-inflated
 */
public record FrequencySpec(FrequencyFamily family, List<Term> terms, List<Term> zeroTerms, PriorKind prior) {}
