package io.ratestream.actuarial.latent;

import java.util.Arrays;

/**
 * Rows with the log-likelihood count·η − exposure·exp(η), in consecutive groups. A row's η is its group's combination
 * of effects plus its cell's combination of coefficients. Counts may be fractional.
 */
public final class Counts {
    int[] groupStart = new int[16];
    int[] cell = new int[16];
    double[] count = new double[16];
    double[] exposure = new double[16];
    int rows;
    int groups;

    /** Makes room for so many more rows at once. */
    public void reserve(int more) {
        resize(rows + more + 1);
    }

    private void resize(int size) {
        cell = Arrays.copyOf(cell, size);
        count = Arrays.copyOf(count, size);
        exposure = Arrays.copyOf(exposure, size);
    }

    /** Adds a row to the group being written. */
    public void row(int rowCell, double rowCount, double rowExposure) {
        if (rows == cell.length) {
            resize(2 * rows);
        }
        cell[rows] = rowCell;
        count[rows] = rowCount;
        exposure[rows++] = rowExposure;
    }

    /** Ends the group being written. */
    public void endGroup() {
        if (groups + 1 == groupStart.length) {
            groupStart = Arrays.copyOf(groupStart, 2 * groupStart.length);
        }
        groupStart[++groups] = rows;
    }

    /** The same rows with every count and exposure multiplied, which raises the likelihood to that power. */
    public Counts times(double power) {
        Counts scaled = new Counts();
        for (int group = 0; group < groups; group++) {
            for (int row = groupStart[group]; row < groupStart[group + 1]; row++) {
                scaled.row(cell[row], power * count[row], power * exposure[row]);
            }
            scaled.endGroup();
        }
        return scaled;
    }

    /** The sum of one group's counts. */
    public double count(int group) {
        double sum = 0;
        for (int row = groupStart[group]; row < groupStart[group + 1]; row++) {
            sum += count[row];
        }
        return sum;
    }

    /** The sum of one group's exposures. */
    public double exposure(int group) {
        double sum = 0;
        for (int row = groupStart[group]; row < groupStart[group + 1]; row++) {
            sum += exposure[row];
        }
        return sum;
    }
}
