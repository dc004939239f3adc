package io.ratestream.simulator;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * Everything that decides a simulated book. The same scenario always gives the same events in the same order.
 *
 * <p>A territory's events depend only on the seed and its own settings, so territories can be added, dropped or
 * simulated apart. Its policies and final claim costs do not depend on {@code handling}, so a slow and an immediate
 * run of one seed can be compared claim by claim. A later {@code lastDay} only adds events.
 *
 * <pre>{@code
 * Scenario scenario = Scenario.launch(7).withAmounts(Amounts.HEAVY);
 * scenario.start().runThrough(Scenario.LAUNCH_DAY.plusMonths(6), sink);
 * double truth = scenario.territory(Scenario.LAUNCHED).truth().purePremium();
 * }</pre>
 *
 * @param lastDay the last day on which events are sent
 */
public record Scenario(
        long seed,
        List<Territory> territories,
        LocalDate lastDay,
        Amounts amounts,
        Handling handling,
        Disorder disorder,
        Trend trend) {

    /** The name of the new territory in {@link #launch}. */
    public static final String LAUNCHED = "Harbour";

    /** The day on which it opens. */
    public static final LocalDate LAUNCH_DAY = LocalDate.of(2023, 1, 1);

    static final double DAYS_A_YEAR = 365.25;

    /** How far the levels of ready-made territories scatter, as the sd of their logarithm. */
    private static final double FREQUENCY_SCATTER = 0.12;

    private static final double SEVERITY_SCATTER = 0.06;

    public Scenario {
        territories = List.copyOf(territories);
        if (territories.isEmpty()) {
            throw new IllegalArgumentException("A scenario needs a territory");
        }
        Set<String> names = new HashSet<>();
        for (Territory territory : territories) {
            if (!names.add(territory.name())) {
                throw new IllegalArgumentException("Two territories are named " + territory.name());
            }
        }
    }

    /** These territories, with light-tailed amounts, slow handling, the usual disorder and no trend. */
    public static Scenario of(long seed, List<Territory> territories, LocalDate lastDay) {
        return new Scenario(seed, territories, lastDay, Amounts.LIGHT, Handling.SLOW, Disorder.USUAL, Trend.NONE);
    }

    /**
     * Four territories that have each sold 8 policies a day for three years (about 900 claims each) when {@link
     * #LAUNCHED} opens. It sells 20 a day, and 20 a day more with each year, for two years. The levels of all five
     * are drawn from one distribution.
     */
    public static Scenario launch(long seed) {
        List<Territory> territories = new ArrayList<>();
        for (String name : List.of("Downs", "Fens", "Lakes", "Moors")) {
            territories.add(scattered(seed, Territory.of(name, LAUNCH_DAY.minusYears(3), 8)));
        }
        territories.add(scattered(seed, Territory.of(LAUNCHED, LAUNCH_DAY, 20).withSales(20, 1)));
        return of(seed, territories, LAUNCH_DAY.plusYears(2).minusDays(1));
    }

    /**
     * Territories of equal size, named T0001 and on, that together sell about this many policies over the two years
     * before {@link #LAUNCH_DAY}. A policy makes about 1.3 events.
     */
    public static Scenario book(long seed, int territoryCount, long policies) {
        Require.positive("The number of territories", territoryCount);
        LocalDate opens = LAUNCH_DAY.minusYears(2);
        double perDay = (double) policies / territoryCount / (double) (LAUNCH_DAY.toEpochDay() - opens.toEpochDay());
        List<Territory> territories = new ArrayList<>();
        for (int number = 1; number <= territoryCount; number++) {
            territories.add(scattered(seed, Territory.of(String.format(Locale.ROOT, "T%04d", number), opens, perDay)));
        }
        return of(seed, territories, LAUNCH_DAY.minusDays(1));
    }

    private static Territory scattered(long seed, Territory territory) {
        UniformRandomProvider random = Chance.LEVELS.stream(seed, territory.name());
        ContinuousSampler frequency = new Amounts.Lognormal(FREQUENCY_SCATTER).sampler(random);
        ContinuousSampler severity = new Amounts.Lognormal(SEVERITY_SCATTER).sampler(random);
        return territory.withLevels(frequency.sample(), severity.sample());
    }

    public Scenario withSeed(long other) {
        return new Scenario(other, territories, lastDay, amounts, handling, disorder, trend);
    }

    public Scenario withTerritories(List<Territory> others) {
        return new Scenario(seed, others, lastDay, amounts, handling, disorder, trend);
    }

    /** Changes one territory and keeps the rest. */
    public Scenario withTerritory(String name, UnaryOperator<Territory> change) {
        Territory old = territory(name);
        return withTerritories(territories.stream()
                .map(each -> each.equals(old) ? change.apply(each) : each)
                .toList());
    }

    public Scenario withLastDay(LocalDate other) {
        return new Scenario(seed, territories, other, amounts, handling, disorder, trend);
    }

    public Scenario withAmounts(Amounts other) {
        return new Scenario(seed, territories, lastDay, other, handling, disorder, trend);
    }

    public Scenario withHandling(Handling other) {
        return new Scenario(seed, territories, lastDay, amounts, other, disorder, trend);
    }

    public Scenario withDisorder(Disorder other) {
        return new Scenario(seed, territories, lastDay, amounts, handling, other, trend);
    }

    public Scenario withTrend(Trend other) {
        return new Scenario(seed, territories, lastDay, amounts, handling, disorder, other);
    }

    /** The territory of this name, which knows its true rates. */
    public Territory territory(String name) {
        return territories.stream()
                .filter(territory -> territory.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("The scenario has no territory " + name));
    }

    /** The day on which the first territory opens. */
    public LocalDate firstDay() {
        return territories.stream()
                .map(Territory::opens)
                .min(LocalDate::compareTo)
                .orElseThrow();
    }

    /**
     * A plan for this book, as YAML. It names the territories that open after the first, so that they have a table
     * before they have an event, and caps heavy-tailed amounts. It leaves out {@code borrowing}, {@code asOf} and the
     * timers: append top-level keys to set them.
     */
    public String plan(String name) {
        String cap = amounts instanceof Amounts.Lognormal ? ", cap: 50000" : "";
        LocalDate first = firstDay();
        String later = territories.stream()
                .filter(territory -> territory.opens().isAfter(first))
                .map(territory -> "  " + quoted(territory.name()) + ": {}\n")
                .collect(Collectors.joining());
        return "name: " + quoted(name) + "\n" + Tariff.PLAN
                + "severity: {family: gamma, factors: [Vehicle]" + cap + "}\n"
                + (later.isEmpty() ? "" : "territories:\n" + later);
    }

    private static String quoted(String text) {
        return "'" + text.replace("'", "''") + "'";
    }

    /** A simulation that stands before the first day. */
    public Simulation start() {
        return new Simulation(this);
    }
}
