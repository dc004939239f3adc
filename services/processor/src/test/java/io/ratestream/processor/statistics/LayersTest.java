package io.ratestream.processor.statistics;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.actuarial.statistics.Cell;
import io.ratestream.actuarial.statistics.Entry;
import io.ratestream.actuarial.statistics.Statistics;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LayersTest {
    @Property(tries = 50, seed = "11")
    void layersSumToTheChangesAndStayFew(@ForAll long seed) {
        Random random = new Random(seed);
        Layers layers = Layers.NONE;
        Statistics total = Statistics.EMPTY;
        for (int step = 0; step < 60; step++) {
            Statistics change = change(random, 1 << random.nextInt(9));
            layers = layers.plus(change);
            total = total.plus(change);
            assertThat(layers.layers()).hasSizeLessThan(8);
        }
        assertThat(layers.sum()).isEqualTo(total);
        assertThat(layers.plus(Statistics.EMPTY.minus(total)).sum()).isEqualTo(Statistics.EMPTY);
    }

    @Test
    void smallChangesLeaveALargeBaseUnwritten() {
        Random random = new Random(3);
        Layers layers = Layers.NONE.plus(change(random, 200_000));
        List<String> base = layers.manifest().get(0);
        assertThat(layers.layers().get(0))
                .hasSizeGreaterThan(1)
                .allMatch(chunk -> chunk.sizeInBytes() <= Layers.CHUNK_BYTES);
        for (int step = 0; step < 1_000; step++) {
            layers = layers.plus(change(random, 2));
        }
        assertThat(layers.manifest().get(0)).isEqualTo(base);
    }

    private static Statistics change(Random random, int entries) {
        Statistics.Builder change = new Statistics.Builder();
        for (int i = 0; i < entries; i++) {
            change.add(
                    new Entry.InForce(Cell.of(random.nextInt(500)), 19_000 + random.nextInt(2_000)),
                    random.nextInt(5) - 2);
        }
        return change.build();
    }
}
