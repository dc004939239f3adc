package io.ratestream.actuarial.maturity;

import io.ratestream.actuarial.table.Estimate;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/**
 * A Poisson count whose mean is itself uncertain. Taking that mean as gamma makes the count negative binomial.
 *
 * @param squaredVariation the variance of the mean over its square
 */
public record UncertainCount(double mean, double squaredVariation) {
    /** Below this the count is Poisson for every purpose, and the beta function loses precision. */
    private static final double SMALLEST_VARIATION = 1e-9;

    /** Above this all but a sliver of the probability is already at zero. */
    private static final double LARGEST_VARIATION = 1e9;

    private static final double LARGEST_COUNT = 1e15;

    /** The mean, and whole numbers between which the count lies with a probability of at least 95%. */
    public Estimate estimate() {
        return mean > 0 ? new Estimate(mean, quantile(0.025), quantile(0.975)) : new Estimate(0, 0, 0);
    }

    private double quantile(double probability) {
        double shape = 1 / Math.max(SMALLEST_VARIATION, Math.min(LARGEST_VARIATION, squaredVariation));
        double failure = mean / (shape + mean);
        long below = -1;
        // Markov's inequality bounds the quantile.
        long reaches = (long) Math.min(LARGEST_COUNT, Math.ceil(mean / (1 - probability)));
        while (reaches - below > 1) {
            long middle = (below + reaches) / 2;
            if (RegularizedBeta.complement(failure, (double) middle + 1, shape) >= probability) {
                reaches = middle;
            } else {
                below = middle;
            }
        }
        return (double) reaches;
    }
}
