package io.ratestream.processor;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.ratestream.actuarial.plan.AccountsSpec;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.statistics.StatisticsKey;
import io.ratestream.processor.accounts.AccountWorker;
import io.ratestream.processor.accounts.ServingPlan;
import io.ratestream.processor.accounts.SurveyBoard;
import io.ratestream.processor.accounts.Tariffs;
import io.ratestream.processor.cut.FeedSampler;
import io.ratestream.processor.cut.FeedSamples;
import io.ratestream.processor.cut.FetchPositions;
import io.ratestream.processor.intake.UserDeserializer;
import io.ratestream.processor.intake.WriterSchemas;
import io.ratestream.processor.publishing.Numbering;
import io.ratestream.processor.rating.BookRefresher;
import io.ratestream.processor.rating.Fitting;
import io.ratestream.processor.rating.Raters;
import io.ratestream.processor.rating.RatingMeters;
import io.ratestream.processor.stage.Deployment;
import io.ratestream.processor.statistics.Mirror;
import io.ratestream.schemas.SchemaRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One instance's two Streams applications, and the threads that work beside them. */
final class Applications implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Applications.class);
    private static final Duration CLOSING = Duration.ofSeconds(20);

    private final Deployment deployment;
    private final ServiceSettings settings;
    private final Consumer<Throwable> onFailure;
    private final FeedSamples samples = new FeedSamples();
    private final ExecutorService sampler = Executors.newSingleThreadExecutor(named("feeds"));
    private final Mirror mirror;
    private final @Nullable UserDeserializer deserializer;
    private final RatingMeters ratingMeters;
    private final BookRefresher refresher;
    private final StateMemory memory;
    private final KafkaStreams generation;
    private final KafkaStreams publisher;
    private final @Nullable Sources sources;
    private final Admin admin;
    private final FetchPositions positions;
    private final UnassignedPartitions unassigned;
    private final Watchdog watchdog;
    private final AccountWorker.@Nullable Shared accounts;
    private final AtomicLong bookLooks = new AtomicLong();
    private final AtomicLong caughtUpRequest = new AtomicLong(Long.MAX_VALUE);

    private final int cores = Runtime.getRuntime().availableProcessors();
    private final ExecutorService quickFits = Executors.newFixedThreadPool(Math.max(2, cores), named("fit"));
    private final ExecutorService slowFits = Executors.newFixedThreadPool(Math.max(1, cores / 2), named("slow-fit"));
    private final ExecutorService lookups = Executors.newCachedThreadPool(named("registry"));
    private final ScheduledExecutorService book = Executors.newSingleThreadScheduledExecutor(named("book"));
    private final ScheduledExecutorService watch = Executors.newSingleThreadScheduledExecutor(named("watchdog"));
    private final ScheduledExecutorService accountThreads = Executors.newScheduledThreadPool(2, named("accounts"));

    /** @param uptime the nanoseconds since the instance started */
    Applications(
            Deployment deployment,
            ServiceSettings settings,
            Admin admin,
            SchemaRegistry registry,
            Raters raters,
            MeterRegistry meters,
            LongSupplier uptime,
            Numbering.TopicScan scan,
            Consumer<Throwable> onFailure) {
        this.deployment = deployment;
        this.settings = settings;
        this.onFailure = onFailure;
        this.admin = admin;
        Tags tags = Tags.of("generation", deployment.generation());
        Topologies topologies = new Topologies(deployment, registry);
        mirror = new Mirror(deployment.partitions());
        ratingMeters = new RatingMeters(meters, tags);
        refresher = new BookRefresher(
                deployment.plan(), mirror, raters, settings.clock(), uptime, () -> (long) lag(), ratingMeters);
        memory = new StateMemory(settings.stateMemory());
        deserializer = UserDeserializer.of(settings.kafka());
        WriterSchemas schemas = new WriterSchemas(registry, deserializer, lookups);
        sources = deployment.plan().feeds().sources().isEmpty()
                ? null
                : new Sources(deployment.plan(), settings, admin, registry, memory, meters, samples::loads);
        Fitting fitting = new Fitting(
                refresher,
                samples,
                quickFits,
                slowFits,
                ratingMeters,
                caughtUpRequest::get,
                settings.forceSwitch(),
                uptime);
        Counter published = Counter.builder("ratestream.tables.published")
                .description("New versions of tables")
                .tags(tags)
                .register(meters);
        AccountsSpec spec = deployment.plan().accounts();
        accounts = spec == null
                ? null
                : new AccountWorker.Shared(
                        new Tariffs(refresher, spec.refresh()),
                        new SurveyBoard(deployment),
                        new ServingPlan(deployment, StreamsSettings.reader(settings), registry));
        unassigned = new UnassignedPartitions(admin, deployment);
        positions = new FetchPositions(deployment.topics());
        generation = TopicTuning.streams(
                topologies.generation(schemas, mirror, fitting, positions, accounts),
                StreamsSettings.generation(deployment, settings, memory),
                positions::consumer);
        try {
            publisher = TopicTuning.streams(
                    topologies.publisher(published, scan), StreamsSettings.publisher(deployment, settings, memory));
        } catch (RuntimeException failure) {
            generation.close();
            throw failure;
        }
        watchdog = new Watchdog(admin, settings, meters, tags);
        Gauge.builder(
                        "ratestream.cut.age",
                        () -> mirror.cut()
                                .map(cut -> Math.max(0, System.currentTimeMillis() - cut.at()) / 1e3)
                                .orElse(uptime.getAsLong() / 1e9))
                .description("Time since the last consistent cut, from which tables are fitted")
                .baseUnit("seconds")
                .tags(tags)
                .register(meters);
        for (boolean timedOut : List.of(false, true)) {
            Gauge.builder(
                            "ratestream.loads",
                            () -> samples.loads().stream()
                                    .filter(load -> load.getTimedOut() == timedOut)
                                    .count())
                    .description("Loads that have begun and not ended")
                    .tags(tags.and("state", timedOut ? "timed-out" : "open"))
                    .register(meters);
        }
        Gauge.builder("ratestream.registry.up", () -> schemas.isAvailable() ? 1 : 0)
                .description("Whether the schema registry has answered every question")
                .tags(tags)
                .register(meters);
        Gauge.builder("ratestream.state.memory", memory::usage)
                .description("RocksDB's caches and write buffers")
                .baseUnit("bytes")
                .tags(tags)
                .register(meters);
    }

    /** Returns once the statistics topic has been read, which may take a while. */
    @SuppressWarnings("FutureReturnValueIgnored") // The task catches its own failures, and ends with its executor.
    void start() {
        if (sources != null) {
            sources.start();
        }
        long pause = deployment.pulse().toMillis() / 2;
        book.scheduleWithFixedDelay(this::readBook, pause, pause, TimeUnit.MILLISECONDS);
        startWatching();
        if (accounts != null) {
            accountThreads.execute(orFail(accounts.serving()));
            accountThreads.scheduleWithFixedDelay(
                    orFail(accounts.tariffs()::poll), pause, pause, TimeUnit.MILLISECONDS);
        }
        sampler.execute(this::sampleFeeds);
        for (KafkaStreams streams : List.of(publisher, generation)) {
            streams.setUncaughtExceptionHandler(this::onThreadDeath);
            streams.setStateListener((now, before) -> {
                abortAbandoned(streams, now);
                if (now == KafkaStreams.State.ERROR) {
                    onFailure.accept(new IllegalStateException("Kafka Streams has stopped; the log says why"));
                }
            });
            streams.start();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // As above.
    private void startWatching() {
        watchdog.watch(generation, deployment.applicationId());
        watchdog.watch(publisher, deployment.publisherId());
        watchdog.watch(new Watchdog.Reader() {
            @Override
            public Set<TopicPartition> partitions() {
                return IntStream.range(0, isRunning() ? deployment.partitions() : 0)
                        .mapToObj(partition -> new TopicPartition(deployment.statisticsTopic(), partition))
                        .collect(Collectors.toSet());
            }

            @Override
            public Map<TopicPartition, Long> positions(Barrier brokers) {
                return partitions().stream()
                        .collect(Collectors.toMap(
                                partition -> partition, partition -> mirror.position(partition.partition())));
            }
        });
        watchdog.time("rebalance", () -> !isRunning());
        watchdog.time("book", () -> bookLooks.getAndSet(0) == 0);
        watch.scheduleWithFixedDelay(
                this::keepWatch, Watchdog.INTERVAL.toMillis(), Watchdog.INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void abortAbandoned(KafkaStreams streams, KafkaStreams.State state) {
        new AbandonedTransactions(streams.equals(publisher) ? deployment.publisherId() : deployment.applicationId())
                .look(state, admin);
    }

    private void keepWatch() {
        try {
            List.of(publisher, generation).forEach(streams -> abortAbandoned(streams, streams.state()));
            watchdog.look();
            if (isRunning() && stall().isEmpty() && watchdog.reachesBrokers()) {
                StateFolder.markCurrent(settings.stateDir(), deployment);
            }
            IntakeChangelog.widen(admin, deployment);
            if (unassigned.needRebalance()) {
                positions.requestRebalance();
            }
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | IOException passing) {
            LOG.debug("The watch goes on after: {}", passing.toString());
        } catch (RuntimeException | Error failure) {
            onFailure.accept(failure);
        }
    }

    Optional<String> stall() {
        return watchdog.stall();
    }

    boolean isRunning() {
        return generation.state() == KafkaStreams.State.RUNNING && publisher.state() == KafkaStreams.State.RUNNING;
    }

    Optional<Map<StatisticsKey, Statistics>> statistics() {
        return mirror.read();
    }

    Optional<Map<StatisticsKey, Statistics>> bookAtCut() {
        return mirror.readAtCut().map(Mirror.Snapshot::book);
    }

    /** Waits until this instance has the statistics of every event published before the call. */
    void awaitStatistics(Barrier barrier) throws InterruptedException, TimeoutException {
        if (sources != null) {
            sources.await(barrier);
        }
        long now = System.currentTimeMillis();
        samples.hurry();
        barrier.until(() -> mirror.reached() >= now);
    }

    /** Lets the rating tasks report as ready, once they have rated the book as it is now. */
    void declareCaughtUp() {
        caughtUpRequest.set(refresher.request());
    }

    /** Refits this instance's territories at a cut from now or later, and waits for the publisher to take them. */
    void awaitTables(Barrier barrier) throws InterruptedException, TimeoutException {
        if (sources != null) {
            sources.await(barrier);
            barrier.until(() -> !sources.isLoading());
        }
        long now = System.currentTimeMillis();
        samples.hurry();
        barrier.until(() -> mirror.cut().filter(cut -> cut.at() >= now).isPresent());
        long request = refresher.requestSettled();
        barrier.until(
                () -> isRunning() && ratingMeters.statuses().stream().allMatch(task -> task.sentRequest() >= request));
        barrier.pass(Set.of(deployment.fitsTopic()), deployment.publisherId());
        if (deployment.plan().accounts() != null) {
            barrier.pass(Set.of(deployment.applicationId() + "-shares-repartition"), deployment.applicationId());
        }
    }

    boolean hasRecordsWaiting() {
        return ratingMeters.statuses().stream().anyMatch(task -> task.counts().waiting() > 0);
    }

    private void sampleFeeds() {
        try {
            new FeedSampler(deployment, StreamsSettings.admin(settings), StreamsSettings.reader(settings), samples)
                    .run();
        } catch (RuntimeException | Error failure) {
            onFailure.accept(failure);
        }
    }

    private Runnable orFail(Runnable work) {
        return () -> {
            try {
                work.run();
            } catch (RuntimeException | Error failure) {
                onFailure.accept(failure);
            }
        };
    }

    private void readBook() {
        try {
            refresher.poll();
            bookLooks.incrementAndGet();
        } catch (RetriableException passing) {
            LOG.warn("The statistics cannot be read just now: {}", passing.getMessage());
        } catch (RuntimeException | Error failure) {
            onFailure.accept(failure);
        }
    }

    private StreamThreadExceptionResponse onThreadDeath(Throwable failure) {
        if (TransientFailures.includes(failure) || IntakeChangelog.wasTooNarrow(failure)) {
            return StreamThreadExceptionResponse.REPLACE_THREAD;
        }
        onFailure.accept(failure);
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }

    private double lag() {
        Set<String> inputs =
                Set.of(deployment.topics().exposures(), deployment.topics().claims());
        return generation.metrics().entrySet().stream()
                .filter(metric -> metric.getKey().name().equals("records-lag")
                        && inputs.contains(metric.getKey().tags().getOrDefault("topic", "")))
                .mapToDouble(metric -> ((Number) metric.getValue().metricValue()).doubleValue())
                .filter(Double::isFinite)
                .sum();
    }

    /** Commits and stops. */
    @Override
    public void close() {
        book.shutdownNow();
        watch.shutdownNow();
        accountThreads.shutdownNow();

        CloseOptions options = StreamsSettings.closing(settings, CLOSING);
        boolean generationStopped = generation.close(options);
        if (sources != null) {
            sources.close();
        }
        boolean publisherStopped = publisher.close(options);
        List.of(sampler, quickFits, slowFits, lookups).forEach(ExecutorService::shutdownNow);

        if (deserializer != null) {
            deserializer.close();
        }
        if (generationStopped && publisherStopped && (sources == null || sources.hasStoppedCleanly())) {
            // Otherwise a store may still be open, and freeing its cache would crash the process.
            memory.close();
        }
    }

    private static ThreadFactory named(String name) {
        AtomicInteger count = new AtomicInteger();
        return work -> {
            Thread thread = new Thread(work, "ratestream-" + name + "-" + count.incrementAndGet());
            thread.setDaemon(true);
            return thread;
        };
    }
}
