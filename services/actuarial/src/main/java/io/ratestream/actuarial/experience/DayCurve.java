package io.ratestream.actuarial.experience;

import java.util.function.IntToDoubleFunction;

/**
 * A weight for each day up to the valuation date, held as running sums so that its mean over any span costs a few
 * look-ups. Days older than the curve is long take the weight of its oldest day.
 *
 * <p>Trend and forgetting make weights differ by many powers of ten, and a difference of two large sums would lose the
 * small ones. So sums are kept from both ends, and the smaller pair is used.
 */
final class DayCurve {
    private final int valuationDay;
    private final double oldest;
    private final double undated;

    // At a, the sum of the weights at ages below a, and at ages from a on.
    private final double[] younger;
    private final double[] older;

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
        younger = new double[length + 1];
        older = new double[length + 1];
        for (int age = 0, back = length - 1; age < length; age++, back--) {
            younger[age + 1] = younger[age] + byAge.applyAsDouble(age);
            older[back] = older[back + 1] + byAge.applyAsDouble(back);
        }
    }

    double mean(Span span) {
        if (span.isUndated()) {
            return undated;
        }
        int length = older.length - 1;
        int from = valuationDay + 1 - span.until();
        if (from >= length) {
            return oldest;
        }
        int until = Math.min(length, valuationDay + 1 - span.from());
        double within = younger[until] < older[from] ? younger[until] - younger[from] : older[from] - older[until];
        return (within + oldest * (span.days() - (until - from))) / span.days();
    }
}
