package io.ratestream.processor;

import static io.ratestream.processor.Events.claim;
import static io.ratestream.processor.Events.policy;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.ledger.Ledger;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.statistics.StatisticsKey;
import io.ratestream.avro.FeedStatus;
import io.ratestream.avro.FeedsStatus;
import io.ratestream.avro.RateTable;
import io.ratestream.avro.TableOffsets;
import io.ratestream.processor.cut.Feed;
import io.ratestream.processor.cut.Marks;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No table comes from exposure whose claims are still on their way. */
class CompleteExperienceTest {
    private static final Duration LONG = Duration.ofSeconds(90);

    @TempDir
    Path folder;

    @Test
    void theLastTableIsKeptThroughUnreadClaimsAndALoadAndWarnsOnceALoadTimesOut() {
        try (Bench bench = new Bench(Events.PLAN, folder)) {
            bench.send(List.of(policy("P", "north"), claim("C", 1, "P", "2024-05-01")));
            bench.pass(LONG);
            RateTable first = bench.tables().get("all/north");
            assertThat(first.getOffsets())
                    .isEqualTo(new TableOffsets(List.of(1L), List.of(1L), List.of(1L), List.of(1L)));

            bench.unreadClaims = 1;
            bench.send(List.of(policy("Q", "north")));
            bench.pass(LONG);
            IntStream.range(0, 7).forEach(unused -> bench.pass(Duration.ZERO));
            assertThat(bench.tables()).containsExactly(Map.entry("all/north", first));
            assertThat(feeds(bench).getClaims()).isEqualTo(new FeedStatus(1L, 2L));
            assertThat(feeds(bench).getWaitingFor()).contains("every partition");

            bench.unreadClaims = 0;
            bench.send(List.of(claim("D", 1, "Q", "2024-05-01")));
            bench.pass(LONG);
            RateTable second = bench.tables().get("all/north");
            assertThat(second.getVersion()).isEqualTo(2);
            assertThat(second.getExperience().getClaims()).isEqualTo(2);
            assertThat(feeds(bench).getWaitingFor()).isNull();

            bench.marks = new Marks(1, true, false, Map.of());
            bench.send(List.of(policy("R", "north"), policy("S", "south")));
            bench.pass(LONG);
            assertThat(bench.tables()).containsExactly(Map.entry("all/north", second));

            bench.marks = new Marks(1, false, true, Map.of());
            bench.pass(Duration.ofSeconds(5));
            assertThat(bench.tables().values()).hasSize(2).allSatisfy(table -> {
                assertThat(table.getNotes().get(0)).contains("timed out");
                assertThat(table.getOffsets().getBookExposures())
                        .as("the book is read first")
                        .containsExactly(4L);
            });

            bench.marks = new Marks(2, false, false, Map.of());
            bench.pass(Duration.ofSeconds(5));
            assertThat(bench.tables().values())
                    .allSatisfy(table -> assertThat(table.getNotes()).noneMatch(note -> note.contains("timed out")));
        }
    }

    @Test
    void whileManyTerritoriesChangeATableHasAllThatItsOffsetsCoverBeforeTheOtherInstancesDo() {
        try (Bench bench = new Bench(Events.PLAN.replace("refresh: 5s", "refresh: 1ms"), folder)) {
            int territories = 10;
            Ledger ledger = new Ledger(bench.plan);
            Map<Long, String> digests = new HashMap<>();
            int ahead = 0;
            for (int round = 1; round <= 6; round++) {
                for (int territory = 0; territory < territories; territory++) {
                    ExposureEvent policy = policy(round + "-" + territory, "t" + territory);
                    ledger.add(policy);
                    bench.send(List.of(policy));
                }
                digests.put(
                        (long) round * territories,
                        ledger.statistics(Plan.ALL).get("t0").digest());
                if (round == 1) {
                    bench.pass(LONG);
                }
                bench.pulse();
                RateTable table = bench.tables().get("all/t0");
                long covered = table.getOffsets().getExposures().get(0);
                assertThat(table.getDigests().getStatistics()).isEqualTo(digests.get(covered));
                ahead += covered > bench.mirror.cut().orElseThrow().size(Feed.EXPOSURES) ? 1 : 0;
            }
            assertThat(ahead).isPositive();

            bench.pass(LONG);
            assertThat(bench.mirror.readAtCut().orElseThrow().book().get(new StatisticsKey(Plan.ALL, "t0")))
                    .isEqualTo(ledger.statistics(Plan.ALL).get("t0"));
        }
    }

    private static FeedsStatus feeds(Bench bench) {
        return bench.status().get("feeds/" + bench.deployment.generation()).getFeeds();
    }
}
