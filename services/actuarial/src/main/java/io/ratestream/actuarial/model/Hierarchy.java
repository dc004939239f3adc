package io.ratestream.actuarial.model;

import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.jspecify.annotations.Nullable;

/**
 * The hierarchical prior of one coefficient: N(m, s²) with m ~ N(0, v) and s ~ U(0, top).
 *
 * <p>Integrating m out leaves N(0, v + s²), and s is integrated out by Gauss-Legendre quadrature.
 */
final class Hierarchy {
    private static final int NODES = 12;

    static final Hierarchy INTERCEPT = new Hierarchy(10, 5);
    static final Hierarchy OTHER = new Hierarchy(4, 1);

    private final double variance;
    private final double[] logScales = new double[NODES];
    private final double[] excessPrecisions = new double[NODES];

    private Hierarchy(double meanVariance, double top) {
        variance = meanVariance + top * top / 3;
        GaussIntegrator rule = new GaussIntegratorFactory().legendre(NODES, 0, top);
        for (int i = 0; i < NODES; i++) {
            double total = meanVariance + rule.getPoint(i) * rule.getPoint(i);
            logScales[i] = Math.log(rule.getWeight(i) / top) - 0.5 * Math.log(total / variance);
            excessPrecisions[i] = 1 / total - 1 / variance;
        }
    }

    double variance() {
        return variance;
    }

    /** The log density of the first {@code columns} parameters, less that of the normals with the same variances. */
    static Likelihood remainder(int columns) {
        return new Likelihood() {
            @Override
            public double value(double[] parameters) {
                return differentiate(parameters, new double[columns], null);
            }

            @Override
            public double differentiate(double[] parameters, double[] gradient, double @Nullable [][] information) {
                double value = 0;
                for (int i = 0; i < columns; i++) {
                    value += (i == 0 ? INTERCEPT : OTHER).add(i, parameters[i], gradient, information);
                }
                return value;
            }

            @Override
            public int cost() {
                return columns * NODES;
            }
        };
    }

    private double add(int index, double coefficient, double[] gradient, double @Nullable [][] information) {
        double square = coefficient * coefficient;
        // The last node is the widest, so that no term exceeds it by more than a constant.
        double reference = -0.5 * square * excessPrecisions[NODES - 1];
        double total = 0;
        double first = 0;
        double second = 0;
        for (int i = 0; i < NODES; i++) {
            double term = Math.exp(logScales[i] - 0.5 * square * excessPrecisions[i] - reference);
            total += term;
            first += term * excessPrecisions[i];
            second += term * excessPrecisions[i] * excessPrecisions[i];
        }
        double mean = first / total;
        gradient[index] -= coefficient * mean;
        if (information != null) {
            information[index][index] += mean - square * (second / total - mean * mean);
        }
        return reference + Math.log(total);
    }
}
