package io.ratestream.server.topics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ratestream.server.embedded.EmbeddedBroker;
import io.ratestream.server.embedded.Ports;
import io.ratestream.server.stream.Rig;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrokerDownIT {
    private final String clusterId = Uuid.randomUuid().toString();
    private final String controller = Ports.LOOPBACK + ":" + Ports.free();

    @TempDir
    Path folder;

    @Test
    void topicsGetThreeReplicasWhileOneOfThreeBrokersIsDown() {
        try (EmbeddedBroker first = start(1);
                EmbeddedBroker second = start(2)) {
            start(3).close();
            Map<String, Object> cluster = Map.of("bootstrap.servers", first.bootstrap() + "," + second.bootstrap());
            try (Admin admin = Brokers.admin(cluster)) {
                await().atMost(Rig.PATIENCE)
                        .until(() -> admin.describeCluster().nodes().get().size() == 2);

                assertThat(TopicSetup.ensure(cluster, Map.of("events", TopicRole.RECORD), 2))
                        .isEqualTo((short) 3);
                assertThat(Brokers.await(admin.describeTopics(Set.of("events")).allTopicNames())
                                .get("events")
                                .partitions())
                        .allMatch(partition -> partition.replicas().size() == 3);
            }
        }
    }

    /** The first node is the only controller. */
    private EmbeddedBroker start(int node) {
        int port = Ports.free();
        Map<String, String> settings = new HashMap<>(Map.of(
                "node.id",
                String.valueOf(node),
                "controller.quorum.voters",
                "1@" + controller,
                "broker.session.timeout.ms",
                "9000",
                "process.roles",
                node == 1 ? "broker,controller" : "broker"));
        settings.put(
                "listeners",
                "CLIENT://" + Ports.LOOPBACK + ":" + port + (node == 1 ? ",CONTROLLER://" + controller : ""));
        return EmbeddedBroker.start(folder.resolve("node-" + node), port, settings, clusterId);
    }
}
