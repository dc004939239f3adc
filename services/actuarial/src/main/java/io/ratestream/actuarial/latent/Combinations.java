package io.ratestream.actuarial.latent;

import io.ratestream.actuarial.sparse.Pattern;
import java.util.Arrays;

/**
 * A growing list of sparse linear combinations of latent nodes. No node may occur twice in one combination.
 *
 * <p>Millions of cells are made of the same few hundred terms, so each node and weight is kept once, under a number.
 */
public final class Combinations {
    /** Terms beyond half as many as this are not looked for again. */
    private static final int SLOTS = 1 << 12;

    /** The terms of so many combinations share an array. One for them all would need more room in a piece than a busy heap has. */
    private static final int PAGE = 1 << 11;

    private int[] start = new int[16];
    private int[][] pages = {new int[16]};
    private int count;
    private int length;

    // By a term's number, which is never 0.
    private int[] nodes = new int[16];
    private double[] weights = new double[16];
    private int numbered = 1;
    private final int[] numbers = new int[SLOTS];

    /** Adds a term to the combination being written. A negative node stands for an absent effect, and is skipped. */
    public Combinations term(int node, double weight) {
        if (node >= 0 && weight != 0) {
            int at = length++ - start[count & -PAGE];
            if (at == page(count).length) {
                pages[count / PAGE] = Arrays.copyOf(page(count), 2 * at);
            }
            page(count)[at] = numberOf(node, weight);
        }
        return this;
    }

    private int numberOf(int node, double weight) {
        int slot = ((Double.hashCode(weight) + node) * 0x9E3779B1) >>> Integer.numberOfLeadingZeros(SLOTS - 1);
        for (; numbers[slot] != 0; slot = (slot + 1) % SLOTS) {
            if (nodes[numbers[slot]] == node && weights[numbers[slot]] == weight) {
                return numbers[slot];
            }
        }
        if (numbered == nodes.length) {
            nodes = Arrays.copyOf(nodes, 2 * numbered);
            weights = Arrays.copyOf(weights, 2 * numbered);
        }
        nodes[numbered] = node;
        weights[numbered] = weight;
        numbers[slot] = numbered < SLOTS / 2 ? numbered : 0;
        return numbered++;
    }

    /** Ends the combination being written and returns its index. */
    public int end() {
        if (count + 1 == start.length) {
            start = Arrays.copyOf(start, 2 * start.length);
        }
        start[count + 1] = length;
        if ((count + 1) % PAGE == 0) {
            pages[count / PAGE] = Arrays.copyOf(page(count), until(count));
            pages = Arrays.copyOf(pages, pages.length + 1);
            pages[pages.length - 1] = new int[until(count) + 16];
        }
        return count++;
    }

    private int[] page(int index) {
        return pages[index / PAGE];
    }

    /** Where a combination starts in its page. */
    private int from(int index) {
        return start[index] - start[index & -PAGE];
    }

    private int until(int index) {
        return start[index + 1] - start[index & -PAGE];
    }

    int count() {
        return count;
    }

    double value(int index, double[] x) {
        double sum = 0;
        int[] terms = page(index);
        for (int t = from(index), end = until(index); t < end; t++) {
            sum += weights[terms[t]] * x[nodes[terms[t]]];
        }
        return sum;
    }

    /** Adds a multiple of a combination's weights to a vector on the nodes. */
    void addTo(int index, double multiple, double[] vector) {
        addTo(index, multiple, vector, 0);
    }

    /** The same, for a vector that begins at a later node. */
    void addTo(int index, double multiple, double[] vector, int firstNode) {
        int[] terms = page(index);
        for (int t = from(index), end = until(index); t < end; t++) {
            vector[nodes[terms[t]] - firstNode] += multiple * weights[terms[t]];
        }
    }

    /** Makes room for the covariances within each combination. */
    void link(Pattern.Builder pattern) {
        for (int index = 0; index < count; index++) {
            int[] terms = page(index);
            for (int t = from(index); t < until(index); t++) {
                for (int u = from(index); u < t; u++) {
                    pattern.link(nodes[terms[t]], nodes[terms[u]]);
                }
            }
        }
    }

    Placed on(Pattern pattern) {
        return new Placed(pattern, false);
    }

    /** For combinations of the border's nodes in rising order, whose positions need not be stored. */
    Placed onBorder(Pattern pattern) {
        return new Placed(pattern, true);
    }

    /** The combinations against matrices on one pattern, with every position looked up beforehand. */
    final class Placed {
        private final Pattern pattern;
        private final int[] firstPair = new int[count + 1];
        private final int[] slots;

        /** On the border, where each column would start if it had every row. Otherwise empty. */
        private final int[] columns;

        private Placed(Pattern pattern, boolean onBorder) {
            this.pattern = pattern;
            columns = new int[onBorder ? pattern.size() : 0];
            Arrays.setAll(columns, node -> pattern.slot(node, node) - node);
            int stored = onBorder ? 0 : count;
            for (int index = 0; index < stored; index++) {
                int size = until(index) - from(index);
                firstPair[index + 1] = Math.addExact(firstPair[index], size * (size + 1) / 2);
            }
            slots = new int[firstPair[count]];
            for (int index = 0, pair = 0; index < stored; index++) {
                int[] terms = page(index);
                for (int t = from(index); t < until(index); t++) {
                    for (int u = from(index); u <= t; u++) {
                        slots[pair++] = pattern.slot(nodes[terms[t]], nodes[terms[u]]);
                    }
                }
            }
        }

        private int slot(int[] terms, int pair, int term, int earlier) {
            return columns.length > 0 ? columns[nodes[terms[earlier]]] + nodes[terms[term]] : slots[pair];
        }

        /** Adds multiple·w·w' to a matrix. */
        void addSquare(int index, double multiple, double[] matrix) {
            if (columns.length > 0) {
                addSquareOnBorder(page(index), from(index), until(index), multiple, matrix);
                return;
            }
            int[] terms = page(index);
            for (int t = from(index), pair = firstPair[index]; t < until(index); t++) {
                double scaled = multiple * weights[terms[t]];
                for (int u = from(index); u <= t; u++) {
                    matrix[slots[pair++]] += scaled * weights[terms[u]];
                }
            }
        }

        /** A tariff has a combination for nearly every policy, so this takes two columns at a time. */
        private void addSquareOnBorder(int[] terms, int from, int end, double multiple, double[] matrix) {
            int u = from;
            for (; u + 1 < end; u += 2) {
                int left = columns[nodes[terms[u]]];
                int right = columns[nodes[terms[u + 1]]];
                double byLeft = multiple * weights[terms[u]];
                double byRight = multiple * weights[terms[u + 1]];
                matrix[left + nodes[terms[u]]] += byLeft * weights[terms[u]];
                for (int t = u + 1; t < end; t++) {
                    int node = nodes[terms[t]];
                    double weight = weights[terms[t]];
                    matrix[left + node] += byLeft * weight;
                    matrix[right + node] += byRight * weight;
                }
            }
            if (u < end) {
                int last = terms[u];
                matrix[columns[nodes[last]] + nodes[last]] += multiple * weights[last] * weights[last];
            }
        }

        /** w'·Σ·w. */
        double variance(int index, double[] covariance) {
            double sum = 0;
            int[] terms = page(index);
            for (int t = from(index), pair = firstPair[index]; t < until(index); t++) {
                double across = 0;
                for (int u = from(index); u < t; u++) {
                    across += weights[terms[u]] * covariance[slot(terms, pair++, t, u)];
                }
                sum += weights[terms[t]] * (2 * across + weights[terms[t]] * covariance[slot(terms, pair++, t, t)]);
            }
            return sum;
        }

        /** Adds w·v' to a matrix, for a combination of inner nodes and the border's part of a vector on the nodes. */
        void addWithBorder(int index, double[] vector, double[] matrix) {
            int inner = pattern.size() - pattern.border();
            int[] terms = page(index);
            for (int t = from(index); t < until(index); t++) {
                int shift = pattern.borderSlot(nodes[terms[t]]) - inner;
                double weight = weights[terms[t]];
                for (int node = inner; node < vector.length; node++) {
                    matrix[node + shift] += weight * vector[node];
                }
            }
        }

        /** Sets the border's part of a vector on the nodes to its covariances with a combination of inner nodes. */
        void covarianceWithBorder(int index, double[] covariance, double[] vector) {
            int inner = pattern.size() - pattern.border();
            Arrays.fill(vector, inner, vector.length, 0);
            int[] terms = page(index);
            for (int t = from(index); t < until(index); t++) {
                int shift = pattern.borderSlot(nodes[terms[t]]) - inner;
                double weight = weights[terms[t]];
                for (int node = inner; node < vector.length; node++) {
                    vector[node] += weight * covariance[node + shift];
                }
            }
        }
    }
}
