package io.ratestream.actuarial.inference;

import java.util.Arrays;

/** Arithmetic on plain arrays, for inner loops where a matrix type would only add allocation. */
final class Vectors {

    private Vectors() {}

    /** Returns the dot product over the length of {@code a}, which may be the shorter. */
    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    static double[] sum(double[] a, double[] b) {
        return plus(a, 1, b);
    }

    /** Returns a + scale·b. */
    static double[] plus(double[] a, double scale, double[] b) {
        double[] result = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            result[i] = a[i] + scale * b[i];
        }
        return result;
    }

    /** Adds scale·b to a. */
    static void add(double[] a, double scale, double[] b) {
        for (int i = 0; i < a.length; i++) {
            a[i] += scale * b[i];
        }
    }

    static double[] scaled(double[] a, double scale) {
        double[] result = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            result[i] = scale * a[i];
        }
        return result;
    }

    static double[] unit(int dimension, int index) {
        double[] unit = new double[dimension];
        unit[index] = 1;
        return unit;
    }

    static double total(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }

    static double mean(double[] values) {
        return total(values) / values.length;
    }

    /** Returns the sample variance, with divisor n − 1. */
    static double variance(double[] values) {
        double mean = mean(values);
        double sum = 0;
        for (double value : values) {
            sum += (value - mean) * (value - mean);
        }
        return sum / (values.length - 1);
    }

    static double max(double[] values) {
        double max = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            max = Math.max(max, value);
        }
        return max;
    }

    static double logSumExp(double... logs) {
        double max = max(logs);
        if (Double.isInfinite(max)) {
            return max;
        }
        double sum = 0;
        for (double log : logs) {
            sum += Math.exp(log - max);
        }
        return max + Math.log(sum);
    }

    /** Returns weights proportional to exp(logs) that sum to one. */
    static double[] softmax(double[] logs) {
        double max = max(logs);
        double[] weights = new double[logs.length];
        for (int i = 0; i < logs.length; i++) {
            weights[i] = Math.exp(logs[i] - max);
        }
        return scaled(weights, 1 / total(weights));
    }

    /** Returns the indices that put {@code values} in rising order; ties keep their order. */
    static int[] order(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        int[] order = new int[values.length];
        int[] ties = new int[values.length];
        for (int i = 0; i < values.length; i++) {
            // A binary search for equal values always ends at the same place, so ties are counted from the run's start.
            int found = Arrays.binarySearch(sorted, values[i]);
            if (ties[found] == 0) {
                int first = found;
                while (first > 0 && Double.compare(sorted[first - 1], values[i]) == 0) {
                    first--;
                }
                ties[found] = first + 1;
            }
            order[ties[found]++ - 1] = i;
        }
        return order;
    }
}
