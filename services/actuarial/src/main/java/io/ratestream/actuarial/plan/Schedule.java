package io.ratestream.actuarial.plan;

import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Values stated at some days, joined by straight lines and level beyond the ends.
 *
 * @param points by day; never empty
 */
public record Schedule(NavigableMap<Double, Double> points) {

    public Schedule {
        points = Collections.unmodifiableNavigableMap(new TreeMap<>(points));
    }

    public double at(double day) {
        Map.Entry<Double, Double> before = points.floorEntry(day);
        Map.Entry<Double, Double> after = points.higherEntry(day);
        if (before == null || after == null) {
            return (before == null ? points.firstEntry() : before).getValue();
        }
        double part = (day - before.getKey()) / (after.getKey() - before.getKey());
        return before.getValue() + part * (after.getValue() - before.getValue());
    }

    public double firstDay() {
        return points.firstKey();
    }

    public double lastDay() {
        return points.lastKey();
    }
}
