package io.ratestream.processor.accounts;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ratestream.avro.ServiceStatus;
import io.ratestream.avro.Status;
import io.ratestream.processor.stage.Deployment;
import io.ratestream.schemas.AvroDeserializer;
import io.ratestream.schemas.SchemaRegistry;
import io.ratestream.schemas.Stretches;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows the status topic, to tell whether this plan is the one in service and so may write modifiers.
 *
 * <p>Modifiers are too many to pass through the one publisher. So a plan writes them only on fresh word that it is in
 * service, and one that takes over from another application first waits out that word and a transaction.
 */
public final class ServingPlan implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(ServingPlan.class);
    private static final Duration FRESH = Duration.ofSeconds(5);
    private static final Duration HANDOVER = FRESH.plusSeconds(10);
    private static final Duration PAUSE = Duration.ofMillis(500);
    private static final Duration REQUEST = Duration.ofMinutes(1);
    private static final byte[] KEY = "service".getBytes(UTF_8);

    private record Word(ServiceStatus status, long heardAt) {}

    private final Deployment deployment;
    private final Map<String, Object> settings;
    private final AvroDeserializer<Status> statuses;
    private final Map<TopicPartition, Long> read = new HashMap<>();
    private volatile @Nullable Word word;
    private byte @Nullable [] latest;

    public ServingPlan(Deployment deployment, Map<String, Object> readerSettings, SchemaRegistry registry) {
        this.deployment = deployment;
        settings = new HashMap<>(readerSettings);
        // A fetch that waits at the end of the topic delays the next question.
        settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10);
        statuses = new AvroDeserializer<>(Status.class, registry);
    }

    /** When this plan went into service, in epoch milliseconds, if it may write now. */
    OptionalLong since() {
        Word last = word;
        if (last == null || System.nanoTime() - last.heardAt() > FRESH.toNanos()) {
            return OptionalLong.empty();
        }
        ServiceStatus status = last.status();
        boolean handingOver = Instant.now().isBefore(status.getSince().plus(HANDOVER))
                && status.getOthers().stream()
                        .anyMatch(other -> !other.getGeneration().equals(status.getGeneration())
                                || other.getPartitions() != status.getPartitions());
        return !handingOver
                        && status.getApplicationId().equals(deployment.applicationId())
                        && status.getPlan().equals(deployment.plan().digest())
                ? OptionalLong.of(status.getSince().toEpochMilli())
                : OptionalLong.empty();
    }

    /** Runs until interrupted, through any outage. */
    @Override
    public void run() {
        try (var consumer = new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            while (true) {
                try {
                    readToEnd(consumer);
                } catch (RetriableException passing) {
                    LOG.debug("The status cannot be read just now: {}", passing.toString());
                }
                Thread.sleep(PAUSE.toMillis());
            }
        } catch (InterruptedException | InterruptException closing) {
            Thread.currentThread().interrupt();
        }
    }

    private void readToEnd(KafkaConsumer<byte[], byte[]> consumer) {
        List<TopicPartition> partitions =
                Stretches.partitionsOf(consumer, deployment.topics().status(), REQUEST);
        long askedAt = System.nanoTime();
        for (Map.Entry<TopicPartition, Long> end :
                consumer.endOffsets(partitions).entrySet()) {
            long from = read.getOrDefault(end.getKey(), 0L);
            Stretches.read(
                    consumer,
                    end.getKey(),
                    from > end.getValue() ? 0 : from,
                    end.getValue(),
                    position -> REQUEST,
                    record -> {
                        latest = Arrays.equals(record.key(), KEY) ? record.value() : latest;
                        return true;
                    });
            read.put(end.getKey(), end.getValue());
        }
        word = latest == null ? null : new Word(statuses.decode(latest).getService(), askedAt);
    }
}
