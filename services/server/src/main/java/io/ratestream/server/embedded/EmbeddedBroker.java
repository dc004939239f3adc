package io.ratestream.server.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ratestream.actuarial.messages.WorkFailedException;
import io.ratestream.server.storage.DiskSpace;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.Feature;
import org.apache.kafka.server.common.MetadataVersion;
import org.slf4j.LoggerFactory;

/** A single Kafka node, both broker and KRaft controller, that listens on loopback. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final int NODE = 1;
    private static final String CONTROLLER = "CONTROLLER";

    private static final Map<String, String> ONE_NODE = Map.of(
            "process.roles", "broker,controller",
            "offsets.topic.replication.factor", "1",
            "offsets.topic.num.partitions", "1",
            "transaction.state.log.replication.factor", "1",
            "transaction.state.log.min.isr", "1",
            "transaction.state.log.num.partitions", "1",
            "share.coordinator.state.topic.replication.factor", "1",
            "share.coordinator.state.topic.min.isr", "1");

    /** With no replica to fall back on, logs are flushed each second. No topic appears with settings nobody chose. */
    private static final Map<String, String> KEEP_EVERYTHING = Map.of(
            "log.retention.ms", "-1",
            "log.flush.interval.ms", "1000",
            "log.flush.scheduler.interval.ms", "1000",
            "auto.create.topics.enable", "false");

    /** After a kill, the old broker's session and its open transactions must lapse before work can go on. */
    private static final Map<String, String> QUICK_RECOVERY = Map.of(
            "broker.session.timeout.ms", "2000",
            "broker.heartbeat.interval.ms", "250",
            "group.initial.rebalance.delay.ms", "0",
            "group.min.session.timeout.ms", "1000",
            "transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");

    private static final Map<String, String> SMALL = Map.of(
            "num.network.threads",
            "2",
            "num.io.threads",
            "4",
            "background.threads",
            "2",
            "log.cleaner.dedupe.buffer.size",
            String.valueOf(16 << 20),
            "log.segment.bytes",
            String.valueOf(256 << 20),
            "log.index.size.max.bytes",
            String.valueOf(1 << 20));

    private final KafkaRaftServer server;
    private final int port;

    private EmbeddedBroker(KafkaRaftServer server, int port) {
        this.server = server;
        this.port = port;
    }

    /** Starts on the logs in a folder, formatting it the first time, and returns once clients can connect. */
    public static EmbeddedBroker start(Path logs, int port) {
        return start(logs, port, Map.of());
    }

    /** As {@link #start(Path, int)} with other broker settings. The clients' listener is named {@code CLIENT}. */
    public static EmbeddedBroker start(Path logs, int port, Map<String, String> overrides) {
        return start(logs, port, overrides, Uuid.randomUuid().toString());
    }

    /** Starts one node of several. They are given the same cluster id, and the overrides name the node and the voters. */
    public static EmbeddedBroker start(Path logs, int port, Map<String, String> overrides, String clusterId) {
        String folder = logs.toAbsolutePath().toString();
        Properties settings = settings(folder, port);
        settings.putAll(overrides);
        if (!Files.exists(logs.resolve("meta.properties"))) {
            format(folder, clusterId, Integer.parseInt(settings.getProperty("node.id")));
        }
        Exit.setHaltProcedure((status, message) -> {
            LoggerFactory.getLogger(EmbeddedBroker.class)
                    .error(
                            "The embedded broker cannot go on: {}",
                            Objects.requireNonNullElse(
                                    DiskSpace.shortage(logs),
                                    message == null ? "it cannot write to " + folder : message));
            Runtime.getRuntime().halt(status);
        });
        KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
        try {
            server.startup();
        } catch (RuntimeException e) {
            server.shutdown();
            throw new WorkFailedException("the embedded broker did not start in " + folder + ": " + e, e);
        }
        return new EmbeddedBroker(server, port);
    }

    /** The value for {@code bootstrap.servers}. */
    public String bootstrap() {
        return Ports.LOOPBACK + ":" + port;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }

    private static Properties settings(String folder, int port) {
        String controller = Ports.LOOPBACK + ":" + Ports.free();
        String client = "CLIENT://" + Ports.LOOPBACK + ":" + port;
        Properties settings = new Properties();
        settings.putAll(ONE_NODE);
        settings.putAll(KEEP_EVERYTHING);
        settings.putAll(QUICK_RECOVERY);
        settings.putAll(SMALL);
        settings.putAll(Map.of(
                "node.id",
                String.valueOf(NODE),
                "log.dirs",
                folder,
                "listeners",
                client + "," + CONTROLLER + "://" + controller,
                "advertised.listeners",
                client,
                "listener.security.protocol.map",
                "CLIENT:PLAINTEXT," + CONTROLLER + ":PLAINTEXT",
                "inter.broker.listener.name",
                "CLIENT",
                "controller.listener.names",
                CONTROLLER,
                "controller.quorum.voters",
                NODE + "@" + controller));
        return settings;
    }

    private static void format(String folder, String clusterId, int node) {
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                    .setSupportedFeatures(Feature.PRODUCTION_FEATURES)
                    .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                    .setClusterId(clusterId)
                    .setNodeId(node)
                    .setControllerListenerName(CONTROLLER)
                    .setMetadataLogDirectory(folder)
                    .addDirectory(folder)
                    .run();
        } catch (Exception e) {
            throw new WorkFailedException("cannot prepare " + folder + " for the embedded broker: " + e, e);
        }
    }
}
