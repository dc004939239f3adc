package io.ratestream.processor;

import io.micrometer.core.instrument.MeterRegistry;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.statistics.StatisticsKey;
import io.ratestream.avro.AccountModifier;
import io.ratestream.avro.RateTable;
import io.ratestream.avro.RejectedEvent;
import io.ratestream.avro.Status;
import io.ratestream.processor.rating.BookRaters;
import io.ratestream.processor.rating.Raters;
import io.ratestream.processor.stage.Deployment;
import io.ratestream.schemas.SchemaRegistry;
import io.ratestream.schemas.Topics;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One instance of the service. Any number may run on the same topics, with the same plan or with different ones.
 *
 * <p>The public topics must exist. The internal ones are created and the output schemas registered in the background,
 * waiting for a broker or registry that is down; after that no output needs the registry. Thread-safe.
 */
public final class RatingService implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RatingService.class);
    private static final Duration RETRY = Duration.ofSeconds(1);
    private static final Duration NO_LIMIT = Duration.ofDays(3_650);

    /** A plan has caught up when events pass through the whole topology within this time. */
    private static final Duration CLOSE_BEHIND = Duration.ofSeconds(15);

    /** Where an instance stands. */
    public enum State {
        /** Waiting for the brokers or the registry, reading the statistics, or restoring its stores. */
        STARTING,
        RUNNING,
        /** Handing over or taking over partitions. */
        REBALANCING,
        /** Stopped by a cause that retrying would not cure: see {@link #failure}. */
        FAILED,
        STOPPED
    }

    private final Plan plan;
    private final ServiceSettings settings;
    private final SchemaRegistry registry;
    private final Admin admin;
    private final Thread starter;
    private final long startedAt = System.nanoTime();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private volatile @Nullable Applications applications;
    private volatile boolean hasRun;
    private volatile boolean caughtUp;
    private volatile boolean closed;

    private RatingService(
            Plan plan, ServiceSettings settings, MeterRegistry meters, Function<SchemaRegistry, Raters> raters) {
        this.plan = plan;
        this.settings = settings;
        registry = SchemaRegistry.of(settings.kafka());
        admin = Admin.create(StreamsSettings.admin(settings));
        starter = new Thread(() -> run(meters, raters.apply(registry)), "ratestream-start");
        starter.setDaemon(true);
    }

    /** Starts an instance, and returns at once. */
    public static RatingService start(Plan plan, ServiceSettings settings, MeterRegistry meters) {
        return start(plan, settings, meters, registry -> new BookRaters(plan, registry));
    }

    /** As {@link #start(Plan, ServiceSettings, MeterRegistry)}, with other models, such as ones that stall or fail. */
    public static RatingService start(
            Plan plan, ServiceSettings settings, MeterRegistry meters, Function<SchemaRegistry, Raters> raters) {
        RatingService service = new RatingService(plan, settings, meters, raters);
        service.starter.start();
        return service;
    }

    public State state() {
        Applications running = applications;
        if (failure.get() != null) {
            return State.FAILED;
        }
        if (closed) {
            return State.STOPPED;
        }
        if (running != null && running.isRunning()) {
            hasRun = true;
            return State.RUNNING;
        }
        return hasRun ? State.REBALANCING : State.STARTING;
    }

    /** False once only a restart can help. An outage of the brokers or the registry is waited out, and is not that. */
    public boolean isLive() {
        return isRunningOrStarting() && stall().isEmpty();
    }

    /** The topics or threads that have made no progress for too long although the brokers answer, if any. */
    public Optional<String> stall() {
        return Optional.ofNullable(applications).flatMap(Applications::stall);
    }

    private boolean isRunningOrStarting() {
        State state = state();
        return state != State.FAILED && state != State.STOPPED;
    }

    /** Whether it has joined its groups and restored its stores. A later rebalance does not undo that. */
    public boolean isReady() {
        State state = state();
        return state == State.RUNNING || state == State.REBALANCING;
    }

    /** Whether its generation has at some time since the start been close behind the input. */
    public boolean hasCaughtUp() {
        return caughtUp;
    }

    public Optional<Throwable> failure() {
        return Optional.ofNullable(failure.get());
    }

    /**
     * Waits until every event published before the call is in the statistics, and this instance's territories have
     * been refitted, donors included, and handed to the publisher. It waits for an open load, but not for the plan's timers. With one
     * instance whose plan is in service, the tables and the status topic are then final.
     *
     * @throws IllegalStateException if the instance has failed or been closed
     */
    public void awaitSettled(Duration limit) throws InterruptedException, TimeoutException {
        try (Barrier barrier = barrier(limit)) {
            barrier.until(this::isReady);
            Applications running = running();
            // Records that stop waiting for the registry during a pass are behind it, so they need another.
            boolean waited;
            do {
                waited = running.hasRecordsWaiting();
                running.awaitTables(barrier);
            } while (waited || running.hasRecordsWaiting());
        }
    }

    /** The whole book's statistics as this instance has them, once they hold every event published before the call. */
    public Map<StatisticsKey, Statistics> statistics(Duration limit) throws InterruptedException, TimeoutException {
        try (Barrier barrier = barrier(limit)) {
            barrier.until(this::isReady);
            running().awaitStatistics(barrier);
            AtomicReference<Map<StatisticsKey, Statistics>> whole = new AtomicReference<>();
            barrier.until(() -> {
                running().statistics().ifPresent(whole::set);
                return whole.get() != null;
            });
            return Objects.requireNonNull(whole.get());
        }
    }

    /** The whole book's statistics at the last consistent cut, without waiting. Absent before the first. */
    public Optional<Map<StatisticsKey, Statistics>> book() {
        return Optional.ofNullable(applications).flatMap(Applications::bookAtCut);
    }

    private Barrier barrier(Duration limit) {
        return new Barrier(admin, StreamsSettings.reader(settings), limit, () -> {
            if (!isRunningOrStarting()) {
                throw new IllegalStateException("The service has stopped", failure.get());
            }
        });
    }

    private CompletableFuture<?> scan(Set<String> topics, Consumer<ConsumerRecord<byte[], byte[]>> sink) {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        Thread reading = new Thread(
                () -> {
                    try (Barrier barrier = barrier(NO_LIMIT)) {
                        barrier.readAll(topics, sink);
                        done.complete(true);
                    } catch (InterruptedException | TimeoutException | RuntimeException failed) {
                        done.completeExceptionally(failed);
                    }
                },
                "ratestream-history");
        reading.setDaemon(true);
        reading.start();
        return done;
    }

    private Applications running() {
        return Objects.requireNonNull(applications);
    }

    private void run(MeterRegistry meters, Raters raters) {
        try {
            Deployment deployment = prepare();
            Applications made;
            synchronized (this) {
                if (closed) {
                    return;
                }
                made = new Applications(
                        deployment,
                        settings,
                        admin,
                        registry,
                        raters,
                        meters,
                        () -> System.nanoTime() - startedAt,
                        this::scan,
                        this::fail);
                applications = made;
            }
            LOG.info("Running plan {} as {}", plan.digest(), deployment.applicationId());
            made.start();
            catchUp(made);
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException refused) {
            fail(refused.getCause() == null ? refused : refused.getCause());
        } catch (TimeoutException | RuntimeException | Error unexpected) {
            fail(unexpected);
        }
    }

    private Deployment prepare() throws InterruptedException, ExecutionException {
        for (String told = null; ; Thread.sleep(RETRY.toMillis())) {
            try {
                Deployment deployment = InternalTopics.prepare(admin, plan, settings);
                registerOutputs(deployment);
                IntakeChangelog.widen(admin, deployment);
                Map<String, Uuid> topics = InternalTopics.ids(admin, deployment);
                StateFolder.prepare(
                        settings.stateDir(),
                        deployment,
                        topics,
                        InternalTopics.deletionsKept(admin, deployment, topics.keySet()));
                return deployment;
            } catch (RetriableException | ExecutionException trouble) {
                Throwable cause = trouble instanceof ExecutionException ? trouble.getCause() : trouble;
                if (!(cause instanceof RetriableException)) {
                    throw trouble;
                }
                if (!cause.toString().equals(told)) {
                    told = cause.toString();
                    LOG.warn("Waiting to start: {}", cause.getMessage());
                }
            }
        }
    }

    private void registerOutputs(Deployment deployment) {
        Topics topics = deployment.topics();
        if (plan.accounts() != null) {
            registry.idOf(Topics.subject(topics.modifiers()), AccountModifier.getClassSchema());
            // The status is read back, so its schema is fetched while the registry is known to be up.
            registry.schema(registry.idOf(Topics.subject(topics.status()), Status.getClassSchema()));
        }
        Map.of(
                        topics.rateTables(), RateTable.getClassSchema(),
                        topics.rateHistory(), RateTable.getClassSchema(),
                        topics.status(), Status.getClassSchema(),
                        topics.rejectedEvents(), RejectedEvent.getClassSchema())
                .forEach((topic, schema) -> registry.idOf(Topics.subject(topic), schema));
    }

    private void catchUp(Applications running) throws InterruptedException, TimeoutException {
        try (Barrier barrier = barrier(NO_LIMIT)) {
            barrier.until(this::isReady);
            long began;
            do {
                began = System.nanoTime();
                running.awaitStatistics(barrier);
            } while (System.nanoTime() - began > CLOSE_BEHIND.toNanos());
        }
        running.declareCaughtUp();
        caughtUp = true;
        LOG.info("Plan {} has caught up with the input", plan.digest());
    }

    private void fail(Throwable cause) {
        if (!closed && failure.compareAndSet(null, cause)) {
            LOG.error("The service cannot go on", cause);
        }
    }

    /** Commits what has been processed, and stops. */
    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        Applications running = applications;
        if (running == null) {
            starter.interrupt();
        } else {
            running.close();
        }
        admin.close(Duration.ZERO);
    }
}
