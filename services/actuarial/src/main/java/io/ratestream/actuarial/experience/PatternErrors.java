package io.ratestream.actuarial.experience;

/**
 * How uncertain the learned patterns leave a level, as standard deviations of its logarithm.
 *
 * @param frequency from the reporting pattern
 * @param severity from the development pattern
 */
public record PatternErrors(double frequency, double severity) {}
