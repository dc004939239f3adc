package io.ratestream.processor.stage;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class CommitPaceTest {
    private boolean swamped;
    private final CommitPace pace = new CommitPace(Duration.ofMillis(400), () -> swamped);

    @Test
    void asksOnceAPulseCountedFromTheEndOfTheLastCommit() {
        assertThat(pace.isDue(1_000)).isFalse();
        assertThat(pace.isDue(1_200)).isFalse();
        assertThat(pace.isDue(1_300)).isTrue();
        pace.committing();
        assertThat(pace.isDue(5_000)).isFalse();
        assertThat(pace.isDue(5_300)).isTrue();
    }

    @Test
    void leavesItToStreamsWhileSwamped() {
        pace.isDue(0);
        swamped = true;
        assertThat(pace.isDue(1_000)).isFalse();
        swamped = false;
        assertThat(pace.isDue(1_100)).isTrue();
    }
}
