package io.ratestream.client;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The posterior of {@code exp(u) / (1 + exp(z))} for jointly Gaussian {@code u} and {@code z}.
 *
 * <p>The integrals use the trapezoid rule, which converges geometrically for integrands as smooth as these. It runs
 * over whichever of the Gaussian and the logistic is narrower, so that a zero part that has all but vanished, whose
 * {@code z} is very wide, is integrated as well as a sharp one.
 */
final class ZeroPart {
    private static final int GAUSSIAN_REACH = 8;
    private static final double GAUSSIAN_STEP = 0.75;
    private static final double[] GAUSSIAN = weights(GAUSSIAN_REACH, i -> StandardNormal.density(i * GAUSSIAN_STEP));
    private static final int LOGISTIC_REACH = 30;
    private static final double[] LOGISTIC = weights(LOGISTIC_REACH, x -> logistic(x) * logistic(-x));

    /** For an interval, {@code z} is split into narrow Gaussians of this share of its sd, two such widths apart. */
    private static final double SLICE_SD = 1.0 / 16;

    private static final int SLICE_REACH = 36;
    private static final double[] SLICES =
            weights(SLICE_REACH, i -> StandardNormal.density(2 * SLICE_SD * i / Math.sqrt(1 - SLICE_SD * SLICE_SD)));

    private ZeroPart() {}

    /** The mean of {@code 1 / (1 + exp(z))}, to an absolute error below 1e-6. */
    static double meanShareAtRisk(double mean, double variance) {
        double sd = Math.sqrt(Math.max(variance, 0));
        double sum = 0;
        if (sd <= 1) {
            double odds = Math.exp(mean - GAUSSIAN_REACH * GAUSSIAN_STEP * sd);
            double ratio = Math.exp(GAUSSIAN_STEP * sd);
            for (double weight : GAUSSIAN) {
                sum += weight / (1 + odds);
                odds *= ratio;
            }
        } else {
            for (int i = 0; i < LOGISTIC.length; i++) {
                sum += LOGISTIC[i] * StandardNormal.cdf((i - LOGISTIC_REACH - mean) / sd);
            }
        }
        return sum;
    }

    /** Adds the distribution of {@code u - log(1 + exp(z))}, expanded to second order within each slice of z. */
    static void addTo(
            LogMixture mixture,
            double weight,
            double meanU,
            double varianceU,
            double meanZ,
            double varianceZ,
            double covariance) {
        double slope = varianceZ > 0 ? covariance / varianceZ : 0;
        double residual = varianceU - slope * covariance;
        double width = SLICE_SD * Math.sqrt(Math.max(varianceZ, 0));
        for (int i = 0; i < SLICES.length; i++) {
            double shift = 2 * width * (i - SLICE_REACH);
            double zero = logistic(meanZ + shift);
            double bend = 0.5 * zero * (1 - zero) * width * width;
            double tilt = (slope - zero) * width;
            mixture.add(
                    weight * SLICES[i],
                    meanU + slope * shift - softplus(meanZ + shift) - bend,
                    residual + tilt * tilt + 2 * bend * bend);
        }
    }

    private static double logistic(double x) {
        return 1 / (1 + Math.exp(-x));
    }

    private static double softplus(double x) {
        return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
    }

    /** A density at the whole numbers from {@code -reach} to {@code reach}, scaled to sum to 1. */
    private static double[] weights(int reach, DoubleUnaryOperator density) {
        double total = IntStream.rangeClosed(-reach, reach)
                .asDoubleStream()
                .map(density)
                .sum();
        return IntStream.rangeClosed(-reach, reach)
                .mapToDouble(x -> density.applyAsDouble(x) / total)
                .toArray();
    }
}
