package io.ratestream.processor.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SeenKeysTest {
    private final SeenKeys seen = SeenKeys.of(new CountingStore());

    @Test
    void afterMillionsOfKeysItForgetsNoneAndMistakesFewNewOnes() {
        int keys = 4_500_000;
        seenAmong(0, keys);

        assertThat(seenAmong(0, keys)).isEqualTo(keys);
        assertThat(seenAmong(keys, keys + 100_000)).isLessThan(5_000);
    }

    private long seenAmong(int from, int to) {
        return IntStream.range(from, to)
                .filter(policy -> seen.add(("policy" + policy).getBytes(UTF_8)))
                .count();
    }
}
