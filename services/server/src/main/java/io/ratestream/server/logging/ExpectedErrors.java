package io.ratestream.server.logging;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.spi.FilterReply;

/**
 * After a crash, Kafka Streams rebuilds its stores as designed, and logs an error that calls them corrupted. That would
 * send an operator looking for a fault, so it is dropped; Streams' warning of the same event stays. So is its advice to
 * enable a handler that is enabled, which comes from placeholder settings inside its topology builder. So is the embedded
 * broker's refusal of a batch that has overtaken the first one to a new partition, which the producer sends again. So is a
 * producer's note that it retries a batch because replicated brokers are still finishing its last transaction.
 */
final class ExpectedErrors extends Filter<ILoggingEvent> {
    private static final String TASK_MANAGER = "org.apache.kafka.streams.processor.internals.TaskManager";
    private static final String REPLICA_MANAGER = "kafka.server.ReplicaManager";
    private static final String SENDER = "org.apache.kafka.clients.producer.internals.Sender";
    private static final String CONFIG = "org.apache.kafka.streams.StreamsConfig";

    @Override
    public FilterReply decide(ILoggingEvent event) {
        boolean expected = event.getLevel().equals(Level.ERROR)
                && event.getLoggerName().equals(TASK_MANAGER)
                && event.getFormattedMessage().contains("TaskCorruptedException");
        boolean needless = event.getLoggerName().equals(CONFIG)
                && event.getFormattedMessage().startsWith("Processing exception handler is not enabled");
        boolean overtaken = event.getLoggerName().equals(REPLICA_MANAGER)
                && event.getThrowableProxy() != null
                && String.valueOf(event.getThrowableProxy().getMessage())
                        .contains("Expected sequence 0 for transactions v2");
        boolean early = event.getLevel().equals(Level.WARN)
                && event.getLoggerName().equals(SENDER)
                && event.getFormattedMessage().contains("attempts left). Error: CONCURRENT_TRANSACTIONS");
        return expected || needless || overtaken || early ? FilterReply.DENY : FilterReply.NEUTRAL;
    }
}
