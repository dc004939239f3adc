package io.ratestream.actuarial.sparse;

import java.util.Arrays;
import java.util.PriorityQueue;

/**
 * A fill-reducing elimination order: always take the node with the fewest remaining neighbours.
 *
 * <p>The elimination graph is kept explicitly. That costs about as much as one factorisation, which is little beside
 * the hundreds that follow, and gives exact degrees. Ties go to the lowest node, so the order depends on the graph
 * alone.
 */
public final class MinimumDegree {
    private MinimumDegree() {}

    /**
     * The nodes in the order in which to eliminate them.
     *
     * @param neighbours each node's neighbours, ascending, symmetric and without the node itself
     * @throws TooDense if the factor would cost more than {@link Pattern#MAX_OPERATIONS}
     */
    public static int[] order(int[][] neighbours) {
        int[][] remaining = neighbours.clone();
        boolean[] eliminated = new boolean[remaining.length];
        PriorityQueue<Long> queue = new PriorityQueue<>();
        for (int node = 0; node < remaining.length; node++) {
            queue.add(rank(node, remaining[node].length));
        }
        int[] order = new int[remaining.length];
        int[] scratch = new int[remaining.length];
        long operations = 0;
        for (int placed = 0; placed < order.length; ) {
            long rank = queue.remove();
            int node = (int) rank;
            int[] clique = remaining[node];
            if (eliminated[node] || rank != rank(node, clique.length)) {
                continue;
            }
            operations += (long) clique.length * clique.length / 2;
            if (operations > Pattern.MAX_OPERATIONS) {
                throw new TooDense();
            }
            eliminated[node] = true;
            order[placed++] = node;
            for (int other : clique) {
                remaining[other] = union(remaining[other], clique, node, other, scratch);
                queue.add(rank(other, remaining[other].length));
            }
        }
        return order;
    }

    private static long rank(int node, int degree) {
        return (long) degree << Integer.SIZE | node;
    }

    /** The ascending union of two ascending lists, less two nodes. */
    private static int[] union(int[] left, int[] right, int omitted, int alsoOmitted, int[] scratch) {
        int size = 0;
        for (int l = 0, r = 0; l < left.length || r < right.length; ) {
            int fromLeft = l < left.length ? left[l] : Integer.MAX_VALUE;
            int fromRight = r < right.length ? right[r] : Integer.MAX_VALUE;
            int next = Math.min(fromLeft, fromRight);
            l += fromLeft == next ? 1 : 0;
            r += fromRight == next ? 1 : 0;
            if (next != omitted && next != alsoOmitted) {
                scratch[size++] = next;
            }
        }
        return Arrays.copyOf(scratch, size);
    }
}
