package io.ratestream.server.topics;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.WorkFailedException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.LoggerFactory;

/** First contact with a cluster, where the usual mistakes are put into plain words. */
public final class Brokers {
    private static final Duration DEFAULT_PATIENCE = Duration.ofSeconds(10);

    /** How much longer to wait for brokers that are known to be there. */
    private static final Duration BUSY_PATIENCE = Duration.ofSeconds(50);

    private static final int CONNECT_MILLIS = 1_000;

    private Brokers() {}

    /**
     * Checks that the brokers answer within ten seconds, or within {@code default.api.timeout.ms} if that is set. One
     * that accepts a connection may only be busy, and is given a minute in all.
     *
     * @return the cluster's id
     */
    public static String check(Map<String, Object> settings) {
        return check(settings, DEFAULT_PATIENCE);
    }

    /** As {@link #check(Map)}, with another time in place of the ten seconds. */
    public static String check(Map<String, Object> settings, Duration patience) {
        Admin admin = admin(settings);
        boolean listening = false;
        try {
            try {
                return await(admin.describeCluster(question(settings, patience)).clusterId());
            } catch (TimeoutException slow) {
                listening =
                        !settings.containsKey(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG) && isListening(settings);
                if (!listening) {
                    throw slow;
                }
                LoggerFactory.getLogger(Brokers.class)
                        .warn("Kafka at {} is slow to answer; still waiting", address(settings));
                return await(
                        admin.describeCluster(question(settings, BUSY_PATIENCE)).clusterId());
            }
        } catch (AuthenticationException e) {
            throw new WorkFailedException("Kafka at " + address(settings) + " refused the connection: " + reason(e), e);
        } catch (TimeoutException e) {
            if (listening) {
                throw new WorkFailedException(
                        "Kafka at " + address(settings)
                                + " accepts connections but does not answer. It may be overloaded; a secured one needs --kafka-config.",
                        e);
            }
            throw new WorkFailedException(
                    "Kafka at " + address(settings) + " does not answer. Start one with 'ratestream up', or name yours"
                            + " with --bootstrap and --registry; a secured one also needs --kafka-config.",
                    e);
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    /** How to ask whether the brokers answer, with so much patience unless {@code default.api.timeout.ms} is set. */
    public static DescribeClusterOptions question(Map<String, Object> settings, Duration patience) {
        DescribeClusterOptions options = new DescribeClusterOptions();
        if (!settings.containsKey(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG)) {
            options.timeoutMs(Math.toIntExact(patience.toMillis()));
        }
        return options;
    }

    /** Returns an admin client, which the caller closes. */
    public static Admin admin(Map<String, Object> settings) {
        try {
            return Admin.create(new HashMap<>(settings));
        } catch (KafkaException e) {
            throw new BadInputException("cannot use the Kafka settings for " + address(settings) + ": " + reason(e), e);
        }
    }

    /** Waits for an admin call, and throws the Kafka exception that it failed with. */
    public static <T> T await(KafkaFuture<T> future) {
        try {
            return future.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new WorkFailedException("interrupted while waiting for Kafka", e);
        }
    }

    /** Where each partition of these topics ends, as its leader says. */
    public static Map<TopicPartition, Long> ends(Admin admin, Collection<String> topics, IsolationLevel isolation) {
        Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
        await(admin.describeTopics(topics).allTopicNames())
                .forEach((name, topic) -> topic.partitions()
                        .forEach(each -> latest.put(new TopicPartition(name, each.partition()), OffsetSpec.latest())));
        Map<TopicPartition, Long> ends = new HashMap<>();
        await(admin.listOffsets(latest, new ListOffsetsOptions(isolation)).all())
                .forEach((partition, end) -> ends.put(partition, end.offset()));
        return ends;
    }

    private static boolean isListening(Map<String, Object> settings) {
        for (Object server : (List<?>) ConfigDef.parseType(
                AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG,
                settings.get(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG),
                ConfigDef.Type.LIST)) {
            try (Socket socket = new Socket()) {
                socket.connect(
                        new InetSocketAddress(Utils.getHost(server.toString()), Utils.getPort(server.toString())),
                        CONNECT_MILLIS);
                return true;
            } catch (IOException absent) {
                LoggerFactory.getLogger(Brokers.class).debug("Nothing listens at {}: {}", server, absent.toString());
            }
        }
        return false;
    }

    private static String address(Map<String, Object> settings) {
        return String.valueOf(settings.get(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG));
    }

    private static String reason(Throwable failure) {
        Throwable cause = failure.getCause();
        return failure.getMessage() + (cause == null ? "" : ": " + reason(cause));
    }
}
