package io.ratestream.reports.tariff;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.tariff.RateSheet;
import io.ratestream.actuarial.tariff.Selection;
import io.ratestream.actuarial.tariff.Tariff;
import io.ratestream.actuarial.tariff.TariffLine;
import io.ratestream.avro.FactorDefinition;
import io.ratestream.avro.RateTable;
import io.ratestream.client.Quoter;
import io.ratestream.client.TableKey;
import io.ratestream.reports.export.Multiplicative;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.Currency;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Turns rate tables into a selected tariff: the indicated lines, then selections, rounding and the off-balance.
 *
 * <p>Selections and rounding move the total. The off-balance is the factor on each base rate that brings the pure premium
 * of the business back to the total of its quotes. A base rate that is itself selected is left as it is.
 */
public final class RateChange {
    private static final int BASE_RATE_DIGITS = 5;
    private static final int RELATIVITY_DIGITS = 2;

    /** The risks on which a tariff is balanced and measured. They are gone through more than once. */
    public interface Business {
        void forEach(Visitor visitor);
    }

    /** Takes one risk, its table, and the years that it stands for. */
    public interface Visitor {
        void risk(Quoter quoter, Map<String, String> values, double years);
    }

    /**
     * What became of one base rate, and the year's totals of the business under it.
     *
     * @param territory empty when the base rate serves them all
     * @param offBalance what the indicated base rate is multiplied by to restore the total
     * @param quoted the pure premium that the tables quote
     * @param atMinimum the years that pay the minimum premium
     * @param largestGap the largest relative gap between a risk's pure premium and its quote
     */
    public record Balanced(
            String coverage,
            String territory,
            double indicatedBaseRate,
            double offBalance,
            BigDecimal baseRate,
            double years,
            double quoted,
            double purePremium,
            double premium,
            double atMinimum,
            double largestGap) {}

    private static final class Sums {
        double years;
        double quoted;
        double relative;
        double pure;
        double premium;
        double atMinimum;
        double largestGap;
    }

    private final List<RateTable> tables;
    private final boolean byTerritory;
    private final boolean sampled;
    private final Map<List<String>, Sums> sums = new HashMap<>();
    private final Tariff tariff;

    /**
     * Makes the tariff.
     *
     * @param selections gives them for the indicated lines
     * @param decimals those of a relativity that is not selected
     * @param policies those in force; null to use the tables' own samples of their business
     * @throws BadInputException if the tables cannot make one tariff, or a selection does not fit it
     */
    public RateChange(
            Collection<Quoter> quoters,
            boolean byTerritory,
            Function<List<TariffLine>, List<Selection>> selections,
            int decimals,
            @Nullable Business policies) {
        this.byTerritory = byTerritory;
        sampled = policies == null;
        tables = quoters.stream().map(Quoter::table).toList();
        requireAlike(tables);
        Currency currency = Currency.getInstance(tables.get(0).getCurrency());
        List<TariffLine> indicated = quoters.stream()
                .collect(Collectors.groupingBy(
                        quoter -> quoter.table().getCoverage(), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(own -> IndicatedTariff.of(own, byTerritory).stream())
                .toList();
        Tariff rounded = new Tariff(
                currency,
                Selection.apply(selections.apply(indicated), indicated).stream()
                        .map(line -> line.isRelativity() && !line.isSelected()
                                ? line.at(rounded(line.value(), decimals, RELATIVITY_DIGITS), "")
                                : line)
                        .toList());
        Business business = policies == null ? samples(quoters) : policies;
        business.forEach((quoter, risk, years) -> {
            Sums own = sums(quoter.table());
            own.years += years;
            own.quoted += years * quoter.point(risk).purePremium().orElseThrow();
            own.relative += years * sheet(rounded, quoter).relativity(risk).doubleValue();
        });
        Map<List<String>, Sums> standIns = standIns(quoters, rounded);
        tariff = new Tariff(
                currency,
                rounded.lines().stream()
                        .map(line -> {
                            if (!line.factor().equals(TariffLine.BASE_RATE) || line.isSelected()) {
                                return line;
                            }
                            Sums own =
                                    Objects.requireNonNull(standIns.getOrDefault(scope(line), sums.get(scope(line))));
                            return line.at(
                                    rounded(
                                            BigDecimal.valueOf(own.quoted / own.relative),
                                            currency.getDefaultFractionDigits(),
                                            BASE_RATE_DIGITS),
                                    "");
                        })
                        .toList());
        business.forEach(this::measure);
    }

    public Tariff tariff() {
        return tariff;
    }

    /** Whether the business is the tables' samples of it, and not the policies themselves. */
    boolean isSampled() {
        return sampled;
    }

    List<RateTable> tables() {
        return tables;
    }

    /** One for each base rate. */
    public List<Balanced> balanced() {
        return tariff.lines().stream()
                .filter(line -> line.factor().equals(TariffLine.BASE_RATE))
                .map(line -> {
                    Sums own = sums.getOrDefault(scope(line), new Sums());
                    double indicated = Objects.requireNonNull(line.indicated());
                    double restoring = own.years > 0
                            ? own.quoted / own.relative
                            : line.value().doubleValue();
                    return new Balanced(
                            line.coverage(),
                            line.territory(),
                            indicated,
                            restoring / indicated,
                            line.value(),
                            own.years,
                            own.quoted,
                            own.pure,
                            own.premium,
                            own.atMinimum,
                            own.largestGap);
                })
                .toList();
    }

    private void measure(Quoter quoter, Map<String, String> risk, double years) {
        Sums own = sums(quoter.table());
        RateSheet sheet = sheet(tariff, quoter);
        RateSheet.Price price = sheet.price(risk);
        double pure = price.purePremium().doubleValue();
        own.pure += years * pure;
        own.premium += years * price.premium().doubleValue();
        own.atMinimum += price.premium().compareTo(sheet.minimumPremium()) == 0 ? years : 0;
        own.largestGap = Math.max(
                own.largestGap, Math.abs(pure / quoter.point(risk).purePremium().orElseThrow() - 1));
    }

    /** A base rate with no business under it, such as a launch's, is balanced on the business that its tables show. */
    private Map<List<String>, Sums> standIns(Collection<Quoter> quoters, Tariff rounded) {
        Map<List<String>, Sums> standIns = new HashMap<>();
        for (Quoter quoter : quoters) {
            if (sums(quoter.table()).years == 0) {
                Sums own = standIns.computeIfAbsent(scope(quoter.table()), scope -> new Sums());
                for (Multiplicative.Risk risk : Multiplicative.business(quoter.table())) {
                    own.quoted += risk.exposure()
                            * quoter.point(risk.values()).purePremium().orElseThrow();
                    own.relative += risk.exposure()
                            * sheet(rounded, quoter).relativity(risk.values()).doubleValue();
                }
            }
        }
        return standIns;
    }

    private static Business samples(Collection<Quoter> quoters) {
        return visitor -> quoters.stream()
                .filter(quoter -> IndicatedTariff.volume(quoter.table()) > 0)
                .forEach(quoter -> Multiplicative.business(quoter.table())
                        .forEach(risk -> visitor.risk(quoter, risk.values(), risk.exposure())));
    }

    private Sums sums(RateTable table) {
        return sums.computeIfAbsent(scope(table), scope -> new Sums());
    }

    private List<String> scope(RateTable table) {
        return List.of(table.getCoverage(), byTerritory ? table.getTerritory() : "");
    }

    private static List<String> scope(TariffLine line) {
        return List.of(line.coverage(), line.territory());
    }

    private static RateSheet sheet(Tariff from, Quoter quoter) {
        return from.sheet(quoter.table().getCoverage(), quoter.table().getTerritory());
    }

    /** To so many decimals, or more if they would leave fewer than so many digits. */
    private static BigDecimal rounded(BigDecimal value, int decimals, int digits) {
        int leading = value.precision() - value.scale();
        return value.setScale(Math.max(decimals, digits - leading), RoundingMode.HALF_UP);
    }

    private static void requireAlike(List<RateTable> tables) {
        if (tables.isEmpty()) {
            throw new BadInputException("there are no tables to make a tariff from");
        }
        Map<String, RateTable> firsts = new HashMap<>();
        for (RateTable table : tables) {
            RateTable first = firsts.computeIfAbsent(table.getCoverage(), coverage -> table);
            if (table.getOverall().getPurePremium() == null) {
                throw new BadInputException(
                        TableKey.of(table)
                                + " has no pure premium, and a tariff needs one. Give the plan a severity model and the book its amounts.");
            } else if (!table.getCurrency().equals(tables.get(0).getCurrency())
                    || !Objects.equals(table.getLoadings(), first.getLoadings())
                    || !shape(table).equals(shape(first))) {
                throw new BadInputException(
                        TableKey.of(table) + " and " + TableKey.of(first)
                                + " differ in currency, factors or loadings, so they cannot make one tariff. Save all the tables from one plan.");
            }
        }
    }

    /** The factors, less what grows with the book and so may differ between a service's tables. */
    private static List<FactorDefinition> shape(RateTable table) {
        return table.getFactors().stream()
                .map(factor -> FactorDefinition.newBuilder(factor)
                        .setRange(null)
                        .setLevels(factor.getUnseen() == null ? factor.getLevels() : List.of())
                        .build())
                .toList();
    }
}
