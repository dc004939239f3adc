package io.ratestream.server.backup;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.actuarial.messages.Feedback;
import io.ratestream.actuarial.messages.Progress;
import io.ratestream.client.Connection;
import io.ratestream.server.stream.Events;
import io.ratestream.server.stream.Rig;
import io.ratestream.server.testing.TestCluster;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupIT {
    @Test
    void eventsBehindAnOpenTransactionAreSaved(@TempDir Path folder) throws Exception {
        Map<String, Object> cluster = TestCluster.get().settings();
        try (Rig rig = new Rig("hidden", folder);
                Producer<byte[], byte[]> stuck = Connection.of(rig.topics.name(), cluster)
                        .producer(Map.of("transactional.id", rig.topics.name()))) {
            stuck.initTransactions();
            stuck.beginTransaction();
            for (int partition = 0;
                    partition < stuck.partitionsFor(rig.topics.claims()).size();
                    partition++) {
                stuck.send(new ProducerRecord<>(rig.topics.claims(), partition, null, new byte[1]))
                        .get();
            }
            rig.send(List.of(Events.claim("acknowledged", 1, "P1", "2024-06-01", 1_000)));
            Feedback abortsWhenAwaited = new Feedback() {
                @Override
                public void note(String message) {
                    assertThat(message).isEqualTo("Waiting for an open transaction on " + rig.topics.claims());
                    stuck.abortTransaction();
                }

                @Override
                public Progress progress(String label, long total) {
                    return Feedback.NONE.progress(label, total);
                }
            };

            assertThat(Backup.write(rig.plan(Events.PLAN), cluster, folder.resolve("backup"), abortsWhenAwaited))
                    .containsEntry(rig.topics.claims(), 1L);
        }
    }
}
