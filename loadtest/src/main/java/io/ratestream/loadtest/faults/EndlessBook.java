package io.ratestream.loadtest.faults;

import io.ratestream.avro.Claim;
import io.ratestream.avro.Exposure;
import io.ratestream.simulator.Disorder;
import io.ratestream.simulator.EventSink;
import io.ratestream.simulator.Handling;
import io.ratestream.simulator.Scenario;
import io.ratestream.simulator.Territory;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;

/**
 * The events of a run: one small simulated book after another, all over the same two years and territories. However many
 * have been sent, the experience is mature and has enough claims to be cheap to fit, so that a recovery's time is not a fit's.
 *
 * <p>A probe is a few new policies and claims in each of some territories that get no other events once they have a past.
 */
final class EndlessBook {
    private static final int PROBED = 8;
    private static final int POLICIES_IN_A_TERRITORY = 300;
    private static final int CLAIMS_IN_A_PROBE = 2;

    /** Claims are made this much more frequent, so that few policies give many. */
    private static final double PRONENESS = 4;

    private final Scenario scenario;
    private final List<SpecificRecord> probedPast;
    private final Map<String, Long> probedClaims = new HashMap<>();
    private final List<Exposure> risks = new ArrayList<>();
    private int rounds;
    private int probePolicies;

    /** @param claims how many each probed territory's table shows once it holds these events */
    record Probe(List<SpecificRecord> events, Map<String, Long> claims) {}

    EndlessBook(long seed, int territories) {
        Scenario plain = Scenario.book(seed, territories, (long) territories * POLICIES_IN_A_TERRITORY);
        scenario = plain.withTerritories(plain.territories().stream()
                .map(each -> each.withLevels(PRONENESS * each.frequencyLevel(), each.severityLevel())
                        .withAccounts(0.5, 0.5))
                .toList());
        Territory model = scenario.territories().get(0);
        probedPast = events(
                scenario.withTerritories(IntStream.range(0, PROBED)
                                .mapToObj(
                                        number -> Territory.of("probe-" + number, model.opens(), model.policiesPerDay())
                                                .withLevels(PRONENESS, 1))
                                .toList())
                        .withDisorder(Disorder.NONE)
                        .withHandling(Handling.IMMEDIATE),
                "");
        Map<String, String> territoryOf = new HashMap<>();
        for (SpecificRecord event : probedPast) {
            if (event instanceof Exposure cover) {
                territoryOf.put(cover.getPolicy(), cover.getTerritory());
                if (cover.getEnd().isBefore(scenario.lastDay())) {
                    risks.add(cover);
                }
            } else if (event instanceof Claim claim) {
                probedClaims.merge(territoryOf.get(claim.getPolicy()), 1L, Long::sum);
            }
        }
    }

    LocalDate asOf() {
        return scenario.lastDay();
    }

    String plan(String name, int refreshSeconds) {
        return scenario.plan(name) + "asOf: " + asOf() + "\nrefresh: " + refreshSeconds + "s\ndonorRefresh: "
                + (4 + refreshSeconds) + "s\naccounts: {refresh: " + 5 * refreshSeconds + "s}\n" + SourceRecords.PLAN;
    }

    /** What is sent before anything else. */
    List<SpecificRecord> past() {
        List<SpecificRecord> events = new ArrayList<>(probedPast);
        events.addAll(nextRound());
        return events;
    }

    /** One more whole book, with late, repeated and revised events. */
    synchronized List<SpecificRecord> nextRound() {
        rounds++;
        return events(scenario.withSeed(scenario.seed() * 1_000_003 + rounds), rounds + "-");
    }

    Probe nextProbe() {
        List<SpecificRecord> events = new ArrayList<>();
        for (String territory : probedClaims.keySet()) {
            for (int number = 0; number < 2 * CLAIMS_IN_A_PROBE; number++) {
                Exposure risk = risks.get(probePolicies % risks.size());
                String id = "probe/" + probePolicies++;
                events.add(Exposure.newBuilder(risk)
                        .setPolicy(id)
                        .setTerritory(territory)
                        .build());
                if (number < CLAIMS_IN_A_PROBE) {
                    LocalDate loss = risk.getStart().plusDays(100);
                    events.add(Claim.newBuilder()
                            .setClaim(id)
                            .setPolicy(id)
                            .setLossDate(loss)
                            .setReportDate(loss)
                            .setAmount(50_000L + 30_000L * (probePolicies % 11))
                            .build());
                }
            }
        }
        probedClaims.replaceAll((territory, claims) -> claims + CLAIMS_IN_A_PROBE);
        return new Probe(events, Map.copyOf(probedClaims));
    }

    /** Each event is copied, since the simulator hands over the same object for a repeat. */
    private static List<SpecificRecord> events(Scenario scenario, String prefix) {
        List<SpecificRecord> events = new ArrayList<>();
        scenario.start()
                .runThrough(
                        scenario.lastDay(),
                        EventSink.of(
                                cover -> events.add(Exposure.newBuilder(cover)
                                        .setPolicy(prefix + cover.getPolicy())
                                        .setSegment("1")
                                        .setAccount(cover.getAccount() == null ? null : prefix + cover.getAccount())
                                        .build()),
                                claim -> events.add(Claim.newBuilder(claim)
                                        .setClaim(prefix + claim.getClaim())
                                        .setPolicy(prefix + claim.getPolicy())
                                        .build())));
        return events;
    }
}
