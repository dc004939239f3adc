package io.ratestream.actuarial.latent;

import io.ratestream.actuarial.sparse.Pattern;
import java.util.Arrays;

/** A fixed sparse symmetric matrix on the latent nodes. A prior's precision is a weighted sum of blocks. */
public final class Block {
    private int[] rows = new int[16];
    private int[] columns = new int[16];
    private double[] values = new double[16];
    private int size;

    /** Adds to an entry and to its mirror image. */
    public void add(int row, int column, double value) {
        if (size == rows.length) {
            rows = Arrays.copyOf(rows, 2 * size);
            columns = Arrays.copyOf(columns, 2 * size);
            values = Arrays.copyOf(values, 2 * size);
        }
        rows[size] = row;
        columns[size] = column;
        values[size++] = value;
    }

    /** Makes room for the entries. */
    public void link(Pattern.Builder pattern) {
        for (int i = 0; i < size; i++) {
            pattern.link(rows[i], columns[i]);
        }
    }

    /** The entries' positions on a pattern, for {@link #addTo}. */
    public int[] slots(Pattern pattern) {
        int[] slots = new int[size];
        Arrays.setAll(slots, i -> pattern.slot(rows[i], columns[i]));
        return slots;
    }

    /** Adds a multiple of the block to a matrix. */
    public void addTo(double multiple, int[] slots, double[] matrix) {
        for (int i = 0; i < size; i++) {
            matrix[slots[i]] += multiple * values[i];
        }
    }

    /** Adds multiple·M·x to a vector. */
    void addProduct(double multiple, double[] x, double[] vector) {
        for (int i = 0; i < size; i++) {
            double value = multiple * values[i];
            vector[rows[i]] += value * x[columns[i]];
            if (rows[i] != columns[i]) {
                vector[columns[i]] += value * x[rows[i]];
            }
        }
    }

    /** E[x'·M·x], to first order in the shift from the mode to the mean. */
    double expectedSquare(double[] mode, double[] shift, int[] slots, double[] covariance) {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            int row = rows[i];
            int column = columns[i];
            double moment = mode[row] * (mode[column] + shift[column]) + shift[row] * mode[column];
            sum += (row == column ? 1 : 2) * values[i] * (moment + covariance[slots[i]]);
        }
        return sum;
    }
}
