package io.ratestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ratestream.schemas.Stretches;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.WakeupException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows every partition of a compacted topic on a thread of its own, with no consumer group.
 *
 * <p>Records wait in a backlog that keeps the newest for each key, and are decoded as they leave it. Until the first
 * time the end of the topic is reached nothing leaves, so a start does not decode, or announce, the many old versions
 * that compaction has yet to remove. (A large backlog is decoded early, so that it is never held twice.) A record that cannot be decoded because the registry is away stays in the backlog.
 *
 * <p>A missing topic, an absent broker and an absent registry are all waited out. They surface only as the cause given
 * when {@link #awaitCaughtUp} runs out of time; refused credentials surface at once.
 */
public final class TopicFollower<V> implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TopicFollower.class);
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration REQUEST = Duration.ofSeconds(3);
    private static final Duration RETRY = Duration.ofMillis(250);
    private static final Duration PARTITION_CHECK = Duration.ofSeconds(30);

    static final int MOST_UNDECODED_BYTES = 16 << 20;

    /** Receives the newest value of a key, or null when the key was deleted. Called on the follower's thread. */
    @FunctionalInterface
    public interface Sink<V> {
        void accept(String key, @Nullable Stamped<V> value);
    }

    /** A wait for the end of the topic. The follower's thread finds out where that is. */
    private static final class Wait {
        private final CompletableFuture<Boolean> reached = new CompletableFuture<>();
        private @Nullable Map<TopicPartition, Long> ends;
    }

    private final Consumer<byte[], byte[]> consumer;
    private final String topic;
    private final Function<byte[], V> decoder;
    private final Sink<V> sink;
    private final Thread thread;
    private final CountDownLatch closing = new CountDownLatch(1);
    private final Wait first = new Wait();
    private final Queue<Wait> waits = new ConcurrentLinkedQueue<>(List.of(first));
    private final Map<String, ConsumerRecord<byte[], byte[]>> backlog = new LinkedHashMap<>();
    private final Map<String, Optional<Stamped<V>>> decoded = new LinkedHashMap<>();
    private long backlogBytes;
    private volatile String obstacle = "Kafka has not answered";
    private long partitionsCheckedAt;
    private boolean eager;

    private TopicFollower(Consumer<byte[], byte[]> consumer, String topic, Function<byte[], V> decoder, Sink<V> sink) {
        this.consumer = consumer;
        this.topic = topic;
        this.decoder = decoder;
        this.sink = sink;

        thread = new Thread(this::run, "follow-" + topic);
        thread.setDaemon(true);
    }

    /**
     * Starts following, and returns at once. The follower owns the consumer.
     *
     * @param decoder throws {@link SerializationException} for bytes that can never be read, which are logged and
     *     passed over; after any other failure it is tried again
     */
    public static <V> TopicFollower<V> start(
            Consumer<byte[], byte[]> consumer, String topic, Function<byte[], V> decoder, Sink<V> sink) {
        TopicFollower<V> follower = new TopicFollower<>(consumer, topic, decoder, sink);
        follower.thread.start();
        return follower;
    }

    /** Follows undecoded values, and hands them over from the start: for a topic with too many keys to keep a backlog of. */
    static TopicFollower<byte[]> startEager(Consumer<byte[], byte[]> consumer, String topic, Sink<byte[]> sink) {
        TopicFollower<byte[]> follower = new TopicFollower<>(consumer, topic, bytes -> bytes, sink);
        follower.eager = true;
        follower.thread.start();
        return follower;
    }

    /** Whether the end of the topic has been reached at least once. */
    public boolean hasCaughtUp() {
        return first.reached.isDone();
    }

    /**
     * Waits until the sink has been given all that was committed before this call.
     *
     * @throws ServiceException with what stands in the way, if that takes longer than the timeout
     */
    public void awaitCaughtUp(Duration timeout) {
        if (closing.getCount() == 0 || Thread.currentThread() == thread) {
            throw new IllegalStateException("cannot wait for " + topic + " after closing, or from a listener");
        }
        Wait wait = new Wait();
        waits.add(wait);
        try {
            wait.reached.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {

            throw new ServiceException(
                    "could not read " + topic + " to its end in " + timeout.toSeconds() + " s: " + obstacle);
        } catch (ExecutionException e) {
            throw new ServiceException("could not read " + topic, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ServiceException("interrupted while reading " + topic);
        } finally {
            waits.remove(wait);
        }
    }

    private void run() {
        try (consumer) {
            long pause = 0;
            while (!closing.await(pause, TimeUnit.MILLISECONDS)) {
                pause = advance() ? 0 : RETRY.toMillis();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            failWaiters(new KafkaException("the follower was closed"));
        }
    }

    /** One round of reading; false if something stood in the way. */
    private boolean advance() {
        try {
            if (!assignPartitions()) {
                return blockedBy("the topic does not exist; is the service running with this plan?");
            }
            List<Wait> fresh = waits.stream().filter(wait -> wait.ends == null).toList();
            if (!fresh.isEmpty()) {
                Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment(), REQUEST);
                fresh.forEach(wait -> wait.ends = ends);
                obstacle = "it is still being read";
            }
            deliver();
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                if (record.key() != null) {
                    backlogBytes += bytesOf(record) - bytesOf(backlog.put(new String(record.key(), UTF_8), record));
                }
            }
            deliver();
            return true;
        } catch (WakeupException e) {
            return true;
        } catch (org.apache.kafka.common.errors.TimeoutException e) {
            return blockedBy("Kafka has not answered");
        } catch (RuntimeException e) {
            // Not one catch of the two: that compiles to their common superclass, which kafka-clients 3.9 does not give
            // them.
            if (e instanceof AuthenticationException || e instanceof AuthorizationException) {
                failWaiters((KafkaException) e);
            }
            return blockedBy(Objects.toString(e.getMessage(), e.toString()));
        }
    }

    private boolean blockedBy(String cause) {
        if (!cause.equals(obstacle) && hasCaughtUp()) {
            LOG.warn("Cannot follow {} for now: {}", topic, cause);
        }
        obstacle = cause;
        return false;
    }

    private boolean assignPartitions() {
        if (consumer.assignment().isEmpty() || System.nanoTime() - partitionsCheckedAt > PARTITION_CHECK.toNanos()) {
            List<TopicPartition> partitions = Stretches.partitionsOf(consumer, topic, REQUEST);
            if (partitions.size() > consumer.assignment().size()) {
                consumer.assign(partitions);
            }
            partitionsCheckedAt = System.nanoTime();
        }
        return !consumer.assignment().isEmpty();
    }

    private void deliver() {
        List<Wait> reached = waits.stream().filter(this::isReached).toList();
        if (reached.isEmpty() && !hasCaughtUp() && !eager) {
            while (backlogBytes > MOST_UNDECODED_BYTES) {
                decodeOldest();
            }
            return;
        }
        decoded.keySet().removeAll(backlog.keySet());
        handOver();
        while (!backlog.isEmpty()) {
            decodeOldest();
            handOver();
        }
        if (!reached.isEmpty()) {
            first.reached.complete(true);
        }
        waits.removeAll(reached);
        reached.forEach(wait -> wait.reached.complete(true));
    }

    private boolean isReached(Wait wait) {
        return wait.ends != null
                && wait.ends.entrySet().stream()
                        .allMatch(end -> consumer.position(end.getKey(), REQUEST) >= end.getValue());
    }

    private void decodeOldest() {
        String key = backlog.keySet().iterator().next();
        ConsumerRecord<byte[], byte[]> record = Objects.requireNonNull(backlog.get(key));
        try {
            decoded.put(
                    key,
                    Optional.ofNullable(record.value())
                            .map(value ->
                                    new Stamped<>(decoder.apply(value), Instant.ofEpochMilli(record.timestamp()))));
        } catch (SerializationException e) {
            LOG.error("Passing over {}-{} at {}: {}", topic, record.partition(), record.offset(), e.getMessage());
            decoded.remove(key);
        }
        backlogBytes -= bytesOf(backlog.remove(key));
    }

    private static int bytesOf(@Nullable ConsumerRecord<byte[], byte[]> record) {
        return record == null || record.value() == null ? 0 : record.value().length;
    }

    private void handOver() {
        for (var waiting = decoded.entrySet().iterator(); waiting.hasNext(); waiting.remove()) {
            Map.Entry<String, Optional<Stamped<V>>> next = waiting.next();
            try {
                sink.accept(next.getKey(), next.getValue().orElse(null));
            } catch (RuntimeException e) {
                LOG.error("Could not apply {} of {}", Names.quoted(next.getKey()), topic, e);
            }
        }
    }

    private void failWaiters(KafkaException cause) {
        waits.stream().filter(wait -> wait != first).forEach(wait -> wait.reached.completeExceptionally(cause));
    }

    @Override
    public void close() {
        closing.countDown();
        if (thread.isAlive() && Thread.currentThread() != thread) {
            consumer.wakeup();
            try {
                thread.join(REQUEST.toMillis());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
