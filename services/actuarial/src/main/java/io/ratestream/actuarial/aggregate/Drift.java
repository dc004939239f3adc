package io.ratestream.actuarial.aggregate;

import io.ratestream.actuarial.borrowing.PartFit;
import io.ratestream.actuarial.event.Period;
import io.ratestream.actuarial.table.Coefficient;
import io.ratestream.actuarial.table.MapEffects;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How far a map's level may be from its table's in a coming period, as variances on the log scale. Both are 0 without a map.
 *
 * @param shared the mean square of the past changes from one period's effect to the average of those that followed it
 * @param own that of a territory's noise, averaged over the periods to come
 */
record Drift(double shared, double own) {

    static Drift of(PartFit fit, int months) {
        MapEffects map = fit.map();
        if (map == null) {
            return new Drift(0, 0);
        }
        int length =
                map.period() == null ? 12 : Period.parse(map.period().name()).months();
        int periods = Math.max(1, months / length);
        double[] past = map.periods().stream().mapToDouble(Coefficient::mean).toArray();
        int ahead = Math.max(1, Math.min(periods, past.length / 2));
        double shared = IntStream.range(0, past.length - ahead)
                .mapToDouble(t ->
                        Math.pow(Arrays.stream(past, t + 1, t + 1 + ahead).sum() / ahead - past[t], 2))
                .average()
                .orElse(0);
        return new Drift(shared, 2 * map.noiseLoad() / periods);
    }

    double variance() {
        return shared + own;
    }

    /** A draw of the coefficients with its level moved by these two standard scores. The mean rate is kept. */
    double[] apply(double[] draw, double sharedScore, double ownScore) {
        double[] moved = draw.clone();
        moved[0] += Math.sqrt(shared) * sharedScore + Math.sqrt(own) * ownScore - variance() / 2;
        return moved;
    }
}
