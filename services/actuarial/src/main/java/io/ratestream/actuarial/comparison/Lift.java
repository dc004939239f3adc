package io.ratestream.actuarial.comparison;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How well predicted rates order the observations.
 *
 * @param steps up to ten groups of about equal volume, from the lowest rates to the highest. Equal rates share a group
 * @param lorenz the share of the actual total against the share of volume, in that order of rates
 * @param gini twice the area between that curve and the diagonal
 */
public record Lift(List<Step> steps, List<Share> lorenz, double gini) {

    private static final int STEPS = 10;
    private static final int CURVE_POINTS = 200;

    /** Observations whose predicted rates are at most this multiple of the average: their volume, and their two totals. */
    public record Step(double highestRelativity, double volume, double actual, double expected) {
        Step plus(Step next) {
            return new Step(
                    next.highestRelativity, volume + next.volume, actual + next.actual, expected + next.expected);
        }
    }

    public record Share(double volume, double actual) {}

    /** Takes one step for each prediction, in any order. */
    static Lift of(Stream<Step> predictions) {
        Collection<Step> byRate = predictions
                .collect(Collectors.toMap(Step::highestRelativity, step -> step, Step::plus, TreeMap::new))
                .values();
        Step whole = byRate.stream().reduce(Step::plus).orElseThrow();
        SortedMap<Integer, Step> steps = new TreeMap<>();
        List<Share> curve = new ArrayList<>(List.of(new Share(0, 0)));
        double volume = 0;
        double actual = 0;
        double area = 0;
        for (Step step : byRate) {
            double width = step.volume() / whole.volume();
            double rise = step.actual() / whole.actual();
            steps.merge(Math.min(STEPS - 1, (int) (STEPS * (volume + width / 2))), step, Step::plus);
            area += width * (actual + rise / 2);
            volume += width;
            actual += rise;
            if (volume - curve.get(curve.size() - 1).volume() >= 1.0 / CURVE_POINTS) {
                curve.add(new Share(volume, actual));
            }
        }
        curve.add(new Share(1, 1));
        return new Lift(List.copyOf(steps.values()), curve, 1 - 2 * area);
    }

    /** The position of the step that holds this rate. */
    int stepOf(double rate) {
        int step = 0;
        while (step < steps.size() - 1 && rate > steps.get(step).highestRelativity()) {
            step++;
        }
        return step;
    }
}
