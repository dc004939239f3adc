package io.ratestream.actuarial.experience;

import java.util.function.IntToDoubleFunction;

/**
 * A weight for each day up to the valuation date, held as running sums so that its mean over any span costs two
 * look-ups. Days older than the curve is long take the weight of its oldest day.
 */
final class DayCurve {
    private final int valuationDay;
    private final double[] sums;
    private final double oldest;
    private final double undated;

    /**
     * Tabulates a curve.
     *
     * @param byAge the weight by days before the valuation day, from 0 to {@code length - 1}; never negative
     * @param undated the weight of data without dates
     */
    DayCurve(int valuationDay, int length, IntToDoubleFunction byAge, double undated) {
        this.valuationDay = valuationDay;
        this.undated = undated;
        oldest = byAge.applyAsDouble(length - 1);
        sums = new double[length + 1];
        // Summed from the oldest day, so that tiny weights of long ago are not lost beside today's.
        for (int age = length - 1; age >= 0; age--) {
            sums[age] = sums[age + 1] + byAge.applyAsDouble(age);
        }
    }

    double mean(Span span) {
        return span.isUndated() ? undated : (before(span.until()) - before(span.from())) / span.days();
    }

    /** The sum of the weights before a day, from the curve's oldest on; negative for a day older than that. */
    private double before(int day) {
        int age = valuationDay + 1 - day;
        int length = sums.length - 1;
        return age <= length ? sums[age] : oldest * (length - age);
    }
}
