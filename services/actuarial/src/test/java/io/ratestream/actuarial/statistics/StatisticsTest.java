package io.ratestream.actuarial.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratestream.actuarial.encoding.UnreadableFormat;
import io.ratestream.actuarial.event.ClaimStatus;
import io.ratestream.actuarial.event.Period;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class StatisticsTest {
    @Provide
    Arbitrary<Map<Entry, Long>> weights() {
        return Arbitraries.maps(
                        Arbitraries.randomValue(StatisticsTest::anyEntry),
                        Arbitraries.longs().between(-3, 1L << 50).filter(weight -> weight != 0))
                .ofMaxSize(40);
    }

    @Property(seed = "1", tries = 200)
    void everyEntryReadsBackFromTheStoredBytes(@ForAll("weights") Map<Entry, Long> weights) {
        assertThat(entriesOf(Statistics.decode(of(weights).encode()))).isEqualTo(weights);
    }

    @Property(seed = "2", tries = 200)
    void aSumEqualsAddingEntryByEntry(@ForAll("weights") Map<Entry, Long> a, @ForAll("weights") Map<Entry, Long> b) {
        Map<Entry, Long> both = new HashMap<>(a);
        b.forEach((entry, weight) -> both.merge(entry, weight, Long::sum));

        assertThat(of(a).plus(of(b)).digest()).isEqualTo(of(both).digest());
        assertThat(of(a).plus(of(b)).minus(of(b))).isEqualTo(of(a));
    }

    /** Two letters make keys that share prefixes of every length, or are prefixes of each other. */
    @Property(seed = "4", tries = 2_000)
    void aMergeThatCopiesStretchesWritesTheSameBytesAsOneThatRewritesEachKey(@ForAll long seed) {
        Random random = new Random(seed);
        long[] weights = {1, -1, 2, 300, Long.MAX_VALUE, -Long.MAX_VALUE};
        int sign = random.nextBoolean() ? 1 : -1;
        int oneIn = 2 + random.nextInt(20);
        SortedRun.Writer left = new SortedRun.Writer(0);
        SortedRun.Writer right = new SortedRun.Writer(0);
        SortedRun.Writer both = new SortedRun.Writer(0);
        String stem = "a".repeat(random.nextInt(40));
        Stream.generate(() -> stem + Integer.toBinaryString(1 + random.nextInt(1 << random.nextInt(8))))
                .limit(random.nextInt(120))
                .sorted()
                .map(key -> key.getBytes(StandardCharsets.UTF_8))
                .forEach(key -> {
                    long weight = weights[random.nextInt(weights.length)];
                    boolean onRight = random.nextInt(oneIn) == 0;
                    (onRight ? right : left).add(key, key.length, weight);
                    both.add(key, key.length, onRight ? sign * weight : weight);
                });

        assertThat(SortedRun.merge(left.toBytes(), right.toBytes(), sign)).isEqualTo(both.toBytes());
    }

    @Property(seed = "3", tries = 200)
    void chunksKeepToTheirSizeAndSumToTheWhole(
            @ForAll("weights") Map<Entry, Long> weights, @ForAll @IntRange(min = 100, max = 600) int size) {
        List<Statistics> chunks = of(weights).split(size);

        assertThat(chunks).allSatisfy(chunk -> assertThat(chunk.sizeInBytes()).isBetween(2, size));
        assertThat(Statistics.sum(chunks)).isEqualTo(of(weights));
    }

    @Example
    void moreEntriesThanABuilderHoldsUnpackedStillCancel() {
        Statistics.Builder builder = new Statistics.Builder();
        for (int sign : new int[] {1, -1}) {
            for (int day = 0; day < 70_000; day++) {
                builder.add(new Entry.InForce(Cell.of(1), day), day == 7 ? 1 : sign);
            }
        }
        assertThat(entriesOf(builder.build())).isEqualTo(Map.of(new Entry.InForce(Cell.of(1), 7), 2L));
    }

    @Example
    void damagedOrNewerBytesAreRefused() {
        byte[] whole = of(Map.of(new Entry.InForce(Cell.of(1), 7), 1L)).encode();

        assertThatThrownBy(() -> entriesOf(Statistics.decode(Arrays.copyOf(whole, whole.length - 2))))
                .isInstanceOf(UnreadableFormat.class);
        assertThatThrownBy(() -> Statistics.decode(new byte[] {2})).hasMessageContaining("format 2");
    }

    private static Statistics of(Map<Entry, Long> weights) {
        Statistics.Builder builder = new Statistics.Builder();
        weights.forEach(builder::add);
        return builder.build();
    }

    private static Map<Entry, Long> entriesOf(Statistics statistics) {
        Map<Entry, Long> entries = new HashMap<>();
        statistics.forEach(
                (entry, weight) -> assertThat(entries.put(entry, weight)).isNull());
        return entries;
    }

    private static Entry anyEntry(Random random) {
        Cell cell = Cell.of(random.nextInt(2), 200 * random.nextInt(3) - 200);
        int day = 19_000 + random.nextInt(3);
        int maybeDay = random.nextBoolean() ? day : Days.UNKNOWN;
        Period period = random.nextBoolean() ? Period.parse("2003-Q2") : null;
        Occurrence occurrence = new Occurrence(
                maybeDay,
                random.nextBoolean() ? day + 400 : Days.UNKNOWN,
                random.nextBoolean() ? List.of() : List.of("grêle", "storm"),
                1 + random.nextInt(2));
        Incurred incurred = new Incurred(
                maybeDay,
                List.of(ClaimStatus.values()).get(random.nextInt(3)),
                random.nextBoolean() ? Incurred.UNKNOWN_AMOUNT : random.nextInt(5) * 1_000_000_007L - 1);
        return switch (random.nextInt(5)) {
            case 0 -> new Entry.InForce(cell, day);
            case 1 -> new Entry.Earned(cell, period);
            case 2 -> new Entry.Segments(cell, new Term.Dated(day, day + 365), List.of(occurrence));
            case 3 -> new Entry.Segments(cell, new Term.Amount(500_000_000, period), List.of());
            default -> new Entry.Claims(cell, occurrence, day, day + 1, incurred, List.of(incurred));
        };
    }
}
