package io.ratestream.processor.cut;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.processor.stage.Address;
import io.ratestream.processor.stage.Channel;
import io.ratestream.processor.stage.OpenTask;
import io.ratestream.processor.stage.Outbox;
import io.ratestream.processor.stage.Stage;
import io.ratestream.processor.stage.Task;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Seeded senders at different speeds, into an aligner that is now and then reopened from its store. */
class CutAlignerTest {
    private static final int TICKS = 90;
    private static final int SENDERS = 4;

    @TempDir
    Path folder;

    @Test
    void atEachConsistentCutTheWorkerHasHadExactlyItsOffsets() {
        OpenTask.lend(folder, task -> {
            for (int seed = 0; seed < 30; seed++) {
                Trial trial = new Trial(task, seed, 1);
                trial.run(seed % 3 == 0);
                assertThat(trial.consistent).as("seed %d", seed).contains((long) TICKS);
                if (seed % 3 != 0) {
                    assertThat(trial.consistent)
                            .as("none is lost between senders of like speed")
                            .hasSize(TICKS);
                }
            }
        });
    }

    @Test
    void aSenderFarAheadCostsCutsButNoRecordAndBoundedRoom() {
        OpenTask.lend(folder, task -> {
            Trial trial = new Trial(task, 1, CutAligner.MOST_PARKED_BYTES / 8);
            trial.run(true);
            assertThat(trial.consistent).contains((long) TICKS).hasSizeLessThan(TICKS / 2);
        });
    }

    @Test
    void markersThatDisagreeOrLackAPartitionMakeNoConsistentCut() {
        Cut exposures = Cut.of(1, Feed.EXPOSURES, 0, 1, new Cut.Position(5, 0, false), Marks.NONE);
        Function<Cut.Position, Cut> claims = position -> Cut.of(1, Feed.CLAIMS, 0, 1, position, Marks.NONE);
        Cut.Position three = new Cut.Position(3, 0, false);
        assertThat(Cut.merge(List.of(exposures, claims.apply(three))).isConsistent())
                .isTrue();
        assertThat(Cut.merge(List.of(exposures, claims.apply(new Cut.Position(3, 1, false))))
                        .isConsistent())
                .as("one record that the registry refuses holds nothing back")
                .isTrue();
        for (List<Cut> others : List.of(
                List.<Cut>of(),
                List.of(claims.apply(three), claims.apply(new Cut.Position(4, 0, false))),
                List.of(claims.apply(new Cut.Position(3, 1, true))),
                List.of(claims.apply(new Cut.Position(500, 400, false))),
                List.of(Cut.of(2, Feed.CLAIMS, 0, 1, three, Marks.NONE)),
                List.of(Cut.of(1, Feed.CLAIMS, 0, 2, three, Marks.NONE)),
                List.of(Cut.of(1, Feed.CLAIMS, 0, 1, three, new Marks(2, false, false, Map.of()))))) {
            Cut merged = Cut.merge(
                    Stream.concat(Stream.of(exposures), others.stream()).toList());
            assertThat(Cut.decode(merged.encode())).isEqualTo(merged).matches(cut -> !cut.isConsistent());
        }
    }

    private static final class Trial implements Stage.Worker<Address> {
        final Task task;
        final Random random;
        final int batchBytes;
        final long[] applied = new long[SENDERS];
        final Set<Long> consistent = new TreeSet<>();

        Trial(Task task, int seed, int batchBytes) {
            this.task = task;
            this.random = new Random(seed);
            this.batchBytes = batchBytes;
        }

        /** @param backlog whether the first sender sends nothing until the others have finished */
        void run(boolean backlog) {
            long[] given = new long[SENDERS];
            List<Deque<Record<Address, byte[]>>> queues =
                    IntStream.range(0, SENDERS).mapToObj(this::records).toList();
            CutAligner aligner = open();
            while (queues.stream().anyMatch(queue -> !queue.isEmpty())) {
                int sender = random.nextInt(SENDERS);
                boolean waits =
                        backlog && sender == 0 && queues.stream().skip(1).anyMatch(queue -> !queue.isEmpty());
                Record<Address, byte[]> next = waits ? null : queues.get(sender).poll();
                if (next != null) {
                    given[sender] += Markers.of(next) == null ? 1 : 0;
                    aligner.process(next);
                    assertThat((Arrays.stream(given).sum()
                                            - Arrays.stream(applied).sum())
                                    * batchBytes)
                            .isLessThanOrEqualTo(CutAligner.MOST_PARKED_BYTES);
                }
                if (random.nextInt(200) == 0) {
                    aligner.beforeCommit();
                    aligner = open();
                }
            }
            aligner.beforeCommit();
            assertThat(applied).isEqualTo(given);
            assertThat(new Parked(task).senders()).isEmpty();
        }

        private CutAligner open() {
            return new CutAligner(task, 2, Set.of(Channel.SEGMENTS, Channel.CLAIMS), this, cut -> {
                if (cut.isConsistent()) {
                    consistent.add(cut.at());
                    assertThat(Stream.of(Feed.values()).flatMap(feed -> cut.offsets(feed).stream()))
                            .containsExactlyElementsOf(
                                    Arrays.stream(applied).boxed().toList());
                }
            });
        }

        private Deque<Record<Address, byte[]>> records(int sender) {
            Feed feed = sender < 2 ? Feed.EXPOSURES : Feed.CLAIMS;
            Address address = Address.of(feed.channel, Integer.toString(sender % 2));
            Deque<Record<Address, byte[]>> records = new ArrayDeque<>();
            byte[] batch = new byte[batchBytes];
            long offset = 0;
            for (int tick = 1; tick <= TICKS; tick++) {
                for (int left = random.nextInt(3); left > 0; left--, offset++) {
                    records.add(new Record<>(address, batch, 0));
                }
                Cut cut = Cut.of(tick, feed, sender % 2, 2, new Cut.Position(offset, 0, false), Marks.NONE);
                records.add(
                        new Record<>(address, Outbox.emptyBatch(), 0, new RecordHeaders().add("cut", cut.encode())));
            }
            return records;
        }

        @Override
        public void process(Record<Address, byte[]> record) {
            applied[
                    (record.key().channel() == Channel.SEGMENTS ? 0 : 2)
                            + Integer.parseInt(record.key().key())]++;
        }

        @Override
        public void beforeCommit() {}
    }
}
