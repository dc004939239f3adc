package io.ratestream.processor;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.avro.LoadStatus;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SourceLoadsTest {
    private static final Instant RENEWED = Instant.parse("2025-01-01T00:00:00Z");

    @Test
    void aKilledInstancesLoadIsEndedSoonOnlyByOneThatFollowsTheSameTopics() {
        SourceLoads survivor = new SourceLoads("a", List.of("policies", "claims"));
        String sameTopics = new SourceLoads("b", List.of("claims", "policies")).own;
        String otherTopics = new SourceLoads("c", List.of("claims")).own;
        List<LoadStatus> open = Stream.of(sameTopics, otherTopics, "sources-nightly", "import")
                .map(id -> new LoadStatus(id, RENEWED.plus(SourceLoads.TIMEOUT), false))
                .toList();

        assertThat(survivor.abandoned(open, RENEWED.plusSeconds(3))).isEmpty();
        assertThat(survivor.abandoned(open, RENEWED.plusSeconds(6))).containsExactly(sameTopics);
        assertThat(survivor.abandoned(open, RENEWED.plusSeconds(121))).containsExactly(sameTopics, otherTopics);
    }

    @Test
    void waitingForItsCommitsNeverPutsASourceBehind() {
        assertThat(closeBehind(Map.of())).hasMillis(1_500);
        assertThat(closeBehind(Map.of("commit.interval.ms", "10"))).hasMillis(1_500);
        assertThat(closeBehind(Map.of("commit.interval.ms", "2000"))).hasSeconds(10);
    }

    private static Duration closeBehind(Map<String, String> kafka) {
        return StreamsSettings.sourceCloseBehind(ServiceSettings.of(kafka, Path.of("state")));
    }
}
