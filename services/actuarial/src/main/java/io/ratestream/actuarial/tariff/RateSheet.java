package io.ratestream.actuarial.tariff;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.plan.Decimals;
import io.ratestream.actuarial.plan.Pooled;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Currency;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The part of a {@link Tariff} that prices one coverage in one territory.
 *
 * <p>The arithmetic is decimal and exact up to one rounding of the premium, halves upwards, so that any engine which
 * follows the workbook gets the same cent.
 */
public final class RateSheet {
    private final int digits;
    private final BigDecimal territoryFactor;
    private final Map<String, BigDecimal> items;
    private final Map<String, Lookup> factors;
    private final Map<String, Lookup> interactions;

    /** A risk's price for a year. The pure premium is not rounded. */
    public record Price(BigDecimal purePremium, BigDecimal premium) {}

    /** The lines of one factor or interaction. */
    private static final class Lookup {
        final Map<String, TariffLine> byLevel = new LinkedHashMap<>();
        final NavigableMap<Double, TariffLine> bands = new TreeMap<>();
        String within = "";

        @Nullable
        OpenEnds ends;

        TariffLine line(String factor, String value) {
            if (bands.isEmpty()) {
                TariffLine line = byLevel.getOrDefault(value, byLevel.get(TariffLine.OTHER));
                if (line == null) {
                    throw new BadInputException(factor + ": the tariff has no level " + Spelling.quote(value));
                }
                return line;
            }
            double number = Decimals.parse(value) + 0.0;
            Map.Entry<Double, TariffLine> band = Double.isNaN(number) ? null : bands.floorEntry(number);
            BigDecimal below = band == null ? null : band.getValue().below();
            if (band == null || (below != null && number >= below.doubleValue())) {
                throw new BadInputException(
                        factor + ": " + Spelling.quote(value) + " is in none of the tariff's bands");
            }
            return band.getValue();
        }
    }

    /** Takes the lines in rising order of precedence. */
    RateSheet(Currency currency, List<TariffLine> lines, String name) {
        this(
                Math.max(0, currency.getDefaultFractionDigits()),
                BigDecimal.ONE,
                new HashMap<>(),
                new LinkedHashMap<>(),
                new LinkedHashMap<>());
        for (TariffLine line : lines) {
            if (line.isRelativity()) {
                (line.factor().contains(":") ? interactions : factors)
                        .computeIfAbsent(line.factor(), factor -> new Lookup())
                        .byLevel
                        .put(line.level(), line);
            } else {
                items.put(line.factor(), line.value());
            }
        }
        factors.forEach(RateSheet::addBands);
        factors.values()
                .forEach(lookup -> lookup.within = lookup.byLevel.values().stream()
                        .map(TariffLine::within)
                        .max(Comparator.naturalOrder())
                        .orElse(""));
        factors.keySet().forEach(this::checkNesting);
        if (!items.containsKey(TariffLine.BASE_RATE)) {
            throw new BadInputException("the tariff has no " + TariffLine.BASE_RATE + " for " + name);
        } else if (lossShare().signum() <= 0) {
            throw new BadInputException("the variable expense and the profit take the whole premium of " + name);
        }
        for (String pair : interactions.keySet()) {
            List<String> crossed = List.of(pair.split(":", -1));
            if (crossed.size() != 2 || !factors.keySet().containsAll(crossed)) {
                throw new BadInputException("the interaction " + Spelling.quote(pair)
                        + " must cross two factors that have lines of their own");
            }
        }
    }

    private RateSheet(
            int digits,
            BigDecimal territoryFactor,
            Map<String, BigDecimal> items,
            Map<String, Lookup> factors,
            Map<String, Lookup> interactions) {
        this.digits = digits;
        this.territoryFactor = territoryFactor;
        this.items = items;
        this.factors = factors;
        this.interactions = interactions;
    }

    private static void addBands(String factor, Lookup lookup) {
        if (lookup.byLevel.values().stream().noneMatch(TariffLine::isBand)) {
            return;
        }
        for (TariffLine line : lookup.byLevel.values()) {
            BigDecimal from = line.from();
            if (!line.isBand()
                    || lookup.bands.put(from == null ? Double.NEGATIVE_INFINITY : from.doubleValue(), line) != null) {
                throw new BadInputException("the band " + Spelling.quote(line.level()) + " of " + factor
                        + " needs a lower edge of its own");
            }
        }
        lookup.bands.forEach((from, line) -> {
            Double next = lookup.bands.higherKey(from);
            BigDecimal below = line.below();
            if (next != null && below != null && below.doubleValue() > next) {
                throw new BadInputException(
                        "the band " + Spelling.quote(line.level()) + " of " + factor + " overlaps the next");
            }
        });
        lookup.ends = new OpenEnds(lookup.bands);
    }

    private void checkNesting(String factor) {
        Lookup lookup = factors.get(factor);
        for (int depth = 0; lookup != null && !lookup.within.isEmpty() && depth < factors.size(); depth++) {
            lookup = factors.get(lookup.within);
        }
        if (lookup == null || !lookup.within.isEmpty()) {
            throw new BadInputException(
                    factor + " must be within another factor that has lines of its own, and not within itself");
        }
    }

    RateSheet times(BigDecimal factor) {
        return new RateSheet(digits, factor, items, factors, interactions);
    }

    public Set<String> factors() {
        return factors.keySet();
    }

    /** Whether a risk may give a factor a value that is not among its levels. */
    public boolean takesUnlisted(String factor) {
        Lookup lookup = Objects.requireNonNull(factors.get(factor));
        return lookup.byLevel.containsKey(TariffLine.OTHER) || !lookup.within.isEmpty();
    }

    /** A factor's levels; none if it is numeric. */
    public Set<String> levels(String factor) {
        Lookup lookup = Objects.requireNonNull(factors.get(factor));
        return lookup.bands.isEmpty() ? lookup.byLevel.keySet() : Set.of();
    }

    /**
     * The product of a risk's relativities and its territory's factor.
     *
     * @throws BadInputException naming the factor, if the tariff has no line for one of its values
     */
    public BigDecimal relativity(Map<String, String> risk) {
        BigDecimal product = territoryFactor;
        for (String factor : factors.keySet()) {
            product = product.multiply(line(factor, risk).value());
        }
        for (Map.Entry<String, Lookup> pair : interactions.entrySet()) {
            int colon = pair.getKey().indexOf(':');
            String cell = line(pair.getKey().substring(0, colon), risk).ratedAs() + ":"
                    + line(pair.getKey().substring(colon + 1), risk).ratedAs();
            product = product.multiply(pair.getValue().line(pair.getKey(), cell).value());
        }
        return product;
    }

    /** (Base rate × relativities + fixed expense) / (1 − variable expense − profit), and at least the minimum premium. */
    public Price price(Map<String, String> risk) {
        BigDecimal pure = item(TariffLine.BASE_RATE).multiply(relativity(risk));
        BigDecimal loaded = pure.add(item(TariffLine.FIXED_EXPENSE)).divide(lossShare(), digits, RoundingMode.HALF_UP);
        return new Price(pure, loaded.max(minimumPremium()));
    }

    /** A sentence for each of a risk's values that has no line of its own, or lies far out in an open band. */
    public List<String> cautions(Map<String, String> risk) {
        List<String> cautions = new ArrayList<>(0);
        factors.forEach((factor, lookup) -> {
            String value = risk.getOrDefault(factor, "");
            String level = line(factor, risk).level();
            if (lookup.ends != null) {
                lookup.ends
                        .doubt(Decimals.parse(value))
                        .ifPresent(doubt -> cautions.add(
                                factor + ": " + Spelling.quote(value) + " " + doubt + ", and is priced as " + level));
            } else if (level.equals(TariffLine.OTHER)) {
                cautions.add(
                        factor + ": " + Spelling.quote(value) + " is not in the tariff, so it is priced as " + level);
            }
        });
        return cautions;
    }

    public BigDecimal minimumPremium() {
        return item(TariffLine.MINIMUM_PREMIUM).setScale(digits, RoundingMode.HALF_UP);
    }

    private TariffLine line(String factor, Map<String, String> risk) {
        Lookup lookup = Objects.requireNonNull(factors.get(factor));
        String value = risk.getOrDefault(factor, "");
        TariffLine nested = lookup.within.isEmpty()
                ? null
                : lookup.byLevel.get(line(lookup.within, risk).ratedAs() + Pooled.NESTING + value);
        return nested == null ? lookup.line(factor, value) : nested;
    }

    private BigDecimal lossShare() {
        return BigDecimal.ONE.subtract(item(TariffLine.VARIABLE_EXPENSE)).subtract(item(TariffLine.PROFIT));
    }

    private BigDecimal item(String name) {
        return items.getOrDefault(name, BigDecimal.ZERO);
    }
}
