package io.ratestream.actuarial.table;

import java.util.List;

/**
 * One column of the design. Its value for a risk is the product of its inputs, so the intercept, which has none, is
 * 1.
 *
 * @param name the name of its coefficient
 * @param zero true when it belongs to the log odds of a structural zero
 * @param inputs none, one, or two for an interaction
 */
public record Term(String name, boolean zero, List<TermInput> inputs) {}
