package io.ratestream.actuarial.model;

import io.ratestream.actuarial.statistics.Cell;
import java.nio.IntBuffer;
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
        Design.Block[][] parts = {
            design.meanBlocks().toArray(Design.Block[]::new),
            design.zeroBlocks().toArray(Design.Block[]::new)
        };
        int most = cells.size() * (parts[0].length + parts[1].length);
        int[] columns = new int[most];
        double[] values = new double[most];
        start = new int[2 * cells.size() + 1];
        int entries = 0;
        int next = 1;
        boolean ones = true;
        for (Cell cell : cells) {
            for (Design.Block[] blocks : parts) {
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
        column = entries == most ? columns : Arrays.copyOf(columns, entries);
        value = entries == most ? values : Arrays.copyOf(values, entries);
        indicatorsOnly = ones;
    }

    private Rows(Rows all, int[] chosen) {
        start = new int[2 * chosen.length + 1];
        for (int i = 0; i < 2 * chosen.length; i++) {
            int part = 2 * chosen[i / 2] + i % 2;
            start[i + 1] = start[i] + all.start[part + 1] - all.start[part];
        }
        column = new int[start[2 * chosen.length]];
        value = new double[column.length];
        for (int i = 0; i < chosen.length; i++) {
            int length = start[2 * i + 2] - start[2 * i];
            System.arraycopy(all.column, all.start[2 * chosen[i]], column, start[2 * i], length);
            System.arraycopy(all.value, all.start[2 * chosen[i]], value, start[2 * i], length);
        }
        indicatorsOnly = all.indicatorsOnly;
    }

    /** These rows alone. */
    Rows only(int[] chosen) {
        return new Rows(this, chosen);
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

    /** The mean's columns in which a row has entries, rising. Views of the same columns are equal. */
    IntBuffer meanColumns(int row) {
        return IntBuffer.wrap(column, start[2 * row], start[2 * row + 1] - start[2 * row]);
    }

    /** The row's entry in one of its {@link #meanColumns}, by position among them. */
    double meanEntry(int row, int position) {
        return value[start[2 * row] + position];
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
        int first = start[2 * row];
        double sum = 0;
        for (int i = first, end = start[2 * row + 1]; i < end; i++) {
            double[] with = covariance[column[i]];
            sum += value[i] * (2 * dot(first, i, with) + value[i] * with[column[i]]);
        }
        return sum;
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
            int order = lastCell == null ? 1 : design.compare(cell, lastCell);
            lastCell = cell;
            if (order == 0) {
                return lastRow;
            }
            // While the keys only rise, each is new, and none needs to be looked up.
            if (order < 0 && rows.isEmpty()) {
                cells.forEach(earlier -> rows.put(design.project(earlier), rows.size()));
            }
            lastRow = rows.isEmpty()
                    ? cells.size()
                    : Objects.requireNonNullElse(rows.putIfAbsent(design.project(cell), cells.size()), cells.size());
            if (lastRow == cells.size()) {
                cells.add(cell);
            }
            return lastRow;
        }

        public Rows build() {
            return new Rows(design, cells);
        }
    }
}
