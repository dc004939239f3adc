package io.ratestream.client;

import io.ratestream.avro.FactorDefinition;
import io.ratestream.avro.FactorKind;
import io.ratestream.avro.GroupedValue;
import io.ratestream.avro.TermInput;
import io.ratestream.avro.ValueRange;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Turns a risk into the numbers that a table's terms multiply: the constant 1, an indicator for each level or band,
 * and the covariate of each slope. A curve or a pooled factor gets the position of its level, for a model to look up.
 * Values are read by the same rules as the service reads those of an exposure.
 */
final class RiskReader {
    /** The entry that is 1 for every risk. */
    static final int CONSTANT = 0;

    private static final int LONGEST_NUMBER = 400;
    private static final int DIGITS_IN_AN_INT = 9;

    private final Map<String, Factor> byName = new LinkedHashMap<>();
    private final Factor[] factors;
    private final int entries;

    RiskReader(List<FactorDefinition> definitions) {
        int next = CONSTANT + 1;
        for (FactorDefinition definition : definitions) {
            Factor factor = new Factor(definition, next);
            byName.put(definition.getName(), factor);
            next += factor.lookedUp ? 1 : Math.max(1, definition.getLevels().size());
        }
        factors = byName.values().toArray(Factor[]::new);
        for (Factor factor : factors) {
            Factor parent = factor;
            for (int depth = 0; parent.definition.getWithin() != null; depth++) {
                parent = byName.get(parent.definition.getWithin());
                if (parent == null || parent.kind != FactorKind.LEVELS || depth == factors.length) {
                    throw new IllegalArgumentException(
                            "the factor " + Names.quoted(factor.name) + " is not nested in one of the table's");
                }
            }
        }
        entries = next;
    }

    /** Where {@link #read} puts the value of one input of a term. */
    int entry(TermInput input) {
        Factor factor = byName.get(input.getFactor());
        if (factor != null && (factor.kind == FactorKind.SLOPE || (factor.lookedUp && input.getLevel() == null))) {
            return factor.first;
        }
        Integer level = factor == null ? null : factor.levels.get(input.getLevel());
        if (factor == null || level == null || factor.lookedUp) {
            throw new IllegalArgumentException("a term uses " + input.getFactor() + "=" + input.getLevel()
                    + ", which is not among the table's factors");
        }
        return factor.first + level;
    }

    /** The number of a factor's levels if models look their effects up, or else 0. */
    int lookedUpLevels(String name) {
        Factor factor = byName.get(name);
        return factor != null && factor.lookedUp ? factor.definition.getLevels().size() : 0;
    }

    /** Reads a risk, and adds to {@code cautions} a sentence for each value that the book does not vouch for. */
    double[] read(Map<String, ?> risk, List<String> cautions) {
        double[] inputs = new double[entries];
        inputs[CONSTANT] = 1;
        for (Factor factor : factors) {
            Object value = factor.value(risk);
            if (factor.lookedUp) {
                inputs[factor.first] = factor.kind == FactorKind.BANDS
                        ? factor.band(value, cautions)
                        : pooledLevel(factor, risk, cautions);
                continue;
            }
            switch (factor.kind) {
                case LEVELS -> inputs[factor.first + factor.level(value)] = 1;
                case BANDS -> inputs[factor.first + factor.band(value, cautions)] = 1;
                case SLOPE -> inputs[factor.first] = factor.covariate(value, cautions);
            }
        }
        return inputs;
    }

    private int pooledLevel(Factor factor, Map<String, ?> risk, List<String> cautions) {
        Integer level = factor.levels.get(levelName(factor, risk));
        if (level == null) {
            cautions.add(factor.about(factor.value(risk), "is not in the book, so it is priced as an average level"));
        }
        return level == null ? factor.level(factor.definition.getUnseen()) : level;
    }

    /** A nested factor's value follows its parent's level, unless it is already the whole name of a level. */
    private String levelName(Factor factor, Map<String, ?> risk) {
        String value = factor.value(risk).toString();
        if (!factor.lookedUp) {
            return factor.definition.getLevels().get(factor.level(value));
        }
        Factor parent = byName.get(factor.definition.getWithin());
        String whole = parent == null ? value : levelName(parent, risk) + " / " + value;
        return factor.levels.containsKey(whole) || !factor.levels.containsKey(value) ? whole : value;
    }

    /** The error for a risk whose mean overflows, blamed on the largest of its inputs. */
    InvalidRiskException beyondTheModel(double[] inputs, Map<String, ?> risk) {
        Factor extreme = null;
        for (Factor factor : factors) {
            if (factor.kind == FactorKind.SLOPE
                    && (extreme == null || Math.abs(inputs[factor.first]) > Math.abs(inputs[extreme.first]))) {
                extreme = factor;
            }
        }
        return extreme == null
                ? new InvalidRiskException("", "the table is too uncertain about this risk to give it a finite rate")
                : extreme.invalid(
                        String.valueOf(risk.get(extreme.name)), "is too far from the experience to have a finite rate");
    }

    private static final class Factor {
        private final FactorDefinition definition;
        private final String name;
        private final FactorKind kind;
        private final boolean lookedUp;
        private final int first;
        private final Map<String, Integer> levels = new HashMap<>();
        private final double[] edges;
        private final Reach reach;
        private final double step;

        Factor(FactorDefinition definition, int first) {
            this.definition = definition;
            this.first = first;
            name = definition.getName();
            kind = definition.getKind();
            lookedUp = kind == FactorKind.BANDS
                    ? definition.getCurve()
                    : kind == FactorKind.LEVELS && definition.getUnseen() != null;
            definition.getLevels().forEach(level -> levels.put(level, levels.size()));
            edges = definition.getEdges().stream()
                    .mapToDouble(Double::doubleValue)
                    .toArray();
            reach = Reach.of(edges);
            step = definition.getStep() == null ? 0 : definition.getStep();
            boolean complete = switch (kind) {
                case LEVELS -> lookedUp ? levels.containsKey(definition.getUnseen()) : !levels.isEmpty();
                case BANDS -> edges.length > 0 && edges.length == levels.size();
                case SLOPE -> step > 0;
            };
            if (!complete) {
                throw new IllegalArgumentException("the factor " + Names.quoted(name) + " is not fully defined");
            }
            for (GroupedValue value : Objects.requireNonNullElse(definition.getGrouped(), List.<GroupedValue>of())) {
                levels.put(value.getValue(), level(value.getLevel()));
            }
        }

        Object value(Map<String, ?> risk) {
            Object value = risk.get(name);
            if (value == null || "".equals(value)) {
                throw new InvalidRiskException(name, "no value for the factor " + Names.quoted(name));
            }
            return value;
        }

        int level(Object value) {
            Integer level = levels.get(value.toString());
            if (level == null) {
                throw invalid(value, "is an unknown level; the levels are " + Names.some(definition.getLevels()));
            }
            return level;
        }

        int band(Object value, List<String> cautions) {
            double number = number(value);
            int band = edges.length - 1;
            while (band >= 0 && number < edges[band]) {
                band--;
            }
            if (lookedUp) {
                band = Math.max(0, band);
                if (reach.excludes(number)) {
                    cautions.add(about(
                            value,
                            "is far beyond the curve's end, and is priced as "
                                    + definition.getLevels().get(band)));
                }
                return band;
            } else if (band < 0) {
                throw invalid(
                        value,
                        "is below the first band, which starts at "
                                + definition.getLevels().get(0));
            }
            if (reach.excludes(number)) {
                cautions.add(about(
                        value,
                        "is far above the last band's edge, and is priced as "
                                + definition.getLevels().get(band)));
            }
            return band;
        }

        double covariate(Object value, List<String> cautions) {
            double rounded = steps(number(value)) * step;
            if (definition.getLog() && rounded <= 0) {
                throw invalid(value, "is not above 0 once rounded to a step of " + step + ", so it has no logarithm");
            }
            ValueRange range = definition.getRange();
            if (range != null && (rounded < range.getLowest() - step / 2 || rounded > range.getHighest() + step / 2)) {
                double low = scaled(range.getLowest());
                double high = scaled(Math.max(range.getHighest(), range.getLowest() + step));
                String outside = "outside the book's values, which run from " + plain(range.getLowest()) + " to "
                        + plain(range.getHighest());
                if (Math.abs(scaled(rounded) - (low + high) / 2) > 1.500001 * (high - low)) {
                    throw invalid(value, "is too far " + outside + ", to be priced");
                }
                cautions.add(about(value, "is " + outside + ", so its price is extrapolated"));
            }
            return scaled(rounded);
        }

        private double scaled(double value) {
            return definition.getLog() ? Math.log(value) : value;
        }

        /** The nearest whole number of steps, reckoned in decimal. Halfway goes to the higher. */
        private long steps(double value) {
            double steps = value / step;
            if (Math.abs(steps - Math.floor(steps) - 0.5) > 1e-6) {
                return Math.round(steps);
            }
            // In binary, 1.15 / 0.1 falls just short of 11.5.
            return BigDecimal.valueOf(value)
                    .divide(BigDecimal.valueOf(step), 0, value < 0 ? RoundingMode.HALF_DOWN : RoundingMode.HALF_UP)
                    .longValue();
        }

        private static String plain(double value) {
            return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
        }

        private double number(Object value) {
            double number = value instanceof Number given ? given.doubleValue() : parse(value.toString());
            if (!Double.isFinite(number)) {
                throw invalid(value, "is not a number");
            }
            return number;
        }

        InvalidRiskException invalid(Object value, String fault) {
            return new InvalidRiskException(name, about(value, fault));
        }

        private String about(Object value, String remark) {
            return name + ": " + Names.quoted(value) + " " + remark;
        }
    }

    /** NaN unless the text is a plain decimal. Small whole numbers, which most values are, take a short cut. */
    private static double parse(String text) {
        int whole = 0;
        for (int i = 0; i < text.length(); i++) {
            int digit = text.charAt(i) - '0';
            if (digit < 0 || digit > 9 || i == DIGITS_IN_AN_INT) {
                try {
                    return text.length() > LONGEST_NUMBER ? Double.NaN : new BigDecimal(text).doubleValue();
                } catch (NumberFormatException e) {
                    return Double.NaN;
                }
            }
            whole = 10 * whole + digit;
        }
        return whole;
    }
}
