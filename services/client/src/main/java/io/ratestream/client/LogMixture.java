package io.ratestream.client;

import java.util.Arrays;

/** The posterior of one positive figure, as a mixture of Gaussians on its logarithm. */
final class LogMixture {
    private static final double TAIL = 0.025;
    private static final double TAIL_DEVIATE = -1.959963984540054;
    /** Keeps a figure that is known exactly from dividing by zero. */
    private static final double LEAST_SD = 1e-12;

    private static final double TOLERANCE = 1e-10;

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

    /** A mixture's quantile lies between its components' own, and bisection cannot be misled by several modes. */
    private double quantile(double probability, double deviate) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < size; i++) {
            low = Math.min(low, means[i] + deviate * sds[i]);
            high = Math.max(high, means[i] + deviate * sds[i]);
        }
        while (high - low > TOLERANCE * Math.max(1, Math.abs(low))) {
            double middle = (low + high) / 2;
            if (cdf(middle) < probability) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return (low + high) / 2;
    }

    private double cdf(double x) {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += weights[i] * StandardNormal.cdf((x - means[i]) / sds[i]);
        }
        return sum;
    }
}
