package io.ratestream.processor.rating;

import io.ratestream.actuarial.plan.PublishSpec;
import io.ratestream.actuarial.statistics.StatisticsKey;
import io.ratestream.avro.FitState;
import io.ratestream.processor.cut.Cut;
import io.ratestream.processor.cut.Feed;
import io.ratestream.processor.publishing.FitResult;
import io.ratestream.processor.stage.Address;
import io.ratestream.processor.stage.Deployment;
import io.ratestream.processor.statistics.Layers;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps the tables of one partition's territories up to date: hands fits to the pool, and takes their results back. */
final class Refits {
    private static final Duration LEAST_OVERDUE = Duration.ofMinutes(2);
    private static final long LONGEST_SPACING_MILLIS = 10_000;

    private final int partition;
    private final int partitions;
    private final long refreshNanos;
    private final long overdueNanos;
    private final long pauseNanos;
    private final PublishSpec publish;
    private final Fitting fitting;
    private final BiConsumer<StatisticsKey, FitResult> publisher;
    private final Map<StatisticsKey, Territory> territories = new LinkedHashMap<>();
    private final Map<String, Territory.BookRater> raters = new HashMap<>();
    private final Queue<Territory.Fit> finished = new ConcurrentLinkedQueue<>();
    private @Nullable Cut lastCut;

    /** No fit starts until the book has been read at this cut or a later one. */
    private @Nullable Cut awaitedCut;

    private long awaitedRequest;
    private long request;
    private long settledRequest;
    private long lastEventAt;
    private long spacingNanos;
    private volatile boolean closed;

    Refits(int partition, Deployment deployment, Fitting fitting, BiConsumer<StatisticsKey, FitResult> publisher) {
        this.partition = partition;
        this.partitions = deployment.partitions();
        this.refreshNanos = deployment.plan().refresh().toNanos();
        this.overdueNanos = Math.max(LEAST_OVERDUE.toNanos(), 3 * refreshNanos);
        this.pauseNanos = deployment.plan().donorRefresh().toNanos();
        this.publish = deployment.plan().publish();
        this.fitting = fitting;
        this.publisher = publisher;
        // The last owner may have had a later reading than this instance's, and a table must not go back in time.
        awaitedRequest = fitting.refresher().request();
    }

    /**
     * Takes the statistics at a consistent cut. After a load or a backlog the fits wait for the book to be read again, or
     * new experience would be rated against the donors, patterns and valuation date of the book before it.
     *
     * <p>Fits compete with the stream for the processor. So while cuts come late, a territory's refits are spaced by half
     * that delay, which adds little to it, and the stream catches up instead of falling further behind.
     *
     * @param delay how long the cut took to come
     * @param changed the territories that have changed since the last such cut
     */
    void restate(Cut cut, Duration delay, Map<StatisticsKey, Layers> changed, long now) {
        spacingNanos = Math.max(refreshNanos, Math.min(delay.toMillis() / 2, LONGEST_SPACING_MILLIS) * 1_000_000);
        Cut before = lastCut;
        lastCut = cut;
        if (before == null || !before.hasSameEventsAs(cut)) {
            lastEventAt = now;
        }
        if (before == null || fitting.refresher().isFarBehind() || isLeap(before, cut)) {
            awaitedCut = cut;
        }
        changed.forEach((key, layers) -> territory(key, now).restate(layers, cut, now));
        if (before != null && !Provenance.warnings(before).equals(Provenance.warnings(cut))) {
            territories.values().forEach(territory -> territory.restate(territory.layers(), cut, now));
        }
    }

    private static boolean isLeap(Cut from, Cut to) {
        long records = Stream.of(Feed.values())
                .mapToLong(feed -> to.size(feed) - from.size(feed))
                .sum();
        return !to.includes(from) || !to.marks().equals(from.marks()) || records > Backlog.RECORDS;
    }

    private Territory territory(StatisticsKey key, long now) {
        return territories.computeIfAbsent(key, unused -> {
            Territory territory = new Territory(key, publish, now);
            Territory.BookRater rater = raters.get(key.coverage());
            if (rater != null) {
                territory.rateWith(rater, now);
            }
            return territory;
        });
    }

    Collection<Territory> territories() {
        return territories.values();
    }

    /** Takes up the latest reading, and starts the fits that are due. */
    void start(long now) {
        boolean mayFit = adoptBook(now) && !fitting.refresher().isFarBehind();
        for (Territory territory : territories.values()) {
            if (mayFit && territory.startsFit(request, spacingNanos, now)) {
                fitting.meters().submit(territory.isSlow() ? fitting.slow() : fitting.quick(), () -> fit(territory));
            } else if (territory.ageNanos(now) > overdueNanos) {
                territory.gate.open();
                long seconds = Duration.ofNanos(overdueNanos).toSeconds();
                tell(
                        territory,
                        FitResult.of(FitState.STALE, "a change has waited over " + seconds + " s for its refit"));
            }
        }
    }

    /** Returns false while the latest reading is too old to fit against, and asks for another when that would help. */
    private boolean adoptBook(long now) {
        BookRefresher refresher = fitting.refresher();
        BookRefresher.BookModels models = refresher.latest();
        Cut read = models.cut();
        Cut awaited = awaitedCut;
        if (lastCut == null || read == null || models.request() < awaitedRequest) {
            return false;
        }
        if (awaited != null && !read.includes(awaited)) {
            if (refresher.canRead(awaited)) {
                awaitedRequest = refresher.request();
            }
            return false;
        }
        awaitedCut = null;
        request = models.request();
        models.raters().forEach((coverage, rater) -> adopt(coverage, new Territory.BookRater(rater, read), now));
        return true;
    }

    /**
     * Sends the results of the fits that have finished and matter, starts more, and sends the results that have waited long
     * enough. Once events pause nothing waits, so the tables settle on those of {@code fit}.
     *
     * @return the last request for a reading that the results sent reflect
     */
    long advance(long now) {
        for (Territory.Fit fit = finished.poll(); fit != null; fit = finished.poll()) {
            fit.territory().finish(fit);
            if (fit.territory().gate.admits(fit.outcome(), fit.basis().cut, now)) {
                tell(fit.territory(), fit.outcome());
            }
        }
        start(now);
        long asked = fitting.refresher().settleRequest();
        boolean settle = asked > settledRequest || now - lastEventAt >= pauseNanos;
        for (Territory territory : territories.values()) {
            FitResult held = territory.gate.release(settle, now);
            if (held != null) {
                tell(territory, held);
            }
        }
        long answered = answeredRequest();
        settledRequest = answered >= asked ? asked : settledRequest;
        return answered;
    }

    private long answeredRequest() {
        return territories.values().stream()
                .mapToLong(Territory::answeredRequest)
                .reduce(request, Math::min);
    }

    void close() {
        closed = true;
    }

    @SuppressWarnings("ReferenceEquality") // A rater is new exactly when it is another object.
    private void adopt(String coverage, Territory.BookRater rater, long now) {
        Territory.BookRater before = raters.get(coverage);
        if (before != null && before.models() == rater.models()) {
            return;
        }
        raters.put(coverage, rater);
        for (String name : rater.models().territories()) {
            StatisticsKey key = new StatisticsKey(coverage, name);
            if (Address.partitionOf(key.toString(), partitions) == partition) {
                territory(key, now);
            }
        }
        for (Territory territory : territories.values()) {
            if (territory.key.coverage().equals(coverage)) {
                territory.rateWith(rater, now);
            }
        }
    }

    private void fit(Territory territory) {
        if (!closed) {
            Territory.Fit fit = territory.fit(fitting.uptime());
            fitting.meters().count(fit);
            finished.add(fit);
        }
    }

    private void tell(Territory territory, FitResult outcome) {
        if (territory.isNews(outcome)) {
            publisher.accept(territory.key, outcome);
        }
    }
}
