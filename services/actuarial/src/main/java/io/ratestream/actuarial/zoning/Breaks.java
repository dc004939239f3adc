package io.ratestream.actuarial.zoning;

import java.util.Arrays;

/**
 * The exact best split of values into groups, by weighted sum of squares.
 *
 * <p>The best groups are runs of the sorted values, found by dynamic programming (Fisher 1958). The best start of a
 * last run never moves left as the run's end moves right, so halving solves each stage in n·log n.
 */
final class Breaks {
    private final double[] weightBefore;
    private final double[] sumBefore;
    private double[] gain;

    private Breaks(double[] values, double[] weights) {
        weightBefore = new double[values.length + 1];
        sumBefore = new double[values.length + 1];
        double middle = values[values.length / 2];
        for (int i = 0; i < values.length; i++) {
            weightBefore[i + 1] = weightBefore[i] + weights[i];
            sumBefore[i + 1] = sumBefore[i] + weights[i] * (values[i] - middle);
        }
        gain = new double[values.length + 1];
        Arrays.fill(gain, 1, gain.length, Double.NEGATIVE_INFINITY);
    }

    /** Each value's group. Equal values share one, so there are fewer groups if there are fewer distinct values. */
    static int[] groups(double[] values, double[] weights, int count) {
        double[] distinct = Arrays.stream(values).distinct().sorted().toArray();
        double[] merged = new double[distinct.length];
        for (int i = 0; i < values.length; i++) {
            merged[Arrays.binarySearch(distinct, values[i])] += weights[i];
        }
        int[] groups = new Breaks(distinct, merged).split(Math.min(count, distinct.length));
        return Arrays.stream(values)
                .mapToInt(value -> groups[Arrays.binarySearch(distinct, value)])
                .toArray();
    }

    private int[] split(int count) {
        int size = gain.length - 1;
        int[][] starts = new int[count][size + 1];
        for (int group = 0; group < count; group++) {
            double[] next = new double[size + 1];
            Arrays.fill(next, Double.NEGATIVE_INFINITY);
            solve(group + 1, size, group, size - 1, next, starts[group]);
            gain = next;
        }
        int[] groups = new int[size];
        for (int group = count - 1, end = size; group >= 0; end = starts[group--][end]) {
            Arrays.fill(groups, starts[group][end], end, group);
        }
        return groups;
    }

    /** Finds, for each end in a range, the start of the last run that explains the most. */
    private void solve(int firstEnd, int lastEnd, int firstStart, int lastStart, double[] next, int[] starts) {
        if (firstEnd > lastEnd) {
            return;
        }
        int end = (firstEnd + lastEnd) >>> 1;
        for (int start = firstStart; start <= Math.min(lastStart, end - 1); start++) {
            double sum = sumBefore[end] - sumBefore[start];
            double total = gain[start] + sum * sum / (weightBefore[end] - weightBefore[start]);
            if (total > next[end]) {
                next[end] = total;
                starts[end] = start;
            }
        }
        solve(firstEnd, end - 1, firstStart, starts[end], next, starts);
        solve(end + 1, lastEnd, starts[end], lastStart, next, starts);
    }
}
