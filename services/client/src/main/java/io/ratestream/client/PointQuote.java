package io.ratestream.client;

import java.util.OptionalDouble;

/** The means of a {@link Quote} without its intervals. Severity and pure premium are empty without a severity model. */
public record PointQuote(long version, double frequency, OptionalDouble severity, OptionalDouble purePremium) {}
