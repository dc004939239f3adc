package io.ratestream.processor.rating;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.actuarial.statistics.Cell;
import io.ratestream.actuarial.statistics.Entry;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.statistics.StatisticsKey;
import io.ratestream.processor.stage.Message;
import io.ratestream.processor.stage.OpenTask;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PendingChangesTest {
    @Test
    void everyChangeIsDrainedOnceHoweverOftenTheTaskIsReopened(@TempDir Path folder) {
        OpenTask.lend(folder, task -> {
            Random random = new Random(1);
            Map<StatisticsKey, Statistics> given = new HashMap<>();
            Map<StatisticsKey, Statistics> drained = new HashMap<>();
            PendingChanges pending = new PendingChanges(task);
            for (int step = 0; step < 2_000; step++) {
                StatisticsKey key = new StatisticsKey("all", "t" + random.nextInt(12));
                Statistics change = Statistics.of(new Entry.InForce(Cell.of(), random.nextInt(50)), 1);
                given.merge(key, change, Statistics::plus);
                pending.add(new Message.OfChange(key, change));
                if (random.nextInt(60) == 0) {
                    pending.drain().forEach((own, sum) -> drained.merge(own, sum, Statistics::plus));
                }
                if (random.nextInt(3) == 0) {
                    pending.store();
                    pending = random.nextBoolean() ? new PendingChanges(task) : pending;
                }
            }
            pending.drain().forEach((own, sum) -> drained.merge(own, sum, Statistics::plus));

            assertThat(drained).isEqualTo(given);
            assertThat(new PendingChanges(task).drain()).isEmpty();
        });
    }
}
