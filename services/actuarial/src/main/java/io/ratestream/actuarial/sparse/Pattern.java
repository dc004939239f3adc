package io.ratestream.actuarial.sparse;

import java.util.Arrays;

/**
 * Where the lower triangle of a symmetric matrix and its factor may be non-zero, when nodes are eliminated in the
 * order of their numbers.
 *
 * <p>A matrix on a pattern is a plain {@code double[]} of {@link #entries()} values, column by column with the
 * diagonal first. The last {@link #border()} nodes are linked to every other, as regression coefficients are, and end
 * each column as one contiguous run.
 */
public final class Pattern {
    static final int MAX_ENTRIES = 40_000_000;
    static final long MAX_OPERATIONS = 4_000_000_000L;

    final int[] start;
    final int[] rows;
    private final int border;

    private Pattern(int[] start, int[] rows, int border) {
        this.start = start;
        this.rows = rows;
        this.border = border;
    }

    public int size() {
        return start.length - 1;
    }

    public int border() {
        return border;
    }

    public int entries() {
        return rows.length;
    }

    /**
     * The position of an entry, given in either triangle.
     *
     * @throws IllegalArgumentException if the entry lies outside the pattern
     */
    public int slot(int node, int other) {
        int column = Math.min(node, other);
        int slot = Arrays.binarySearch(rows, start[column], start[column + 1], Math.max(node, other));
        if (slot < 0) {
            throw new IllegalArgumentException("Nodes " + node + " and " + other + " are not linked");
        }
        return slot;
    }

    /** The position of the first of an inner node's entries with the border. */
    public int borderSlot(int node) {
        return start[node + 1] - border;
    }

    /** Collects links, then works out the fill that elimination adds to them. */
    public static final class Builder {
        private static final int[] NONE = {};

        private final int size;
        private final int inner;
        private final int[][] below;
        private final int[] counts;

        public Builder(int size, int border) {
            this.size = size;
            this.inner = size - border;
            this.below = new int[inner][];
            this.counts = new int[inner];
            Arrays.fill(below, NONE);
        }

        /** Allows an entry between two nodes. The diagonal and the border need no link. */
        public void link(int node, int other) {
            int column = Math.min(node, other);
            int row = Math.max(node, other);
            if (row == column || row >= inner) {
                return;
            }
            if (counts[column] == below[column].length) {
                compact(column);
                below[column] = Arrays.copyOf(below[column], 2 * counts[column] + 8);
            }
            below[column][counts[column]++] = row;
        }

        /** Throws {@link TooDense} where the factor would be unreasonably large. */
        public Pattern build() {
            int[] start = new int[size + 1];
            long operations = 0;
            for (int column = 0; column < size; column++) {
                int length = column < inner ? 1 + eliminate(column) + size - inner : size - column;
                start[column + 1] = start[column] + length;
                operations += (long) length * length / 2;
                if (start[column + 1] > MAX_ENTRIES || operations > MAX_OPERATIONS) {
                    throw new TooDense();
                }
            }
            int[] rows = new int[start[size]];
            for (int column = 0; column < size; column++) {
                int slot = start[column];
                rows[slot++] = column;
                if (column < inner) {
                    System.arraycopy(below[column], 0, rows, slot, counts[column]);
                    slot += counts[column];
                }
                for (int row = Math.max(inner, column + 1); row < size; row++) {
                    rows[slot++] = row;
                }
            }
            return new Pattern(start, rows, size - inner);
        }

        /** Hands a column's rows to its parent in the elimination tree, and returns how many it has. */
        private int eliminate(int column) {
            compact(column);
            int[] rows = below[column];
            for (int i = 1; i < counts[column]; i++) {
                link(rows[0], rows[i]);
            }
            return counts[column];
        }

        private void compact(int column) {
            int[] rows = below[column];
            Arrays.sort(rows, 0, counts[column]);
            int distinct = 0;
            for (int i = 0; i < counts[column]; i++) {
                if (distinct == 0 || rows[i] != rows[distinct - 1]) {
                    rows[distinct++] = rows[i];
                }
            }
            counts[column] = distinct;
        }
    }
}
