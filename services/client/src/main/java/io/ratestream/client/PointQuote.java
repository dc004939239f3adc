package io.ratestream.client;

import java.util.OptionalDouble;

/**
 * The means of a {@link Quote} without its intervals. Severity and the premiums are empty without a severity model, and
 * the technical premium without loadings too.
 */
public record PointQuote(
        long version,
        double frequency,
        OptionalDouble severity,
        OptionalDouble purePremium,
        OptionalDouble technicalPremium) {}
