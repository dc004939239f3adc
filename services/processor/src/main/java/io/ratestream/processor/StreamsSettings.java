package io.ratestream.processor;

import static org.apache.kafka.streams.StreamsConfig.topicPrefix;

import io.ratestream.processor.stage.CommitPace;
import io.ratestream.processor.stage.Deployment;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.StreamsConfig;

/** The settings of the Streams applications, and of the clients beside them. */
final class StreamsSettings {
    /** No internal record should come near this. It is room for the rare single entry that cannot be split. */
    static final int LARGEST_INTERNAL_RECORD = 8 << 20;

    /** Settings that the service's guarantees rest on, with the one value that each may be given. */
    private static final Map<String, String> FIXED = Map.of(
            StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2,
            ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed",
            ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");

    /**
     * With a standby, taking over costs less than waiting. This is the least that brokers allow by default, and a dozen
     * heartbeats. Without one the stores must be restored, so an instance is given time to come back.
     */
    private static final int SESSION_WITH_STANDBY_MILLIS = 6_000;

    private static final int SESSION_MILLIS = 20_000;
    private static final int SOURCE_SESSION_MILLIS = 10_000;

    private static final long SOURCE_COMMIT_MILLIS = 150;

    private StreamsSettings() {}

    static void refuseUnsafe(Map<String, Object> kafka) {
        kafka.forEach((key, value) -> {
            String name = key.replaceFirst("^((main|restore|global)\\.)?consumer\\.", "");
            String only = FIXED.get(name);
            if (only != null && !only.equals(value.toString())) {
                throw new IllegalArgumentException(
                        key + " must be " + only + ", or events could be lost or counted twice");
            }
            if (name.equals(StreamsConfig.APPLICATION_ID_CONFIG)) {
                throw new IllegalArgumentException(
                        "application.id cannot be set: it comes from the plan's name and generation");
            }
        });
    }

    static StreamsConfig generation(Deployment deployment, ServiceSettings settings, StateMemory memory) {
        Map<String, Object> all = defaults(settings);
        all.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, settings.threads());
        all.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, CommitPace.LONGEST.toMillis());
        // Partitions added to an event topic are read once the group's leader has heard of them.
        all.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.METADATA_MAX_AGE_CONFIG), 10_000);
        all.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
        all.putAll(settings.kafka());
        return finish(all, deployment.applicationId(), settings, memory);
    }

    /** It does not compress: tables are mostly doubles, and not every consumer's client has every codec. */
    static StreamsConfig publisher(Deployment deployment, ServiceSettings settings, StateMemory memory) {
        Map<String, Object> all = defaults(settings);
        all.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 100);
        all.putAll(settings.kafka());
        all.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, 1);
        return finish(all, deployment.publisherId(), settings, memory);
    }

    /**
     * Its members are not static. One that returns under its id gets its old partitions without a rebalance, so those that
     * the topic's owner had added meanwhile would stay unread.
     */
    static StreamsConfig source(String applicationId, ServiceSettings settings, StateMemory memory) {
        Map<String, Object> all = defaults(settings);
        all.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, Math.min(SOURCE_SESSION_MILLIS, session(settings)));
        all.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, settings.threads());
        all.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, SOURCE_COMMIT_MILLIS);
        all.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.METADATA_MAX_AGE_CONFIG), 10_000);
        all.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
        all.putAll(settings.kafka());
        return finish(all, applicationId, settings.withInstanceId(null), memory);
    }

    /**
     * A source is behind when its records take longer than this to become events. They wait for two commits even when it is
     * not, so a fixed limit would hold the tables for ever where commits are set further apart.
     */
    static Duration sourceCloseBehind(ServiceSettings settings) {
        Object given = settings.kafka().getOrDefault(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, SOURCE_COMMIT_MILLIS);
        long commit = (Long) ConfigDef.parseType(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, given, ConfigDef.Type.LONG);
        return Duration.ofMillis(Math.max(1_500, 5 * commit));
    }

    /** An instance with an id keeps its partitions for the session timeout, in case it returns. */
    static CloseOptions closing(ServiceSettings settings, Duration limit) {
        return CloseOptions.timeout(limit)
                .withGroupMembershipOperation(
                        settings.instanceId() == null
                                ? CloseOptions.GroupMembershipOperation.LEAVE_GROUP
                                : CloseOptions.GroupMembershipOperation.REMAIN_IN_GROUP);
    }

    private static int session(ServiceSettings settings) {
        return settings.standbys() > 0 ? SESSION_WITH_STANDBY_MILLIS : SESSION_MILLIS;
    }

    private static Map<String, Object> defaults(ServiceSettings settings) {
        Map<String, Object> all = new HashMap<>();
        all.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, settings.standbys());
        all.put(StreamsConfig.POLL_MS_CONFIG, 50);
        // The order of events never matters, so a task need not wait for its other input.
        all.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
        // The default from Kafka 5 on, and until then each start warns without it. The handler fails either way.
        all.put("processing.exception.handler.global.enabled", true);
        all.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 0);
        all.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, 60_000);
        all.put(StreamsConfig.MAX_WARMUP_REPLICAS_CONFIG, 8);
        all.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, StateMemory.Setter.class);
        all.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, session(settings));
        all.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, settings.standbys() > 0 ? 500 : 1_000);
        // A fetch that is waiting for the quiet partitions delays the next one for the busy partitions.
        all.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100);
        // All that one fetch brings can fall into one transaction, which must end within its timeout. A limit on
        // records would not do, since an internal one holds a thousand events.
        all.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.FETCH_MAX_BYTES_CONFIG), 2 << 20);
        all.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG), 256 << 10);
        all.put(ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10);
        all.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, LARGEST_INTERNAL_RECORD);
        all.put(topicPrefix(TopicConfig.MAX_MESSAGE_BYTES_CONFIG), Integer.toString(LARGEST_INTERNAL_RECORD));
        // A changelog is restored in full, so its uncompacted head is kept short.
        all.put(topicPrefix(TopicConfig.SEGMENT_BYTES_CONFIG), Integer.toString(64 << 20));
        return all;
    }

    private static StreamsConfig finish(
            Map<String, Object> all, String applicationId, ServiceSettings settings, StateMemory memory) {
        all.remove(ConsumerConfig.GROUP_ID_CONFIG);
        all.remove(ConsumerConfig.ISOLATION_LEVEL_CONFIG);
        all.put(StreamsConfig.CLIENT_ID_CONFIG, clientId(applicationId, settings));
        all.put(StreamsConfig.APPLICATION_ID_CONFIG, applicationId);
        all.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        all.put(StreamsConfig.STATE_DIR_CONFIG, settings.stateDir().toString());
        all.put(StateMemory.SETTING, memory);
        if (settings.instanceId() != null) {
            all.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG), settings.instanceId());
        }
        return new StreamsConfig(all);
    }

    private static String clientId(String applicationId, ServiceSettings settings) {
        Object given = settings.kafka().get(StreamsConfig.CLIENT_ID_CONFIG);
        String instance = settings.instanceId() != null
                ? settings.instanceId()
                : UUID.randomUUID().toString();
        return (given == null ? "" : given + "-") + applicationId + "-" + instance;
    }

    static Map<String, Object> admin(ServiceSettings settings) {
        return client(settings, StreamsConfig.ADMIN_CLIENT_PREFIX);
    }

    /** For a producer outside any transaction, which gives up soon. */
    static Map<String, Object> writer(ServiceSettings settings) {
        Map<String, Object> writer = client(settings, StreamsConfig.PRODUCER_PREFIX);
        writer.putAll(Map.of(
                ProducerConfig.MAX_BLOCK_MS_CONFIG,
                15_000,
                ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG,
                10_000,
                ProducerConfig.LINGER_MS_CONFIG,
                0,
                ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
                15_000));
        return writer;
    }

    /** For a consumer outside any group, which reads only what is committed. */
    static Map<String, Object> reader(ServiceSettings settings) {
        Map<String, Object> reader = client(settings, StreamsConfig.CONSUMER_PREFIX);
        reader.keySet().removeAll(Set.of(ConsumerConfig.GROUP_ID_CONFIG, ConsumerConfig.GROUP_INSTANCE_ID_CONFIG));
        reader.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        reader.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        reader.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        reader.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        return reader;
    }

    /** All settings, since a login module or provider may read its own, with this client's prefixed ones on top. */
    private static Map<String, Object> client(ServiceSettings settings, String prefix) {
        Map<String, Object> client = new HashMap<>(settings.kafka());
        settings.kafka().forEach((key, value) -> {
            if (key.startsWith(prefix)) {
                client.put(key.substring(prefix.length()), value);
            }
        });
        return client;
    }
}
