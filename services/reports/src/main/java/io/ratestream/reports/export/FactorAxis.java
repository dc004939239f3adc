package io.ratestream.reports.export;

import io.ratestream.actuarial.messages.Cells;
import io.ratestream.avro.FactorDefinition;
import io.ratestream.avro.FactorKind;
import io.ratestream.avro.RateTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/**
 * One factor of a {@link Multiplicative} table.
 *
 * @param values the values at which the quotes are read: every level, or two points on a slope
 * @param base the position among them from which relativities count
 * @param places which relativity a risk's value takes, and to what power
 */
public record FactorAxis(String name, List<String> values, int base, Function<String, Place> places) {

    /** The relativity of the value at this position, raised to this power. */
    public record Place(int position, double power) {}

    /** The levels or bands of one of a table's factors, counted from the base risk's. */
    public static FactorAxis ofLevels(RateTable table, int index) {
        FactorDefinition factor = table.getFactors().get(index);
        Map<String, Place> places = new HashMap<>();
        factor.getLevels().forEach(level -> places.put(level, new Place(places.size(), 1)));
        Function<String, Place> place =
                level -> Objects.requireNonNull(places.getOrDefault(level, places.get(factor.getUnseen())), level);
        return new FactorAxis(
                factor.getName(),
                factor.getLevels(),
                place.apply(table.getBaseRisk().get(index)).position(),
                place);
    }

    /**
     * One of a table's factors. A slope is counted from the base risk, and is read at the business's mean value on each
     * side of that. Its relativity is that from the one point to the other.
     */
    static FactorAxis of(RateTable table, int index, List<Multiplicative.Risk> business) {
        FactorDefinition factor = table.getFactors().get(index);
        if (factor.getKind() != FactorKind.SLOPE) {
            return ofLevels(table, index);
        }
        double origin = Double.parseDouble(table.getBaseRisk().get(index));
        long[] steps = new long[2];
        for (int side = 0; side < 2; side++) {
            double sum = 0;
            double weight = 0;
            for (Multiplicative.Risk risk : business) {
                double value = Double.parseDouble(risk.value(factor.getName()));
                if ((value > origin) == (side == 1)) {
                    sum += risk.exposure() * value;
                    weight += risk.exposure();
                }
            }
            steps[side] = Math.round((weight > 0 ? sum / weight : origin) / factor.getStep());
        }
        if (steps[0] == steps[1]) {
            boolean atTop = factor.getRange() != null
                    && origin >= factor.getRange().getHighest()
                    && origin > factor.getRange().getLowest();
            steps[atTop ? 0 : 1] += atTop ? -1 : 1;
        }
        List<String> points =
                List.of(Cells.number(steps[0] * factor.getStep()), Cells.number(steps[1] * factor.getStep()));
        double gap = gap(factor, points);
        double from = scaled(factor, table.getBaseRisk().get(index));
        return new FactorAxis(factor.getName(), points, 0, value -> new Place(1, (scaled(factor, value) - from) / gap));
    }

    /** The units of a slope between its two points. */
    static double gap(FactorDefinition slope, List<String> points) {
        return scaled(slope, points.get(1)) - scaled(slope, points.get(0));
    }

    private static double scaled(FactorDefinition slope, String value) {
        return slope.getLog() ? Math.log(Double.parseDouble(value)) : Double.parseDouble(value);
    }
}
