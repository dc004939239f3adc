package io.ratestream.processor;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.processor.sources.SourceMeters;
import io.ratestream.processor.sources.SourceTopology;
import io.ratestream.schemas.SchemaRegistry;
import io.ratestream.schemas.Topics;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The Streams application of one source topic. It starts once the topic exists, and is started again after any failure,
 * so that a topic that is deleted or forbidden stops neither the other sources nor the service.
 */
final class SourceApplication implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SourceApplication.class);
    private static final Duration BACKOFF = Duration.ofSeconds(5);
    private static final Duration CLOSING = Duration.ofSeconds(10);

    final String topic;
    final SourceMeters meters;

    private final Plan plan;
    private final Topics topics;
    private final ServiceSettings settings;
    private final SchemaRegistry registry;
    private final StateMemory memory;
    private final AbandonedTransactions abandoned;
    private volatile @Nullable KafkaStreams streams;
    private volatile boolean failed;
    private long retryAt = System.nanoTime();
    private boolean toldOfAbsence;
    private boolean closed;
    private boolean stoppedCleanly = true;

    SourceApplication(
            Plan plan,
            String topic,
            ServiceSettings settings,
            SchemaRegistry registry,
            StateMemory memory,
            MeterRegistry registered) {
        this.plan = plan;
        this.topic = topic;
        this.settings = settings;
        this.registry = registry;
        this.memory = memory;
        topics = new Topics(plan.name());
        abandoned = new AbandonedTransactions(topics.sourceGroup(topic));
        meters = new SourceMeters(registered, topic);
        Gauge.builder("ratestream.source.up", () -> isRunning() ? 1 : 0)
                .description("Whether a source topic exists and is being translated")
                .tags("topic", topic)
                .register(registered);
    }

    boolean isRunning() {
        KafkaStreams running = streams;
        return running != null && !failed && running.state().isRunningOrRebalancing();
    }

    /**
     * Starts or stops the application, as need be.
     *
     * @param existing the ids of the cluster's topics, by name
     */
    synchronized void tend(Admin admin, Map<String, Uuid> existing)
            throws ExecutionException, InterruptedException, IOException {
        if (streams != null && (failed || !existing.containsKey(topic))) {
            stop();
            retryAt = System.nanoTime() + BACKOFF.toNanos();
        }
        KafkaStreams running = streams;
        if (running != null) {
            abandoned.look(running.state(), admin);
        }
        if (closed || streams != null || System.nanoTime() - retryAt < 0) {
            return;
        }
        Uuid resent = existing.get(topics.resent(topic));
        if (resent == null) {
            InternalTopics.createResent(admin, topics.resent(topic), settings);
        } else if (existing.containsKey(topic)) {
            StateFolder.claim(settings.stateDir(), topics.sourceGroup(topic), resent.toString());
            start(admin);
        } else if (!toldOfAbsence) {
            toldOfAbsence = true;
            LOG.warn("The source topic {} does not exist, or may not be seen. It is read once it appears", topic);
        }
    }

    private void start(Admin admin) {
        KafkaStreams started = TopicTuning.streams(
                SourceTopology.build(plan, topic, registry, meters),
                StreamsSettings.source(topics.sourceGroup(topic), settings, memory));
        started.setUncaughtExceptionHandler(failure -> {
            LOG.warn("The source {} has stopped, and will be started again", topic, failure);
            failed = true;
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
        started.setStateListener((now, before) -> abandoned.look(now, admin));
        failed = false;
        toldOfAbsence = false;
        streams = started;
        started.start();
        LOG.info("Translating {}", topic);
    }

    /** Waits until all that the topic holds now has reached the event topics. */
    void await(Barrier barrier) throws InterruptedException, TimeoutException {
        barrier.pass(Set.of(topic, topics.resent(topic)), topics.sourceGroup(topic));
        barrier.pass(Set.of(SourceTopology.keysTopic(topics, topic)), topics.sourceGroup(topic));
    }

    private void stop() {
        KafkaStreams running = streams;
        if (running != null) {
            stoppedCleanly &= running.close(StreamsSettings.closing(settings.withInstanceId(null), CLOSING));
        }
        streams = null;
    }

    /** Whether no store can still be open. */
    synchronized boolean hasStoppedCleanly() {
        return stoppedCleanly;
    }

    @Override
    public synchronized void close() {
        closed = true;
        stop();
    }
}
