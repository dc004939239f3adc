package io.ratestream.actuarial.comparison;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.model.Part;
import io.ratestream.actuarial.plan.SeveritySpec;
import io.ratestream.actuarial.severity.Capping;
import io.ratestream.actuarial.statistics.Cell;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The observations to which every candidate for one part is fitted: segments' counts, or claims' capped amounts. */
public record Sample(Part part, List<Observation> observations) {

    /**
     * {@code weight} equal observations.
     *
     * @param volume a segment's exposure, or the number of claims behind an amount
     * @param value the segment's claims, or the amount
     */
    public record Observation(Cell cell, double volume, double value, double weight) {

        private Observation weighing(double other) {
            return new Observation(cell, volume, value, other);
        }
    }

    /** The segments of some territories, pooled. */
    public static Sample ofCounts(List<Experience> territories) {
        return ofCounts(territories.stream()
                .flatMap(territory -> territory.segments().stream())
                .filter(group -> group.exposure() > 0 && group.weight() > 0)
                .map(group -> new Observation(group.cell(), group.exposure(), group.claims(), group.weight())));
    }

    /** Equal segments become one observation, which makes a pooled book several times quicker to judge. */
    private static Sample ofCounts(Stream<Observation> segments) {
        Map<Observation, Double> weights = new LinkedHashMap<>();
        segments.forEach(o -> weights.merge(o.weighing(0), o.weight(), Double::sum));
        return new Sample(
                Part.FREQUENCY,
                weights.entrySet().stream()
                        .map(entry -> entry.getKey().weighing(entry.getValue()))
                        .toList());
    }

    /** The amounts of some territories, pooled, and cut off at the plan's cap or limit. */
    public static Sample ofAmounts(List<Experience> territories, SeveritySpec spec) {
        Capping capping = new Capping(
                Objects.requireNonNullElse(spec.cap(), Double.POSITIVE_INFINITY),
                Objects.requireNonNullElse(spec.limit(), Double.POSITIVE_INFINITY));
        return new Sample(
                Part.SEVERITY,
                territories.stream()
                        .flatMap(territory -> territory.losses().stream())
                        .filter(loss -> loss.weight() > 0)
                        .map(loss -> new Observation(loss.cell(), loss.claims(), capping.capped(loss), loss.weight()))
                        .toList());
    }

    /** How many observations there are: the n of BIC. */
    public double count() {
        return sum(i -> 1);
    }

    public double volume() {
        return sum(i -> observations.get(i).volume());
    }

    public double total() {
        return sum(i -> observations.get(i).value());
    }

    int size() {
        return observations.size();
    }

    Observation get(int index) {
        return observations.get(index);
    }

    /** The sum over the observations of a function of their index, each counted by its weight. */
    double sum(IntToDoubleFunction term) {
        double sum = 0;
        for (int i = 0; i < observations.size(); i++) {
            sum += observations.get(i).weight() * term.applyAsDouble(i);
        }
        return sum;
    }

    /** The same counts, as if every segment had lasted one year. They keep their places, by which Vuong's test pairs them. */
    Sample withoutExposure() {
        return new Sample(
                part,
                observations.stream()
                        .map(o -> new Observation(o.cell(), 1, o.value(), o.weight()))
                        .toList());
    }

    /** The observations to which the function gives a positive weight, with that weight. */
    Sample reweighted(IntToDoubleFunction weight) {
        return new Sample(
                part,
                IntStream.range(0, size())
                        .filter(i -> weight.applyAsDouble(i) > 0)
                        .mapToObj(i -> get(i).weighing(weight.applyAsDouble(i)))
                        .toList());
    }

    /** The sample as a family takes it. For amounts each claim stands in for a year, from which slopes are scaled. */
    Experience experience() {
        boolean counts = part == Part.FREQUENCY;
        List<Experience.CellCount> cells = new ArrayList<>();
        List<Experience.SegmentGroup> segments = new ArrayList<>();
        List<Experience.Loss> losses = new ArrayList<>();
        for (Observation o : observations) {
            cells.add(new Experience.CellCount(
                    o.cell(), o.weight() * o.volume(), o.weight() * (counts ? o.value() : o.volume())));
            if (counts) {
                segments.add(
                        new Experience.SegmentGroup(o.cell(), o.volume(), (int) o.value(), o.weight(), o.volume()));
            } else {
                losses.add(new Experience.Loss(o.cell(), (int) o.volume(), o.value(), o.weight()));
            }
        }
        var totals = new Experience.Totals(
                volume(), Math.round(counts ? total() : volume()), counts ? 0 : total(), 0, 0, 0, 0, 0);
        return new Experience(totals, cells, segments, losses, List.of());
    }
}
