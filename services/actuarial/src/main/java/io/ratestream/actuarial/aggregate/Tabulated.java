package io.ratestream.actuarial.aggregate;

import java.util.Arrays;

/** A total whose survival function is straight between given points, and zero beyond the last. */
final class Tabulated implements Total {

    private final double[] amounts;
    private final double[] survivals;

    /** The area under the survival function up to each point. */
    private final double[] areas;

    /** Takes over the arrays. Amounts rise from zero and may repeat; survivals fall. */
    Tabulated(double[] amounts, double[] survivals) {
        this.amounts = amounts;
        this.survivals = survivals;
        areas = new double[amounts.length];
        for (int i = 1; i < amounts.length; i++) {
            areas[i] = areas[i - 1] + (amounts[i] - amounts[i - 1]) * (survivals[i - 1] + survivals[i]) / 2;
        }
    }

    /** The distribution of a sample, which is sorted in place. */
    static Tabulated ofSample(double[] totals) {
        Arrays.sort(totals);
        double[] amounts = new double[totals.length + 1];
        double[] survivals = new double[amounts.length];
        System.arraycopy(totals, 0, amounts, 1, totals.length);
        Arrays.setAll(survivals, i -> 1 - (double) i / totals.length);
        return new Tabulated(amounts, survivals);
    }

    @Override
    public double survival(double amount) {
        int next = firstAbove(amount);
        if (next == amounts.length) {
            return 0;
        }
        double share = (amount - amounts[next - 1]) / (amounts[next] - amounts[next - 1]);
        return survivals[next - 1] + share * (survivals[next] - survivals[next - 1]);
    }

    @Override
    public double between(double from, double to) {
        return areaUpTo(to) - areaUpTo(from);
    }

    private double areaUpTo(double amount) {
        int last = firstAbove(amount) - 1;
        return last == amounts.length - 1
                ? areas[last]
                : areas[last] + (amount - amounts[last]) * (survivals[last] + survival(amount)) / 2;
    }

    private int firstAbove(double amount) {
        int low = 1;
        int high = amounts.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (amounts[middle] > amount) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
