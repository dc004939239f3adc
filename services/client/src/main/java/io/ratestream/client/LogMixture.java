package io.ratestream.client;

import java.util.Arrays;

/** The posterior of one positive figure, as a mixture of Gaussians on its logarithm. */
final class LogMixture {
    private static final double TAIL = 0.025;
    private static final double TAIL_DEVIATE = -1.959963984540054;
    /** Keeps a figure that is known exactly from dividing by zero. */
    private static final double LEAST_SD = 1e-12;

    private static final double TOLERANCE = 1e-11;
    private static final int MOST_STEPS = 200;

    private double[] weights = new double[8];
    private double[] means = new double[8];
    private double[] sds = new double[8];
    private int size;

    void add(double weight, double mean, double variance) {
        if (size == weights.length) {
            weights = Arrays.copyOf(weights, 2 * size);
            means = Arrays.copyOf(means, 2 * size);
            sds = Arrays.copyOf(sds, 2 * size);
        }
        weights[size] = weight;
        means[size] = mean;
        sds[size] = Math.max(Math.sqrt(Math.max(variance, 0)), LEAST_SD);
        size++;
    }

    /** The product of this figure and an independent one. */
    LogMixture times(LogMixture other) {
        LogMixture product = new LogMixture();
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < other.size; j++) {
                product.add(
                        weights[i] * other.weights[j],
                        means[i] + other.means[j],
                        sds[i] * sds[i] + other.sds[j] * other.sds[j]);
            }
        }
        return product;
    }

    /** The given mean with this distribution's central 95% interval. */
    Rate around(double mean) {
        return new Rate(mean, Math.exp(quantile(TAIL, TAIL_DEVIATE)), Math.exp(quantile(1 - TAIL, -TAIL_DEVIATE)));
    }

    /**
     * A mixture's quantile lies between its components' own. The Illinois form of false position keeps it bracketed, so
     * several modes cannot mislead it, and needs about ten steps.
     */
    private double quantile(double probability, double deviate) {
        double kept = Double.POSITIVE_INFINITY;
        double latest = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < size; i++) {
            kept = Math.min(kept, means[i] + deviate * sds[i]);
            latest = Math.max(latest, means[i] + deviate * sds[i]);
        }
        double keptGap = cdf(kept) - probability;
        double gap = cdf(latest) - probability;
        if (keptGap >= 0 || gap <= 0) {
            return keptGap >= 0 ? kept : latest;
        }
        for (int step = 0; step < MOST_STEPS && Math.abs(gap) > TOLERANCE; step++) {
            double next = latest - gap * (latest - kept) / (gap - keptGap);
            double nextGap = cdf(next) - probability;
            if (nextGap * gap < 0) {
                kept = latest;
                keptGap = gap;
            } else {
                keptGap /= 2;
            }
            latest = next;
            gap = nextGap;
        }
        return latest;
    }

    private double cdf(double x) {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += weights[i] * StandardNormal.cdf((x - means[i]) / sds[i]);
        }
        return sum;
    }
}
