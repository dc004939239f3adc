package io.ratestream.actuarial.model;

import io.ratestream.actuarial.statistics.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A sparse design matrix with one row for each cell that the design can tell apart.
 *
 * <p>A row has two linear predictors: the mean's, and the zero part's (0 when there is none). A family works out the
 * derivatives of its log-likelihood in those two, and this class carries them to the coefficients.
 */
public final class Rows {
    // Row r has its mean's entries from start[2r], and its zero part's from start[2r + 1] up to start[2r + 2].
    private final int[] start;
    private final int[] column;
    private final double[] value;
    private final boolean indicatorsOnly;

    private Rows(Design design, List<Cell> cells) {
        List<List<Design.Block>> parts = List.of(design.meanBlocks(), design.zeroBlocks());
        int most = cells.size() * (parts.get(0).size() + parts.get(1).size());
        int[] columns = new int[most];
        double[] values = new double[most];
        start = new int[2 * cells.size() + 1];
        int entries = 0;
        int next = 1;
        boolean ones = true;
        for (Cell cell : cells) {
            for (List<Design.Block> blocks : parts) {
                for (Design.Block block : blocks) {
                    int at = block.column(cell);
                    if (at >= 0) {
                        columns[entries] = at;
                        values[entries] = block.value(cell);
                        ones &= values[entries++] == 1;
                    }
                }
                start[next++] = entries;
            }
        }
        column = Arrays.copyOf(columns, entries);
        value = Arrays.copyOf(values, entries);
        indicatorsOnly = ones;
    }

    /** One row for each of these cells, repeats included. */
    public static Rows of(Design design, List<Cell> cells) {
        return new Rows(design, cells);
    }

    public int size() {
        return start.length / 2;
    }

    /** The mean's linear predictor. */
    public double mean(int row, double[] parameters) {
        return dot(start[2 * row], start[2 * row + 1], parameters);
    }

    /** The zero part's linear predictor: the log odds of a structural zero. */
    public double zero(int row, double[] parameters) {
        return dot(start[2 * row + 1], start[2 * row + 2], parameters);
    }

    /** Whether every entry is 1, so that {@link #product} applies. */
    boolean indicatorsOnly() {
        return indicatorsOnly;
    }

    /** The product of the factors in the row's mean columns: exp of a predictor, without an exp for each row. */
    double product(int row, double[] factors) {
        double product = 1;
        for (int i = start[2 * row], end = start[2 * row + 1]; i < end; i++) {
            product *= factors[column[i]];
        }
        return product;
    }

    /**
     * Adds {@code byMean} times the row's mean columns, and {@code byZero} times its zero columns, to a vector.
     *
     * <p>Given the information's row for an extra parameter, this adds that parameter's cross terms.
     */
    public void add(int row, double byMean, double byZero, double[] vector) {
        int middle = start[2 * row + 1];
        for (int i = start[2 * row]; i < middle; i++) {
            vector[column[i]] += byMean * value[i];
        }
        for (int i = middle, end = start[2 * row + 2]; i < end; i++) {
            vector[column[i]] += byZero * value[i];
        }
    }

    /** Adds to the lower triangle of the information, given minus the second derivatives in the two predictors. */
    public void addInformation(int row, double meanMean, double meanZero, double zeroZero, double[][] information) {
        int first = start[2 * row];
        int middle = start[2 * row + 1];
        for (int i = first; i < middle; i++) {
            addRange(first, i + 1, meanMean * value[i], information[column[i]]);
        }
        for (int i = middle, end = start[2 * row + 2]; i < end; i++) {
            addRange(first, middle, meanZero * value[i], information[column[i]]);
            addRange(middle, i + 1, zeroZero * value[i], information[column[i]]);
        }
    }

    /** The variance of the mean's predictor, given the coefficients' covariance. */
    public double meanVariance(int row, double[][] covariance) {
        return form(start[2 * row], start[2 * row + 1], start[2 * row], start[2 * row + 1], covariance);
    }

    /** The variance of the zero part's predictor. */
    public double zeroVariance(int row, double[][] covariance) {
        return form(start[2 * row + 1], start[2 * row + 2], start[2 * row + 1], start[2 * row + 2], covariance);
    }

    /** The covariance of the two predictors. */
    public double crossCovariance(int row, double[][] covariance) {
        return form(start[2 * row], start[2 * row + 1], start[2 * row + 1], start[2 * row + 2], covariance);
    }

    private double form(int from, int to, int otherFrom, int otherTo, double[][] matrix) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += value[i] * dot(otherFrom, otherTo, matrix[column[i]]);
        }
        return sum;
    }

    private double dot(int from, int to, double[] vector) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += value[i] * vector[column[i]];
        }
        return sum;
    }

    private void addRange(int from, int to, double scale, double[] vector) {
        for (int i = from; i < to; i++) {
            vector[column[i]] += scale * value[i];
        }
    }

    /** Numbers rows in the order in which their cells are first seen. */
    public static final class Builder {
        private final Design design;
        private final Map<Cell, Integer> rows = new HashMap<>();
        private final List<Cell> cells = new ArrayList<>();
        private @Nullable Cell lastCell;
        private int lastRow;

        public Builder(Design design) {
            this.design = design;
        }

        /** The row of a cell, which it shares with every cell that differs only in factors the design lacks. */
        public int row(Cell cell) {
            // Claims come cell by cell, so most repeat the one before.
            if (lastCell == null || !lastCell.equals(cell)) {
                lastCell = cell;
                lastRow =
                        Objects.requireNonNullElse(rows.putIfAbsent(design.project(cell), cells.size()), cells.size());
                if (lastRow == cells.size()) {
                    cells.add(cell);
                }
            }
            return lastRow;
        }

        public Rows build() {
            return new Rows(design, cells);
        }
    }
}
