package io.ratestream.schemas;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Reads a stretch of one partition with a consumer that is in no group. The client and the processor both read by it. */
public final class Stretches {
    private static final Duration POLL = Duration.ofMillis(10);

    /** Decides how long a reading goes on. */
    public interface Patience<E extends Exception> {
        /**
         * Is asked before each request, and throws to give up.
         *
         * @param position the offset that the reading has reached
         * @return how long the request may take
         */
        Duration at(long position) throws E;

        /** What to throw for a failure of the consumer, as opposed to one of the visitor. */
        default RuntimeException explain(KafkaException failure) {
            return failure;
        }
    }

    private Stretches() {}

    /** A topic's partitions in order; none if it does not exist. */
    public static List<TopicPartition> partitionsOf(Consumer<?, ?> consumer, String topic, Duration timeout) {
        return consumer.partitionsFor(topic, timeout).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .sorted(Comparator.comparingInt(TopicPartition::partition))
                .toList();
    }

    /**
     * Hands over the records from one offset up to but not including another, for as long as the visitor returns true.
     * It goes by the consumer's position, since the last offsets may be markers, aborted or compacted away.
     *
     * @return whether the visitor took every record
     */
    public static <E extends Exception> boolean read(
            Consumer<byte[], byte[]> consumer,
            TopicPartition partition,
            long from,
            long end,
            Patience<E> patience,
            Predicate<ConsumerRecord<byte[], byte[]>> visitor)
            throws E {
        if (from >= end) {
            return true;
        }
        consumer.assign(List.of(partition));
        consumer.seek(partition, from);
        for (long position = from; position < end; ) {
            Duration timeout = patience.at(position);
            ConsumerRecords<byte[], byte[]> records;
            try {
                records = consumer.poll(POLL);
                position = consumer.position(partition, timeout);
            } catch (KafkaException failure) {
                throw patience.explain(failure);
            }
            for (ConsumerRecord<byte[], byte[]> record : records) {
                if (record.offset() < end && !visitor.test(record)) {
                    return false;
                }
            }
        }
        return true;
    }
}
