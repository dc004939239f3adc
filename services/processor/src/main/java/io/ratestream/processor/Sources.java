package io.ratestream.processor;

import io.micrometer.core.instrument.MeterRegistry;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.avro.LoadStatus;
import io.ratestream.intake.mapping.Pseudonyms;
import io.ratestream.schemas.FeedMarks;
import io.ratestream.schemas.SchemaRegistry;
import io.ratestream.schemas.Topics;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the translation of a plan's source topics, and marks a load for as long as it is behind, so that no table is
 * published from half of a source. Thread-safe.
 */
final class Sources implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Sources.class);
    private static final Duration LOOK = Duration.ofMillis(500);

    /** A snapshot goes from table to table, with pauses. */
    private static final Duration AFTER_SNAPSHOT = Duration.ofSeconds(3);

    /** How long a new topic's load waits for the plan's other topics, which may be about to appear. */
    private static final Duration FOR_OTHER_TOPICS = Duration.ofSeconds(10);

    private final List<SourceApplication> applications;
    private final ServiceSettings settings;
    private final Duration closeBehind;
    private final Admin admin;
    private final Producer<byte[], byte[]> producer;
    private final FeedMarks marks;
    private final SourceLoads loads;
    private final Supplier<List<LoadStatus>> openLoads;
    private final List<Thread> threads = List.of(
            new Thread(() -> repeat(this::tend), "ratestream-sources"),
            new Thread(() -> repeat(this::follow), "ratestream-sources-load"));
    private volatile Set<String> present = Set.of();
    private volatile boolean closed;

    // In nanoseconds. The load ends with a pass that began after it was last held.
    private boolean loading;
    private long renewedAt;
    private long heldUntil = System.nanoTime();
    private long othersAwaitedUntil = System.nanoTime();

    private interface Step {
        void run() throws InterruptedException, ExecutionException, TimeoutException, IOException;
    }

    Sources(
            Plan plan,
            ServiceSettings settings,
            Admin admin,
            SchemaRegistry registry,
            StateMemory memory,
            MeterRegistry meters,
            Supplier<List<LoadStatus>> openLoads) {
        // Each task makes its own, but a missing secret should stop the start.
        Pseudonyms.of(plan, System.getenv());
        this.settings = settings;
        this.admin = admin;
        closeBehind = StreamsSettings.sourceCloseBehind(settings);
        applications = plan.feeds().byTopic().keySet().stream()
                .map(topic -> new SourceApplication(plan, topic, settings, registry, memory, meters))
                .toList();
        producer = new KafkaProducer<>(
                StreamsSettings.writer(settings), new ByteArraySerializer(), new ByteArraySerializer());
        marks = new FeedMarks(producer, new Topics(plan.name()));
        this.openLoads = openLoads;
        loads = new SourceLoads(
                Objects.requireNonNullElse(
                        settings.instanceId(), UUID.randomUUID().toString()),
                plan.feeds().byTopic().keySet());
    }

    /** Returns once the load is marked, so that no table can come before it. */
    void start() {
        try {
            hold(Duration.ZERO);
        } catch (KafkaException passing) {
            LOG.warn("The sources' load is not marked yet: {}", passing.getMessage());
        }
        for (Thread thread : threads) {
            thread.setDaemon(true);
            thread.start();
        }
    }

    private void repeat(Step step) {
        String told = "";
        while (!closed) {
            try {
                Thread.sleep(LOOK.toMillis());
                step.run();
                told = "";
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                return;
            } catch (TimeoutException stillBehind) {
                LOG.debug("The sources are looked at afresh");
            } catch (ExecutionException | IOException | RuntimeException trouble) {
                if (!closed && !told.equals(trouble.toString())) {
                    told = trouble.toString();
                    LOG.warn("The sources cannot be tended just now: {}", told);
                }
            }
        }
    }

    private void tend() throws InterruptedException, ExecutionException, IOException {
        Map<String, Uuid> existing = topics();
        for (SourceApplication application : applications) {
            if (application.meters.takeSnapshotSeen()) {
                hold(AFTER_SNAPSHOT);
            }
            application.tend(admin, existing);
        }
    }

    /** Lists the cluster's topics, and holds the load if a source is new among them. */
    private Map<String, Uuid> topics() throws InterruptedException, ExecutionException {
        Map<String, Uuid> existing = new HashMap<>();
        admin.listTopics().listings().get().forEach(topic -> existing.put(topic.name(), topic.topicId()));
        Set<String> now = applications.stream()
                .map(application -> application.topic)
                .filter(existing::containsKey)
                .collect(Collectors.toUnmodifiableSet());
        synchronized (this) {
            if (!present.containsAll(now)) {
                hold(Duration.ZERO);
                othersAwaitedUntil = System.nanoTime() + FOR_OTHER_TOPICS.toNanos();
            }
            present = now;
        }
        return existing;
    }

    /** Passes the sources again and again, until the barrier's time is up. */
    private void follow() throws InterruptedException, TimeoutException, ExecutionException {
        long[] began = {System.nanoTime()};
        Runnable guard = () -> {
            if (closed) {
                throw new CancellationException();
            }
            if (System.nanoTime() - began[0] > closeBehind.toNanos()) {
                hold(Duration.ZERO);
            }
        };
        topics();
        try (Barrier barrier = new Barrier(admin, StreamsSettings.reader(settings), SourceLoads.TIMEOUT, guard)) {
            while (!closed) {
                began[0] = System.nanoTime();
                pass(barrier);
                release(began[0]);
                // After a long pass the tables wait for a short one, so that follows at once.
                TimeUnit.NANOSECONDS.sleep(System.nanoTime() - began[0] > closeBehind.toNanos() ? 0 : LOOK.toNanos());
            }
        }
    }

    private void pass(Barrier barrier) throws InterruptedException, TimeoutException {
        for (SourceApplication application : applications) {
            if (present.contains(application.topic)) {
                application.await(barrier);
            }
        }
    }

    /** Waits until all that the source topics hold now is in the event topics. */
    void await(Barrier barrier) throws InterruptedException, TimeoutException {
        barrier.until(() -> {
            try {
                topics();
                return true;
            } catch (ExecutionException passing) {
                return false;
            }
        });
        pass(barrier);
    }

    synchronized boolean isLoading() {
        return loading;
    }

    private synchronized void hold(Duration longer) {
        long now = System.nanoTime();
        heldUntil = now + Math.max(heldUntil - now, longer.toNanos());
        mark(now);
    }

    private void mark(long now) {
        if (!closed && (!loading || now - renewedAt > SourceLoads.RENEWAL.toNanos())) {
            marks.beginLoad(loads.own, SourceLoads.TIMEOUT);
            loading = true;
            renewedAt = now;
        }
    }

    private synchronized void release(long passBegan) {
        boolean awaitsOthers = present.size() < applications.size() && passBegan - othersAwaitedUntil < 0;
        if (passBegan - heldUntil > 0 && !awaitsOthers) {
            loads.abandoned(openLoads.get(), Instant.now()).forEach(marks::endLoad);
            if (loading) {
                marks.endLoad(loads.own);
                loading = false;
            }
        } else if (loading) {
            mark(System.nanoTime());
        }
    }

    /** Whether no store can still be open. */
    boolean hasStoppedCleanly() {
        return applications.stream().allMatch(SourceApplication::hasStoppedCleanly);
    }

    /** A load is ended too. If the sources are still behind, another instance, or this one at its start, marks its own. */
    @Override
    public void close() {
        closed = true;
        applications.forEach(SourceApplication::close);

        try {
            if (isLoading()) {
                marks.endLoad(loads.own);
            }
        } catch (KafkaException unreachable) {
            LOG.warn("The load {} is left to time out: {}", loads.own, unreachable.getMessage());
        }
        producer.close(Duration.ZERO);
    }
}
