package io.ratestream.loadtest.speed;

import io.ratestream.actuarial.ledger.Ledger;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.avro.Exposure;
import io.ratestream.intake.mapping.AvroEvents;
import io.ratestream.simulator.EventSink;
import io.ratestream.simulator.Scenario;
import io.ratestream.simulator.Territory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * A simulated book of dated policies with cancellations, repeats, and claims that are revised as they develop.
 *
 * @param settings top-level keys added to its plan
 * @param rich whether each policy also has a random value for each of five curves, and so nearly always its own cell
 */
record Workload(Scenario scenario, String settings, boolean rich) {
    private static final long SEED = 9;
    private static final List<String> CURVES = List.of("A", "B", "C", "D", "E");
    private static final int CURVE_POINTS = 40;

    Workload(Scenario scenario, String settings) {
        this(scenario, settings, false);
    }

    static Workload ofPolicies(long policies, int territories, String settings) {
        return new Workload(Scenario.book(SEED, territories, policies), settings);
    }

    /** About this many events, spread evenly over the territories. */
    static Workload of(long events, int territories, String settings) {
        long trial = 20_000;
        long[] made = {0};
        Scenario.book(SEED, 10, trial).start().run(EventSink.of(exposure -> made[0]++, claim -> made[0]++));
        return ofPolicies(events * trial / made[0], territories, settings);
    }

    /** The same policies, with their claim frequency multiplied. */
    Workload withFrequency(double times) {
        return new Workload(
                scenario.withTerritories(scenario.territories().stream()
                        .map(own -> own.withLevels(times * own.frequencyLevel(), own.severityLevel()))
                        .toList()),
                settings,
                rich);
    }

    Workload withCurves() {
        return new Workload(scenario, settings, true);
    }

    void run(EventSink sink) {
        scenario.start().run(rich ? EventSink.of(policy -> sink.exposure(withCurves(policy)), sink::claim) : sink);
    }

    private static Exposure withCurves(Exposure policy) {
        SplittableRandom random = new SplittableRandom(policy.getPolicy().hashCode());
        Map<String, String> factors = new HashMap<>(policy.getFactors());
        CURVES.forEach(curve -> factors.put(curve, Integer.toString(random.nextInt(CURVE_POINTS))));
        return Exposure.newBuilder(policy).setFactors(factors).build();
    }

    String planText(String name) {
        String curves = CURVES.stream()
                .map(curve -> "  " + curve + ": {curve: {from: 0, to: " + (CURVE_POINTS - 1) + ", step: 1}}\n")
                .collect(Collectors.joining());
        return scenario.plan(name).replace("\nfactors:\n", "\nfactors:\n" + (rich ? curves : "")) + settings;
    }

    Plan plan(String name) {
        return PlanReader.read(planText(name), "the benchmark's plan");
    }

    /** What {@code fit} makes of the events. Territories are simulated one at a time, so that any size fits. */
    SortedMap<String, Statistics> expected() {
        Plan plan = plan("expected");
        SortedMap<String, Statistics> book = new TreeMap<>();
        for (Territory territory : scenario.territories()) {
            Ledger ledger = new Ledger(plan);
            new Workload(scenario.withTerritories(List.of(territory)), settings, rich)
                    .run(EventSink.of(
                            exposure -> ledger.add(AvroEvents.fromAvro(exposure)),
                            claim -> ledger.add(AvroEvents.fromAvro(claim))));
            book.putAll(ledger.statistics(Plan.ALL));
        }
        return book;
    }
}
