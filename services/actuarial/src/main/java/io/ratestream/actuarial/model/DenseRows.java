package io.ratestream.actuarial.model;

import io.ratestream.actuarial.numerics.Matrices;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The sum over rows of a weight times exp(s η), for a design with few zeros, as one of curves is.
 *
 * <p>Design. Rows are held by column, in slabs that stay in the processor's cache. Each step is then a plain loop along
 * one or two columns, where a walk along each sparse row looks up the place of every entry.
 */
final class DenseRows {
    private static final int SLAB = 256;

    /** With fewer rows the sparse walk is quick enough, and with more places than this for each entry it is quicker. */
    private static final int FEWEST_ROWS = 4 * SLAB;

    private static final double MOST_PLACES_PER_ENTRY = 2.5;

    /** By slab, column and row. The last slab is filled up with rows of zeros that have no weight. */
    private final double[][][] slabs;

    private final double[][] weights;
    private final int sign;

    private DenseRows(int columns, Rows rows, int sign, double[] rowWeights) {
        this.sign = sign;
        slabs = new double[(rows.size() + SLAB - 1) / SLAB][columns][SLAB];
        weights = new double[slabs.length][SLAB];
        double[] entries = new double[columns];
        for (int row = 0; row < rows.size(); row++) {
            rows.add(row, 1, 0, entries);
            double[][] slab = slabs[row / SLAB];
            for (int column = 0; column < columns; column++) {
                slab[column][row % SLAB] = entries[column];
                entries[column] = 0;
            }
            weights[row / SLAB][row % SLAB] = rowWeights[row];
        }
    }

    /** Nothing if the rows are few, or mostly zeros, or have no slopes and so need no exponentials. */
    static Optional<DenseRows> of(int columns, Rows rows, int sign, double[] weights) {
        return rows.size() < FEWEST_ROWS
                        || rows.indicatorsOnly()
                        || (double) columns * rows.size() > MOST_PLACES_PER_ENTRY * rows.entries()
                ? Optional.empty()
                : Optional.of(new DenseRows(columns, rows, sign, weights));
    }

    double sum(double[] parameters) {
        double[] terms = new double[SLAB];
        double sum = 0;
        for (int s = 0; s < slabs.length; s++) {
            sum += terms(s, parameters, terms);
        }
        return sum;
    }

    /** Returns the sum, and adds the derivatives of its negative as {@link Likelihood#differentiate} does. */
    double differentiate(double[] parameters, double[] gradient, double @Nullable [][] information) {
        double[] terms = new double[SLAB];
        double[] weighted = new double[SLAB];
        double sum = 0;
        for (int s = 0; s < slabs.length; s++) {
            sum += terms(s, parameters, terms);
            double[][] slab = slabs[s];
            for (int i = 0; i < slab.length; i++) {
                gradient[i] -= sign * dot(slab[i], terms);
                if (information != null) {
                    multiply(slab[i], terms, weighted);
                    for (int j = 0; j <= i; j++) {
                        information[i][j] += dot(weighted, slab[j]);
                    }
                }
            }
        }
        return sum;
    }

    private double terms(int s, double[] parameters, double[] terms) {
        Arrays.fill(terms, 0);
        for (int column = 0; column < slabs[s].length; column++) {
            Matrices.add(terms, slabs[s][column], sign * parameters[column]);
        }
        double[] weight = weights[s];
        double sum = 0;
        for (int row = 0; row < SLAB; row++) {
            terms[row] = weight[row] * Math.exp(terms[row]);
            sum += terms[row];
        }
        return sum;
    }

    private static void multiply(double[] left, double[] right, double[] product) {
        for (int row = 0; row < SLAB; row++) {
            product[row] = left[row] * right[row];
        }
    }

    /** In four sums, so that no addition waits for the one before. */
    private static double dot(double[] left, double[] right) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int row = 0; row < SLAB; row += 4) {
            a += left[row] * right[row];
            b += left[row + 1] * right[row + 1];
            c += left[row + 2] * right[row + 2];
            d += left[row + 3] * right[row + 3];
        }
        return (a + b) + (c + d);
    }
}
