package io.ratestream.actuarial.sparse;

import java.util.Arrays;

/**
 * The sweeps of {@link Ldl} over supernodes: runs of columns that have the same rows below them. Most of a large map's
 * arithmetic lies in a few long ones. Copied to dense arrays, a run needs its rows looked up once rather than once for
 * each column, and its inner loop is one that the JIT vectorises.
 */
final class Panels {
    private static final int LEAST_WIDTH = 4;
    private static final int LEAST_HEIGHT = 48;

    private final int[] start;
    private final int[] rows;

    /** For the first column of a panel its last, and for the last its first; otherwise the column itself. */
    private final int[] otherEnd;

    private final double[][] dense;

    Panels(Pattern pattern) {
        start = pattern.start;
        rows = pattern.rows;
        otherEnd = new int[pattern.size()];
        Arrays.setAll(otherEnd, column -> column);
        int tallest = 0;
        for (int first = 0, last = 0; first < otherEnd.length; first = ++last) {
            while (height(last) > 1 && rows[start[last] + 1] == last + 1 && height(last + 1) == height(last) - 1) {
                last++;
            }
            if (last - first + 1 >= LEAST_WIDTH && height(first) >= LEAST_HEIGHT) {
                otherEnd[first] = last;
                otherEnd[last] = first;
                tallest = Math.max(tallest, height(first));
            }
        }
        dense = new double[tallest][tallest];
    }

    int otherEnd(int column) {
        return otherEnd[column];
    }

    /** Eliminates the panel that begins at a column. */
    void factor(int first, double[] a) {
        int width = otherEnd[first] - first + 1;
        int height = height(first);
        for (int k = 0; k < width; k++) {
            System.arraycopy(a, start[first + k], dense[k], k, height - k);
        }
        for (int p = 1; p < height; p++) {
            double[] column = dense[Math.min(p, width)];
            if (p >= width) {
                Arrays.fill(column, p, height, 0);
            }
            for (int k = 0; k < Math.min(p, width); k++) {
                double multiple = dense[k][p] / dense[k][k];
                subtract(multiple, dense[k], column, p, height);
                a[start[first + k] + p - k] = multiple;
            }
            if (p < width) {
                a[start[first + p]] = column[p];
                continue;
            }
            for (int q = p, slot = start[rows[start[first] + p]]; q < height; q++, slot++) {
                slot = find(rows[start[first] + q], slot);
                a[slot] += column[q];
            }
        }
    }

    /** Fills in the inverse on the panel that begins at a column, given all later columns of it. */
    void invert(int first, double[] l, double[] inverse) {
        int width = otherEnd[first] - first + 1;
        int height = height(first);
        for (int p = width; p < height; p++) {
            for (int q = p, slot = start[rows[start[first] + p]]; q < height; q++, slot++) {
                slot = find(rows[start[first] + q], slot);
                dense[p][q] = inverse[slot];
                dense[q][p] = inverse[slot];
            }
        }
        for (int k = width - 1; k >= 0; k--) {
            double[] column = dense[k];
            int shift = start[first + k] - k;
            Arrays.fill(column, k + 1, height, 0);
            for (int p = k + 1; p < height; p++) {
                subtract(l[shift + p], dense[p], column, k + 1, height);
            }
            column[k] = 1 / l[shift + k];
            for (int p = k + 1; p < height; p++) {
                column[k] -= l[shift + p] * column[p];
                dense[p][k] = column[p];
            }
            System.arraycopy(column, k, inverse, shift + k, height - k);
        }
    }

    private int height(int column) {
        return start[column + 1] - start[column];
    }

    private int find(int row, int from) {
        int slot = from;
        while (rows[slot] != row) {
            slot++;
        }
        return slot;
    }

    private static void subtract(double multiple, double[] source, double[] target, int from, int to) {
        for (int i = from; i < to; i++) {
            target[i] -= multiple * source[i];
        }
    }
}
