package io.ratestream.api.tables;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SeriesTest {
    @Test
    void aLongLifeIsThinnedEvenlyAndKeepsBothEnds() {
        Series series = new Series();
        for (int version = 1; version <= 10_000; version++) {
            series.add(new Summary(
                    "all", "north", version, null, null, null, "EUR", 0, 0, 0, null, null, null, 0, false, null));
        }
        List<Long> kept =
                series.points(Series.MOST_POINTS).stream().map(Summary::version).toList();
        assertThat(kept).hasSize(Series.MOST_POINTS).startsWith(1L).endsWith(10_000L);
        assertThat(IntStream.range(1, kept.size()).mapToLong(i -> kept.get(i) - kept.get(i - 1)))
                .allSatisfy(gap -> assertThat(gap).isBetween(1L, 2L * 10_000 / Series.MOST_POINTS));
        assertThat(series.points(2)).extracting(Summary::version).containsExactly(1L, 10_000L);
    }
}
