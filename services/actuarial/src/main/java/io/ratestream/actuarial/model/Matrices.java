package io.ratestream.actuarial.model;

import java.util.Arrays;

/** Arithmetic on small dense vectors and square matrices. Methods that return nothing change their first argument. */
public final class Matrices {
    private Matrices() {}

    /** The dot product over the length of the first vector. */
    public static double dot(double[] left, double[] right) {
        double sum = 0;
        for (int i = 0; i < left.length; i++) {
            sum += left[i] * right[i];
        }
        return sum;
    }

    public static double[] times(double[][] matrix, double[] vector) {
        double[] product = new double[matrix.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = dot(matrix[i], vector);
        }
        return product;
    }

    /** The quadratic form x'Mx. */
    public static double form(double[][] matrix, double[] vector) {
        double sum = 0;
        for (int i = 0; i < matrix.length; i++) {
            sum += vector[i] * dot(matrix[i], vector);
        }
        return sum;
    }

    /** A new vector, {@code vector + scale × other}. */
    public static double[] plus(double[] vector, double[] other, double scale) {
        double[] sum = vector.clone();
        add(sum, other, scale);
        return sum;
    }

    /** A new matrix, {@code matrix + scale × other}. */
    public static double[][] plus(double[][] matrix, double[][] other, double scale) {
        double[][] sum = new double[matrix.length][];
        for (int i = 0; i < sum.length; i++) {
            sum[i] = plus(matrix[i], other[i], scale);
        }
        return sum;
    }

    public static double[] scaled(double[] vector, double scale) {
        return plus(new double[vector.length], vector, scale);
    }

    public static double[][] scaled(double[][] matrix, double scale) {
        return plus(new double[matrix.length][matrix.length], matrix, scale);
    }

    public static void add(double[] target, double[] other, double scale) {
        for (int i = 0; i < target.length; i++) {
            target[i] += scale * other[i];
        }
    }

    public static void add(double[][] target, double[][] other, double scale) {
        for (int i = 0; i < target.length; i++) {
            add(target[i], other[i], scale);
        }
    }

    /** Adds {@code scale × vector × vector'}. */
    public static void addOuter(double[][] target, double[] vector, double scale) {
        for (int i = 0; i < target.length; i++) {
            add(target[i], vector, scale * vector[i]);
        }
    }

    /** Copies the lower triangle to the upper. */
    public static void mirror(double[][] target) {
        for (int i = 0; i < target.length; i++) {
            for (int j = 0; j < i; j++) {
                target[j][i] = target[i][j];
            }
        }
    }

    /** A copy of the square block of rows and columns from {@code from} up to {@code to}. */
    public static double[][] block(double[][] matrix, int from, int to) {
        double[][] block = new double[to - from][];
        for (int i = from; i < to; i++) {
            block[i - from] = Arrays.copyOfRange(matrix[i], from, to);
        }
        return block;
    }

    /** log Σ exp(x), without overflow. */
    public static double logSumExp(double[] logs) {
        double largest = Double.NEGATIVE_INFINITY;
        for (double log : logs) {
            largest = Math.max(largest, log);
        }
        double sum = 0;
        for (double log : logs) {
            sum += Math.exp(log - largest);
        }
        return largest + Math.log(sum);
    }

    /** Weights that sum to 1, in proportion to exp(x). */
    public static double[] normalised(double[] logs) {
        double total = logSumExp(logs);
        return Arrays.stream(logs).map(log -> Math.exp(log - total)).toArray();
    }

    /** The vector that is 1 at {@code index} and 0 elsewhere. */
    public static double[] unit(int size, int index) {
        double[] unit = new double[size];
        unit[index] = 1;
        return unit;
    }
}
