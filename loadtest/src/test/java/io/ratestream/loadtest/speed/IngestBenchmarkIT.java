package io.ratestream.loadtest.speed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratestream.actuarial.statistics.Statistics;
import java.util.List;
import java.util.SortedMap;
import org.junit.jupiter.api.Test;

/** The benchmark's jobs agree on a small book, and a wrong result fails it. Nothing here is timed. */
class IngestBenchmarkIT {
    @Test
    void everyJobGivesTheStatisticsOfFitAndAnyOtherResultIsRefused() throws Exception {
        Workload workload = Workload.of(5_000, 2, "");
        SortedMap<String, Statistics> expected = workload.expected();
        JobOptions options = new JobOptions();
        options.flags.add("-XX:TieredStopAtLevel=1");
        try (Rig rig = new Rig()) {
            Round round = Round.run(rig, workload, expected, List.of(Job.values()), options);
            assertThat(round.outcomes()).containsOnlyKeys(Job.values());

            expected.put(expected.firstKey(), expected.get(expected.lastKey()));
            assertThatThrownBy(() -> Round.run(rig, workload, expected, List.of(Job.RATESTREAM), options))
                    .hasMessageContaining("but should give " + expected.firstKey());
        }
    }
}
