package io.ratestream.client;

import io.ratestream.schemas.Stretches;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Reads stretches of one topic's partitions, on the caller's thread. Every failure is a {@link ServiceException}. */
public final class TopicReader implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    /** The committed offsets of a partition, from {@code start} up to but not including {@code end}. */
    public record Span(int partition, long start, long end) {}

    private final Consumer<byte[], byte[]> consumer;
    private final String topic;

    /** The reader owns the consumer. */
    public TopicReader(Consumer<byte[], byte[]> consumer, String topic) {
        this.consumer = consumer;
        this.topic = topic;
    }

    /** Opens any topic, with Kafka's settings as {@link Connection} takes them. It needs no registry. */
    public static TopicReader open(Map<String, ?> settings, String topic) {
        return new TopicReader(Connection.consumer(settings, 10), topic);
    }

    /** What each partition holds now, in order of partition. */
    public List<Span> spans() {
        return attempt(() -> {
            List<TopicPartition> partitions = Stretches.partitionsOf(consumer, topic, PATIENCE);
            if (partitions.isEmpty()) {
                throw new ServiceException(topic + " does not exist; is the service running with this plan?");
            }
            var starts = consumer.beginningOffsets(partitions, PATIENCE);
            var ends = consumer.endOffsets(partitions, PATIENCE);
            return partitions.stream()
                    .map(p -> new Span(
                            p.partition(), Objects.requireNonNull(starts.get(p)), Objects.requireNonNull(ends.get(p))))
                    .toList();
        });
    }

    /** Hands over all that the topic holds now, partition by partition. */
    public void forEach(java.util.function.Consumer<ConsumerRecord<byte[], byte[]>> sink) {
        for (Span span : spans()) {
            read(span, record -> {
                sink.accept(record);
                return true;
            });
        }
    }

    /** Hands over the records of a span in order, for as long as the visitor returns true. */
    public void read(Span span, Predicate<ConsumerRecord<byte[], byte[]>> visitor) {
        Stretches.read(
                consumer,
                new TopicPartition(topic, span.partition()),
                span.start(),
                span.end(),
                new WhileMoving(),
                visitor);
    }

    /** Waits for as long as the reading keeps moving. */
    private final class WhileMoving implements Stretches.Patience<ServiceException> {
        private long reached = -1;
        private long movedAt;

        @Override
        public Duration at(long position) {
            if (position > reached) {
                reached = position;
                movedAt = System.nanoTime();
            } else if (System.nanoTime() - movedAt > PATIENCE.toNanos()) {
                throw new ServiceException("Kafka sent nothing of " + topic + " for " + PATIENCE.toSeconds() + " s");
            }
            return PATIENCE;
        }

        @Override
        public RuntimeException explain(KafkaException failure) {
            return new ServiceException("could not read " + topic, failure);
        }
    }

    public boolean exists() {
        return attempt(() -> !Stretches.partitionsOf(consumer, topic, PATIENCE).isEmpty());
    }

    private <T> T attempt(Supplier<T> request) {
        try {
            return request.get();
        } catch (KafkaException e) {
            throw new ServiceException("could not read " + topic, e);
        }
    }

    @Override
    public void close() {
        consumer.close();
    }
}
