package io.ratestream.loadtest.speed;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** Starts every job's clock at the same point: when its consumer first returns an event, or a source's record. Kafka creates it by name. */
public final class FirstRecord implements ConsumerInterceptor<byte[], byte[]> {
    private static volatile CompletableFuture<Long> first = new CompletableFuture<>();

    public FirstRecord() {}

    static void forget() {
        first = new CompletableFuture<>();
    }

    static double secondsUntil(long nanos) {
        return (nanos - first.join()) / 1e9;
    }

    @Override
    public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
        if (!first.isDone()
                && records.partitions().stream()
                        .anyMatch(from -> from.topic().matches(".*(\\.exposures|\\.claims|-policies|-losses)"))) {
            first.complete(System.nanoTime());
        }
        return records;
    }

    @Override
    public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
}
