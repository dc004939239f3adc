package io.ratestream.actuarial.model;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The sum over rows of a weight times exp(s η), for many rows with slopes, as a design with curves has.
 *
 * <p>Design. Rows that have entries in the same columns are held together, by column, in slabs that stay in the
 * processor's cache. Each step is then a plain loop along one or two columns, where a walk along each sparse row looks
 * up the place of every entry.
 */
final class DenseRows {
    private static final int MOST_IN_A_SLAB = 256;

    /** With fewer rows, in all or on average for each set of columns, the sparse walk is as quick. */
    private static final int FEWEST_ROWS = 1000;

    private static final int FEWEST_ALIKE = 16;

    private final List<Slab> slabs = new ArrayList<>();
    private final int sign;

    /** It is filled up to a multiple of four with rows of zeros that have no weight. */
    private static final class Slab {
        final int[] columns;
        final double[][] values;
        final double[] weights;
        int filled;

        Slab(int[] columns, int rows) {
            this.columns = columns;
            weights = new double[(rows + 3) / 4 * 4];
            values = new double[columns.length][weights.length];
        }
    }

    /** The rows that have one set of columns, and the slab that they are filling. */
    private static final class Kind {
        int left;

        @Nullable
        Slab slab;
    }

    private DenseRows(Rows rows, Kind[] kinds, int sign, double[] weights) {
        this.sign = sign;
        for (int row = 0; row < kinds.length; row++) {
            Kind kind = kinds[row];
            Slab slab = kind.slab;
            if (slab == null || slab.filled == MOST_IN_A_SLAB) {
                IntBuffer columns = rows.meanColumns(row);
                slab = new Slab(new int[columns.remaining()], Math.min(MOST_IN_A_SLAB, kind.left));
                columns.get(slab.columns);
                slabs.add(slab);
                kind.slab = slab;
            }
            for (int i = 0; i < slab.columns.length; i++) {
                slab.values[i][slab.filled] = rows.meanEntry(row, i);
            }
            slab.weights[slab.filled++] = weights[row];
            kind.left--;
        }
    }

    /** Nothing if the rows are few, or too varied, or have no slopes and so need no exponentials. */
    static Optional<DenseRows> of(Rows rows, int sign, double[] weights) {
        if (rows.size() < FEWEST_ROWS || rows.indicatorsOnly()) {
            return Optional.empty();
        }
        Map<IntBuffer, Kind> byColumns = new HashMap<>();
        Kind[] kinds = new Kind[rows.size()];
        for (int row = 0; row < kinds.length; row++) {
            kinds[row] = byColumns.computeIfAbsent(rows.meanColumns(row), unused -> new Kind());
            kinds[row].left++;
        }
        return byColumns.size() > kinds.length / FEWEST_ALIKE
                ? Optional.empty()
                : Optional.of(new DenseRows(rows, kinds, sign, weights));
    }

    double sum(double[] parameters) {
        double[] terms = new double[MOST_IN_A_SLAB];
        double sum = 0;
        for (Slab slab : slabs) {
            sum += terms(slab, parameters, terms);
        }
        return sum;
    }

    /** Returns the sum, and adds the derivatives of its negative as {@link Likelihood#differentiate} does. */
    double differentiate(double[] parameters, double[] gradient, double @Nullable [][] information) {
        double[] terms = new double[MOST_IN_A_SLAB];
        double[] weighted = new double[MOST_IN_A_SLAB];
        double sum = 0;
        for (Slab slab : slabs) {
            sum += terms(slab, parameters, terms);
            for (int i = 0; i < slab.columns.length; i++) {
                gradient[slab.columns[i]] -= sign * dot(slab.values[i], terms);
                if (information != null) {
                    multiply(slab.values[i], terms, weighted);
                    for (int j = 0; j <= i; j++) {
                        information[slab.columns[i]][slab.columns[j]] += dot(slab.values[j], weighted);
                    }
                }
            }
        }
        return sum;
    }

    private double terms(Slab slab, double[] parameters, double[] terms) {
        Arrays.fill(terms, 0);
        for (int i = 0; i < slab.columns.length; i++) {
            add(slab.values[i], sign * parameters[slab.columns[i]], terms);
        }
        double sum = 0;
        for (int row = 0; row < slab.weights.length; row++) {
            terms[row] = slab.weights[row] * Math.exp(terms[row]);
            sum += terms[row];
        }
        return sum;
    }

    private static void add(double[] column, double scale, double[] sums) {
        for (int row = 0; row < column.length; row++) {
            sums[row] += scale * column[row];
        }
    }

    private static void multiply(double[] left, double[] right, double[] product) {
        for (int row = 0; row < left.length; row++) {
            product[row] = left[row] * right[row];
        }
    }

    /** In four sums, so that no addition waits for the one before. */
    private static double dot(double[] left, double[] right) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int row = 0; row < left.length; row += 4) {
            a += left[row] * right[row];
            b += left[row + 1] * right[row + 1];
            c += left[row + 2] * right[row + 2];
            d += left[row + 3] * right[row + 3];
        }
        return (a + b) + (c + d);
    }
}
