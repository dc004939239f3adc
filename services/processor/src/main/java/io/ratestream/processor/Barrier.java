package io.ratestream.processor;

import io.ratestream.schemas.Stretches;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * Waits until all that some topics hold now has been consumed. Not thread-safe.
 *
 * <p>A consumer's offset may never reach the end of a transactional topic, whose last offsets are markers or aborted
 * records. So where the offset falls short, the gap is read: it is passed if no committed record lies in it.
 */
final class Barrier implements AutoCloseable {
    private static final Duration PAUSE = Duration.ofMillis(50);

    /** A gap longer than this is taken to hold records without looking, for as long as it keeps shrinking. */
    private static final int SHORT_GAP = 100;

    private static final long STALLED_NANOS = Duration.ofSeconds(2).toNanos();

    private final Admin admin;
    private final Map<String, Object> settings;
    private @Nullable Consumer<byte[], byte[]> gapReader;
    private final long startedAt = System.nanoTime();
    private final Duration limit;
    private final Runnable guard;

    /** @param guard called at every turn, to throw if the wait has become pointless */
    Barrier(Admin admin, Map<String, Object> readerSettings, Duration limit, Runnable guard) {
        this.guard = guard;
        this.admin = admin;
        this.limit = limit;
        settings = new HashMap<>(readerSettings);
        settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10);
        settings.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 16 << 10);
    }

    /** Waits for a consumer group's committed offsets. */
    void pass(Set<String> topics, String group) throws InterruptedException, TimeoutException {
        pass(topics, () -> {
            Map<TopicPartition, Long> committed = committed(group);
            return partition -> committed.getOrDefault(partition, 0L);
        });
    }

    Map<TopicPartition, Long> committed(String group) throws InterruptedException, TimeoutException {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        get(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
                .forEach((partition, committed) -> {
                    if (committed != null) {
                        offsets.put(partition, committed.offset());
                    }
                });
        return offsets;
    }

    /** Where each partition's first open transaction begins, or else its end. */
    Map<TopicPartition, Long> stableEnds(Set<TopicPartition> partitions) throws InterruptedException, TimeoutException {
        Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
        partitions.forEach(partition -> latest.put(partition, OffsetSpec.latest()));
        Map<TopicPartition, Long> ends = new HashMap<>();
        get(admin.listOffsets(latest, new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
                        .all())
                .forEach((partition, end) -> ends.put(partition, end.offset()));
        return ends;
    }

    /** Hands over all that is committed now in those of the topics that exist. */
    void readAll(Set<String> topics, java.util.function.Consumer<ConsumerRecord<byte[], byte[]>> sink)
            throws InterruptedException, TimeoutException {
        until(() -> {
            Set<String> existing = new HashSet<>(get(admin.listTopics().names()));
            existing.retainAll(topics);
            for (Map.Entry<TopicPartition, Long> end : ends(existing).entrySet()) {
                read(end.getKey(), 0, end.getValue(), record -> {
                    sink.accept(record);
                    return true;
                });
            }
            return true;
        });
    }

    /** Waits for any condition, within the same limit. */
    void until(Condition condition) throws InterruptedException, TimeoutException {
        while (true) {
            try {
                if (condition.holds()) {
                    return;
                }
            } catch (RetriableException passing) {
                // A topic that Streams has yet to create, or a broker that is restarting.
            }
            TimeUnit.NANOSECONDS.sleep(Math.min(PAUSE.toNanos(), nanosLeft()));
        }
    }

    interface Condition {
        boolean holds() throws InterruptedException, TimeoutException;
    }

    private interface Positions {
        ToLongFunction<TopicPartition> read() throws InterruptedException, TimeoutException;
    }

    private void pass(Set<String> topics, Positions positions) throws InterruptedException, TimeoutException {
        Map<TopicPartition, Long> ends = new HashMap<>();
        until(() -> {
            ends.putAll(ends(topics));
            return true;
        });
        Map<TopicPartition, Sighting> sightings = new HashMap<>();
        until(() -> {
            ToLongFunction<TopicPartition> position = positions.read();
            for (Map.Entry<TopicPartition, Long> end : Map.copyOf(ends).entrySet()) {
                long from = position.applyAsLong(end.getKey());
                if (from >= end.getValue()
                        || (isWorthReading(sightings, end.getKey(), from, end.getValue())
                                && isEmpty(end.getKey(), from, end.getValue()))) {
                    ends.remove(end.getKey());
                }
            }
            return ends.isEmpty();
        });
    }

    private record Sighting(long position, long at) {}

    private static boolean isWorthReading(
            Map<TopicPartition, Sighting> sightings, TopicPartition partition, long from, long end) {
        long now = System.nanoTime();
        Sighting last = sightings.get(partition);
        boolean moved = last == null || last.position() != from;
        if (last == null || moved || now - last.at() >= STALLED_NANOS) {
            sightings.put(partition, new Sighting(from, now));
            return !moved || end - from <= SHORT_GAP;
        }
        return false;
    }

    private Map<TopicPartition, Long> ends(Set<String> topics) throws InterruptedException, TimeoutException {
        Map<TopicPartition, OffsetSpec> partitions = new HashMap<>();
        for (TopicDescription topic :
                get(admin.describeTopics(topics).allTopicNames()).values()) {
            topic.partitions()
                    .forEach(each ->
                            partitions.put(new TopicPartition(topic.name(), each.partition()), OffsetSpec.latest()));
        }
        Map<TopicPartition, Long> ends = new HashMap<>();
        get(admin.listOffsets(partitions).all()).forEach((partition, end) -> ends.put(partition, end.offset()));
        return ends;
    }

    /** Whether no committed record lies in the gap. */
    boolean isEmpty(TopicPartition partition, long from, long end) throws TimeoutException {
        return read(partition, from, end, record -> false);
    }

    /** Whether the visitor took every committed record in the gap. An open transaction there is waited for. */
    private boolean read(
            TopicPartition partition, long from, long end, Predicate<ConsumerRecord<byte[], byte[]>> visitor)
            throws TimeoutException {
        if (from >= end) {
            return true;
        }
        if (gapReader == null) {
            gapReader = new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        }
        return Stretches.read(gapReader, partition, from, end, position -> Duration.ofNanos(nanosLeft()), visitor);
    }

    private <T> T get(Future<T> answer) throws InterruptedException, TimeoutException {
        try {
            return answer.get(nanosLeft(), TimeUnit.NANOSECONDS);
        } catch (ExecutionException failure) {
            throw failure.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(failure);
        }
    }

    private long nanosLeft() throws TimeoutException {
        guard.run();
        long left = limit.toNanos() - (System.nanoTime() - startedAt);
        if (left <= 0) {
            throw new TimeoutException("The service did not catch up within " + limit.toSeconds() + " s");
        }
        return left;
    }

    @Override
    public void close() {
        if (gapReader != null) {
            gapReader.close();
        }
    }
}
