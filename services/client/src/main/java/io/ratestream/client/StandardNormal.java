package io.ratestream.client;

/**
 * The standard normal distribution function, to an absolute error of 1e-10. It is here so that the library needs no
 * statistics package: cubic Hermite interpolation in a table filled from the series {@code 1/2 + density(x) (x + x^3/3
 * + x^5/15 + ...)}.
 */
final class StandardNormal {
    private static final int REACH = 8;
    private static final int STEPS_PER_UNIT = 64;
    private static final double[] VALUES = new double[2 * REACH * STEPS_PER_UNIT + 2];
    private static final double[] SLOPES = new double[VALUES.length];

    static {
        for (int i = 0; i < VALUES.length; i++) {
            double x = (double) i / STEPS_PER_UNIT - REACH;
            double sum = 0;
            double term = x;
            for (int odd = 3; sum + term != sum; odd += 2) {
                sum += term;
                term *= x * x / odd;
            }
            VALUES[i] = 0.5 + density(x) * sum;
            SLOPES[i] = density(x) / STEPS_PER_UNIT;
        }
    }

    private StandardNormal() {}

    static double density(double x) {
        return Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);
    }

    static double cdf(double x) {
        if (Math.abs(x) >= REACH) {
            return x < 0 ? 0 : 1;
        }
        double position = (x + REACH) * STEPS_PER_UNIT;
        int i = (int) position;
        double t = position - i;
        double rise = VALUES[i + 1] - VALUES[i];
        double cubic = SLOPES[i] + SLOPES[i + 1] - 2 * rise;
        return VALUES[i] + t * (SLOPES[i] + t * (rise - SLOPES[i] - cubic + t * cubic));
    }
}
