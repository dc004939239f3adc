package io.ratestream.processor.rating;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.ratestream.avro.FitState;
import io.ratestream.processor.publishing.Outcome;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;

/** What an instance's rating tasks have to report. Each gauge covers only the partitions that it owns. Thread-safe. */
public final class RatingMeters {
    private static final Duration[] BUCKETS = LongStream.of(5, 10, 25, 50, 100, 250, 500, 1_000, 2_500, 10_000, 60_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    private final MeterRegistry registry;
    private final Tags tags;
    private final Map<Object, Standing> standings = new ConcurrentHashMap<>();
    private final AtomicInteger pending = new AtomicInteger();
    private final Timer rated;
    private final Timer withheld;
    private final Timer failed;
    private final Timer books;
    private final Counter failures;

    public RatingMeters(MeterRegistry registry, Tags tags) {
        this.registry = registry;
        this.tags = tags;
        rated = fitTimer("rated");
        withheld = fitTimer("withheld");
        failed = fitTimer("failed");
        books = Timer.builder("ratestream.book")
                .description("Time to fit a coverage's donors and book-wide models")
                .tags(tags)
                .register(registry);
        failures = Counter.builder("ratestream.fit.failures")
                .description("Fits that failed")
                .tags(tags)
                .register(registry);
        Gauge.builder(
                        "ratestream.table.age",
                        () -> standings().stream()
                                        .mapToLong(Standing::ageNanos)
                                        .max()
                                        .orElse(0)
                                / 1e9)
                .description("How long the oldest change has waited for its table")
                .baseUnit("seconds")
                .tags(tags)
                .register(registry);
        Gauge.builder("ratestream.fits.pending", pending::get)
                .description("Fits that are running or waiting for a thread")
                .tags(tags)
                .register(registry);
        tables("rated", Standing::rated);
        tables("withheld", Standing::withheld);
        tables("failed", Standing::failed);
        events("applied", standing -> standing.counts().applied());
        events("superseded", standing -> standing.counts().superseded());
        events("held", standing -> standing.counts().held());
        events("rejected", standing -> standing.counts().rejected());
        events("waiting", standing -> standing.counts().waiting());
    }

    /** One for each rating task that is open here. */
    public Collection<Standing> standings() {
        return List.copyOf(standings.values());
    }

    void stand(Object task, Standing standing) {
        standings.put(task, standing);
    }

    void leave(Object task) {
        standings.remove(task);
    }

    /** Runs a fit in a pool, counting it as pending meanwhile. */
    void submit(Executor pool, Runnable fit) {
        pending.incrementAndGet();
        pool.execute(() -> {
            try {
                fit.run();
            } finally {
                pending.decrementAndGet();
            }
        });
    }

    void count(Territory.Fit fit) {
        Outcome.Trouble trouble = fit.outcome().trouble();
        if (trouble != null && trouble.state() == FitState.FAILED) {
            failures.increment();
            failed.record(fit.nanos(), TimeUnit.NANOSECONDS);
        } else {
            (fit.outcome().table() != null ? rated : withheld).record(fit.nanos(), TimeUnit.NANOSECONDS);
        }
    }

    Rater timeBook(Supplier<Rater> preparation) {
        long start = System.nanoTime();
        Rater rater = preparation.get();
        books.record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
        return rater;
    }

    private Timer fitTimer(String outcome) {
        return Timer.builder("ratestream.fit")
                .description("Time to refit one territory")
                .tags(tags.and("outcome", outcome))
                .serviceLevelObjectives(BUCKETS)
                .register(registry);
    }

    private void tables(String state, ToLongFunction<Standing> count) {
        sum("ratestream.tables", "Territories by how their last fit ended", tags.and("state", state), count);
    }

    private void events(String outcome, ToLongFunction<Standing> count) {
        sum("ratestream.events", "Events by what has become of them", tags.and("outcome", outcome), count);
    }

    private void sum(String name, String description, Tags all, ToLongFunction<Standing> count) {
        Gauge.builder(name, () -> standings().stream().mapToLong(count).sum())
                .description(description)
                .tags(all)
                .register(registry);
    }
}
