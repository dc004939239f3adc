package io.ratestream.processor;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.CreateTopicsResult;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates topics without the tuning that a cluster refuses. Managed services fix or bound such settings, each in its own
 * way, so the cluster is asked. Settings that keep data safe are never left out.
 */
public final class TopicTuning {
    private static final Logger LOG = LoggerFactory.getLogger(TopicTuning.class);

    private static final Set<String> TUNING = Set.of(
            TopicConfig.SEGMENT_BYTES_CONFIG,
            TopicConfig.SEGMENT_MS_CONFIG,
            TopicConfig.DELETE_RETENTION_MS_CONFIG,
            TopicConfig.COMPRESSION_TYPE_CONFIG,
            TopicConfig.MAX_MESSAGE_BYTES_CONFIG,
            TopicConfig.MAX_DECOMPRESSED_MESSAGE_BYTES_CONFIG);

    private TopicTuning() {}

    /** As {@link Admin#createTopics}, except that it waits for the answers. */
    public static Map<String, KafkaFuture<Void>> create(Admin admin, Collection<NewTopic> topics) {
        Map<String, KafkaFuture<Void>> results =
                new HashMap<>(admin.createTopics(topics).values());
        for (NewTopic topic : topics) {
            if (topic.configs() != null && isRefused(results.get(topic.name()))) {
                results.put(topic.name(), createWithLess(admin, topic));
            }
        }
        return results;
    }

    /** Streams creates topics of its own, with tuning that no setting can take away. */
    static KafkaStreams streams(Topology topology, StreamsConfig settings) {
        return streams(topology, settings, settings.getKafkaClientSupplier()::getConsumer);
    }

    static KafkaStreams streams(
            Topology topology,
            StreamsConfig settings,
            Function<Map<String, Object>, Consumer<byte[], byte[]>> mainConsumer) {
        KafkaClientSupplier usual = settings.getKafkaClientSupplier();
        AbandonedTransactions transactions =
                new AbandonedTransactions(settings.getString(StreamsConfig.APPLICATION_ID_CONFIG));
        return new KafkaStreams(topology, settings, new KafkaClientSupplier() {
            @Override
            public Admin getAdmin(Map<String, Object> config) {
                return lenient(usual.getAdmin(config));
            }

            @Override
            public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
                return usual.getProducer(transactions.named(config));
            }

            @Override
            public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
                return mainConsumer.apply(config);
            }

            @Override
            public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
                return usual.getRestoreConsumer(config);
            }

            @Override
            public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
                return usual.getGlobalConsumer(config);
            }
        });
    }

    private static KafkaFuture<Void> createWithLess(Admin admin, NewTopic topic) {
        Map<String, String> essential = new TreeMap<>(topic.configs());
        essential.keySet().removeAll(TUNING);
        Map<String, String> kept = new TreeMap<>(essential);
        topic.configs().forEach((key, value) -> {
            if (kept.put(key, value) == null && isRefused(send(admin, topic, kept, true))) {
                kept.remove(key);
            }
        });
        KafkaFuture<Void> result = send(admin, topic, kept, false);
        if (isRefused(result) && !kept.equals(essential)) {
            // This cluster does not apply its rules to a trial.
            kept.keySet().removeAll(TUNING);
            result = send(admin, topic, kept, false);
        }
        if (!isRefused(result)) {
            Map<String, String> refused = new TreeMap<>(topic.configs());
            refused.keySet().removeAll(kept.keySet());
            LOG.info(
                    "The cluster refuses {} for {}, which takes the cluster's own values instead",
                    refused,
                    topic.name());
        }
        return result;
    }

    private static KafkaFuture<Void> send(Admin admin, NewTopic topic, Map<String, String> settings, boolean trial) {
        NewTopic changed = new NewTopic(topic.name(), topic.numPartitions(), topic.replicationFactor())
                .configs(Map.copyOf(settings));
        return admin.createTopics(List.of(changed), new CreateTopicsOptions().validateOnly(trial))
                .all();
    }

    private static boolean isRefused(@Nullable KafkaFuture<Void> answer) {
        try {
            Objects.requireNonNull(answer).get();
            return false;
        } catch (ExecutionException failed) {
            Throwable cause = failed.getCause();
            return cause instanceof PolicyViolationException
                    || cause instanceof InvalidRequestException
                    || (cause != null && cause.getClass() == InvalidConfigurationException.class);
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    /** A proxy, since Kafka's own forwarding client does not pass on every call that Streams makes. */
    private static Admin lenient(Admin admin) {
        return (Admin) Proxy.newProxyInstance(
                Admin.class.getClassLoader(), new Class<?>[] {Admin.class}, (proxy, method, args) -> {
                    if (method.getName().equals("createTopics") && args.length == 1) {
                        return new Created(create(
                                admin,
                                ((Collection<?>) args[0])
                                        .stream().map(NewTopic.class::cast).toList()));
                    }
                    try {
                        return method.invoke(admin, args);
                    } catch (InvocationTargetException thrown) {
                        throw Objects.requireNonNull(thrown.getCause());
                    }
                });
    }

    private static final class Created extends CreateTopicsResult {
        private final Map<String, KafkaFuture<Void>> results;

        Created(Map<String, KafkaFuture<Void>> results) {
            super(Map.of());
            this.results = results;
        }

        @Override
        public Map<String, KafkaFuture<Void>> values() {
            return results;
        }

        @Override
        public KafkaFuture<Void> all() {
            return KafkaFuture.allOf(results.values().toArray(new KafkaFuture<?>[0]));
        }
    }
}
