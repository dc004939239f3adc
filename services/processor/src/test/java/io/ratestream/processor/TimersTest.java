package io.ratestream.processor;

import static io.ratestream.processor.Events.claim;
import static io.ratestream.processor.Events.policy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.avro.FitState;
import io.ratestream.avro.RateTable;
import io.ratestream.processor.publishing.FitResult;
import io.ratestream.processor.rating.Provenance;
import io.ratestream.processor.rating.Rater;
import io.ratestream.processor.rating.Raters;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When tables are refitted, and what happens when a fit fails or is slow. */
class TimersTest {
    private static final Duration REFRESH = Duration.ofSeconds(5);
    private static final Duration DONOR_REFRESH = Duration.ofSeconds(60);
    private static final String LENDING = Events.PLAN + "territories:\n  new: {donors: [old], power: 0.5}\n";

    @TempDir
    Path folder;

    @Test
    void aTableFollowsTheDateWithoutAnEventAndOtherwiseKeepsItsVersion() {
        try (Bench bench = new Bench(Events.PLAN, folder)) {
            bench.send(List.of(policy("P", "north"), claim("C", 1, "P", "2024-12-31")));
            bench.pass(DONOR_REFRESH);
            RateTable first = bench.tables().get("all/north");
            assertThat(first.getAsOf()).isEqualTo(LocalDate.of(2024, 12, 30));
            assertThat(first.getExperience().getClaims()).isZero();

            bench.send(List.of(policy("P", "north")));
            bench.pass(Duration.ofHours(1));
            assertThat(bench.tables().get("all/north")).isEqualTo(first);

            bench.pass(Duration.ofHours(12));
            RateTable next = bench.tables().get("all/north");
            assertThat(next.getAsOf()).isEqualTo(LocalDate.of(2024, 12, 31));
            assertThat(next.getVersion()).isEqualTo(first.getVersion() + 1);
            assertThat(next.getExperience().getExposure()).isCloseTo(366 / 365.25, within(1e-9));
            assertThat(next.getExperience().getClaims()).isEqualTo(1);
        }
    }

    @Test
    void theLatestEventMovesEveryTerritoryWithoutWaitingForTheDonorTimer() {
        try (Bench bench = new Bench(Events.PLAN + "asOf: latest-event\n", folder)) {
            bench.send(List.of(policy("P", "north"), policy("Q", "south"), claim("C", 1, "P", "2024-03-01")));
            bench.pass(REFRESH);
            assertThat(bench.tables().get("all/south").getAsOf()).isEqualTo(LocalDate.of(2024, 3, 1));
            bench.send(List.of(claim("C", 2, "P", "2024-04-01")));
            bench.pass(REFRESH);
            assertThat(bench.tables().get("all/south").getAsOf()).isEqualTo(LocalDate.of(2024, 4, 1));
        }
    }

    @Test
    void aPauseInTheStreamIsNotTakenForTheEndOfALoad() {
        AtomicInteger readings = new AtomicInteger();
        try (Bench bench = new Bench(Events.PLAN, folder, real -> (coverage, book, asOf) -> {
            readings.incrementAndGet();
            return real.prepare(coverage, book, asOf);
        })) {
            bench.pass(DONOR_REFRESH);
            int before = readings.get();
            for (int tick = 0; tick < 4; tick++) {
                bench.send(List.of(policy("P" + tick, "t" + tick)));
                bench.pulse();
                bench.lookAtBook();
                bench.elapse(REFRESH);
                bench.lookAtBook();
            }
            assertThat(readings).as("while every tick has new events").hasValue(before);

            bench.pass(REFRESH);
            assertThat(readings).hasValue(before + 1);
        }
    }

    @Test
    void ownChangesFollowTheQuickTimerAndDonorsTheSlowOne() {
        try (Bench bench = new Bench(LENDING, folder)) {
            bench.pass(Duration.ZERO);
            assertThat(bench.tables()).isEmpty();
            assertThat(bench.status().get("fit/all/new").getFit().getState()).isEqualTo(FitState.WITHHELD);

            bench.send(List.of(policy("P", "old")));
            bench.send(IntStream.range(0, 300)
                    .mapToObj(day -> claim(
                            "C" + day,
                            1,
                            "P",
                            LocalDate.of(2024, 1, 1).plusDays(day).toString()))
                    .toList());
            bench.pass(Duration.ZERO);
            bench.pass(REFRESH);
            Map<String, RateTable> loaded = bench.tables();
            assertThat(loaded).as("the end of a load does not wait").containsKeys("all/old", "all/new");
            assertThat(bench.status()).doesNotContainKey("fit/all/new");

            bench.pass(REFRESH);
            bench.send(List.of(claim("one more", 1, "P", "2024-06-01")));
            bench.pass(Duration.ZERO);
            assertThat(bench.tables().get("all/old").getExperience().getClaims())
                    .isEqualTo(301);
            bench.send(List.of(claim("and another", 1, "P", "2024-06-01")));
            bench.pass(Duration.ZERO);
            assertThat(bench.tables().get("all/old").getExperience().getClaims())
                    .as("within one refresh")
                    .isEqualTo(301);
            bench.pass(REFRESH);
            assertThat(bench.tables().get("all/old").getExperience().getClaims())
                    .isEqualTo(302);
            assertThat(bench.tables().get("all/new")).isEqualTo(loaded.get("all/new"));

            bench.pass(DONOR_REFRESH);
            assertThat(bench.tables().get("all/new").getVersion())
                    .isEqualTo(loaded.get("all/new").getVersion() + 1);
        }
    }

    @Test
    void farBehindItsInputAnInstanceKeepsTheLastTablesUntilItHasCaughtUp() {
        try (Bench bench = new Bench(Events.PLAN, folder)) {
            bench.send(List.of(policy("P", "north")));
            bench.pass(REFRESH);
            bench.lag = 1_000_000;
            bench.pass(Duration.ZERO);
            bench.send(List.of(claim("C", 1, "P", "2024-05-01"), policy("Q", "south")));
            bench.pass(DONOR_REFRESH);
            assertThat(bench.tables()).containsOnlyKeys("all/north");
            assertThat(bench.tables().get("all/north").getExperience().getClaims())
                    .isZero();

            bench.send(List.of(claim("D", 1, "P", "2024-06-01")));
            bench.pass(REFRESH);
            bench.lag = 0;
            bench.pass(REFRESH);
            assertThat(bench.tables().get("all/north").getExperience().getClaims())
                    .isEqualTo(2);
        }
    }

    @Test
    void noOldBookIsKeptInMemory() {
        List<WeakReference<Rater>> books = new ArrayList<>();
        try (Bench bench = new Bench(Events.PLAN, folder, raters -> (coverage, book, asOf) -> {
            Rater rater = raters.prepare(coverage, book, asOf);
            books.add(new WeakReference<>(rater));
            return rater;
        })) {
            for (int i = 0; i < 3; i++) {
                bench.send(List.of(policy("P" + i, "a" + i)));
                bench.pass(DONOR_REFRESH);
            }
            System.gc();
            assertThat(books).hasSizeGreaterThan(2);
            assertThat(books).filteredOn(book -> book.get() != null).hasSize(1);
        }
    }

    @Test
    void aFailedFitKeepsTheLastTableSaysWhyAndIsTriedAgain() {
        AtomicBoolean broken = new AtomicBoolean();
        try (Bench bench = new Bench(Events.PLAN, folder, before(territory -> {
            if (broken.get() && territory.equals("north")) {
                throw new ArithmeticException("no convergence");
            }
        }))) {
            bench.send(List.of(policy("P", "north")));
            bench.pass(REFRESH);
            RateTable good = bench.tables().get("all/north");
            broken.set(true);
            bench.send(List.of(policy("Q", "north"), policy("R", "south")));
            bench.pass(DONOR_REFRESH);
            assertThat(bench.tables()).containsEntry("all/north", good).containsKey("all/south");
            assertThat(bench.status().get("fit/all/north").getFit().getReason()).contains("no convergence");
            assertThat(bench.meters.get("ratestream.fit.failures").counter().count())
                    .isPositive();

            broken.set(false);
            bench.pass(DONOR_REFRESH);
            assertThat(bench.tables().get("all/north").getVersion()).isEqualTo(good.getVersion() + 1);
            assertThat(bench.status()).doesNotContainKey("fit/all/north");
        }
    }

    @Test
    void aFailedBookKeepsTheTablesAndIsTriedAgain() {
        AtomicBoolean broken = new AtomicBoolean();
        try (Bench bench = new Bench(Events.PLAN, folder, raters -> (coverage, book, asOf) -> {
            if (broken.get()) {
                throw new IllegalStateException("singular");
            }
            return raters.prepare(coverage, book, asOf);
        })) {
            bench.send(List.of(policy("P", "north")));
            bench.pass(REFRESH);
            Map<String, RateTable> good = bench.tables();
            broken.set(true);
            bench.pass(Duration.ofDays(1));
            assertThat(bench.tables()).isEqualTo(good);
            assertThat(bench.status().get("fit/all/north").getFit().getState()).isEqualTo(FitState.FAILED);
            broken.set(false);
            bench.pass(DONOR_REFRESH);
            assertThat(bench.tables().get("all/north").getAsOf()).isEqualTo(LocalDate.of(2024, 12, 31));
        }
    }

    @Test
    void aSlowTerritoryHoldsNoOtherBackAndIsReportedStale() {
        Bench[] running = new Bench[1];
        try (Bench bench = new Bench(Events.PLAN, folder, before(territory -> {
            if (territory.equals("huge")) {
                running[0].elapse(Duration.ofSeconds(1));
            }
        }))) {
            running[0] = bench;
            bench.send(List.of(policy("P", "huge")));
            bench.pass(REFRESH);
            bench.send(List.of(claim("C", 1, "P", "2024-05-01"), policy("Q", "small")));
            bench.pass(REFRESH);
            assertThat(bench.tables()).containsKey("all/small");
            assertThat(bench.slowFits).hasSize(1);

            bench.pass(Duration.ofMinutes(3));
            assertThat(bench.status().get("fit/all/huge").getFit().getState()).isEqualTo(FitState.STALE);
            assertThat(bench.meters.get("ratestream.table.age").gauge().value()).isGreaterThan(180);
            bench.slowFits.remove().run();
            bench.pass(Duration.ZERO);
            assertThat(bench.tables().get("all/huge").getExperience().getClaims())
                    .isEqualTo(1);
            assertThat(bench.status()).doesNotContainKey("fit/all/huge");
            assertThat(bench.meters.get("ratestream.table.age").gauge().value()).isZero();
        }
    }

    /** The real models, with something that happens before each fit. */
    private static UnaryOperator<Raters> before(Consumer<String> action) {
        return raters -> (coverage, book, asOf) -> {
            Rater real = raters.prepare(coverage, book, asOf);
            return new Rater() {
                @Override
                public Set<String> territories() {
                    return real.territories();
                }

                @Override
                public FitResult rate(String territory, Statistics own, Provenance provenance) {
                    action.accept(territory);
                    return real.rate(territory, own, provenance);
                }
            };
        };
    }
}
