package io.ratestream.processor.rating;

import io.ratestream.actuarial.completeness.ValuationDate;
import io.ratestream.actuarial.plan.AsOf;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.statistics.StatisticsKey;
import io.ratestream.avro.FitState;
import io.ratestream.processor.cut.Cut;
import io.ratestream.processor.publishing.FitResult;
import io.ratestream.processor.statistics.Mirror;
import java.time.Clock;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the whole book on the slow timer, on a thread of its own, for all of an instance's rating tasks.
 *
 * <p>A new reading refits every territory, which is why it waits for {@link Plan#bookRefresh}. It comes sooner when the
 * valuation date moves, when a task asks, or when a load that has changed the book's size by a hundredth comes to an
 * end, so that the tables of an import do not wait half a minute for their donors. It waits out a {@link Backlog}.
 * The book is always read at a consistent cut.
 */
public final class BookRefresher {
    private static final Logger LOG = LoggerFactory.getLogger(BookRefresher.class);
    private static final int BULK_SHARE = 100;

    /**
     * The book-wide models of one reading.
     *
     * @param request the last request that it answers
     * @param cut the events that they rest on; absent before the first reading
     * @param raters by coverage; one that is the same object as before has nothing new
     */
    public record BookModels(long request, @Nullable Cut cut, Map<String, Rater> raters) {}

    private record Input(Map<String, Statistics> book, LocalDate asOf) {}

    private final Plan plan;
    private final Mirror mirror;
    private final Raters raters;
    private final Clock calendar;
    private final LongSupplier nanos;
    private final RatingMeters meters;
    private final Backlog backlog;
    private final AtomicLong requests = new AtomicLong();
    private final AtomicLong settleRequest = new AtomicLong();
    private volatile BookModels latest = new BookModels(0, null, Map.of());

    private volatile @Nullable ValuationDate valuationDate;

    // The rest belongs to the thread that calls poll.
    private final Map<String, Input> inputs = new HashMap<>();
    private long seenUpdates;
    private long updatedAt;
    private long lookedAt;
    private long lookedAtUpdates;
    private long readAt;
    private long readUpdates;
    private long readBytes;
    private boolean failed;
    private boolean quietLooked;
    private @Nullable LocalDate today;
    private @Nullable LocalDate asOf;

    /** @param lag the input records that this instance has yet to read */
    public BookRefresher(
            Plan plan,
            Mirror mirror,
            Raters raters,
            Clock calendar,
            LongSupplier nanos,
            LongSupplier lag,
            RatingMeters meters) {
        this.backlog = new Backlog(lag);
        this.plan = plan;
        this.mirror = mirror;
        this.raters = raters;
        this.calendar = calendar;
        this.nanos = nanos;
        this.meters = meters;
    }

    /** Asks for a reading that starts after now, and returns the request's number. */
    public long request() {
        return requests.incrementAndGet();
    }

    /** As {@link #request}, and no table that answers it is held back for being a small move. */
    public long requestSettled() {
        // Noted first, so that no task answers the request without knowing what kind it is.
        long request = settleRequest.accumulateAndGet(requests.get() + 1, Math::max);
        requests.incrementAndGet();
        return request;
    }

    long settleRequest() {
        return settleRequest.get();
    }

    public BookModels latest() {
        return latest;
    }

    /** Whether a reading that started now would include a cut. */
    boolean canRead(Cut cut) {
        return mirror.cut().filter(mirrored -> mirrored.includes(cut)).isPresent();
    }

    /** Absent until the book has been read. */
    @Nullable
    ValuationDate valuationDate() {
        return valuationDate;
    }

    /** Whether much input is still unread. */
    public boolean isFarBehind() {
        return backlog.isFarBehind();
    }

    /** Takes a reading if one is due. */
    public void poll() {
        long now = nanos.getAsLong();
        if (backlog.lasts(now)) {
            return;
        }
        long request = requests.get();
        long updates = mirror.updates();
        if (updates != seenUpdates) {
            seenUpdates = updates;
            updatedAt = now;
            quietLooked = false;
        }
        LocalDate date = LocalDate.ofInstant(calendar.instant(), ZoneOffset.UTC);
        long interval = plan.bookRefresh().toNanos();
        boolean due = request > latest.request() || ((updates != readUpdates || failed) && now - readAt >= interval);
        boolean loadEnded =
                updates != readUpdates && !quietLooked && now - updatedAt >= quietNanos() && feedsStandStill();
        boolean dateMayMove =
                !date.equals(today) || (plan.asOf() instanceof AsOf.LatestEvent && updates != lookedAtUpdates);
        if (request == 0
                || !(due
                        || loadEnded
                        || (dateMayMove && now - lookedAt >= plan.refresh().toNanos()))) {
            return;
        }
        Mirror.Snapshot snapshot = mirror.readAtCut().orElse(null);
        if (snapshot == null) {
            return;
        }
        Map<StatisticsKey, Statistics> book = snapshot.book();
        today = date;
        lookedAt = now;
        lookedAtUpdates = updates;
        quietLooked |= loadEnded;
        ValuationDate chosen = ValuationDate.of(
                plan, plan.asOf(), book, date, snapshot.cut().marks().completeThrough());
        announce(chosen, date);
        LocalDate valuation = chosen.date();
        long bytes = book.values().stream().mapToLong(Statistics::sizeInBytes).sum();
        if (due || !valuation.equals(asOf) || (loadEnded && BULK_SHARE * Math.abs(bytes - readBytes) > readBytes)) {
            asOf = valuation;
            readAt = now;
            readUpdates = updates;
            readBytes = bytes;
            latest = new BookModels(request, snapshot.cut(), prepare(book, valuation));
        }
    }

    private void announce(ValuationDate chosen, LocalDate date) {
        ValuationDate before = valuationDate;
        chosen.problems().stream()
                .filter(problem -> before == null || !before.problems().contains(problem))
                .forEach(LOG::warn);
        meters.valued(
                chosen.held() ? ChronoUnit.DAYS.between(chosen.date(), date) : 0,
                chosen.problems().size());
        valuationDate = chosen;
    }

    /** The mirror also pauses when the stream is short of processor time, and a reading would then slow it further. */
    private boolean feedsStandStill() {
        return mirror.cut().filter(cut -> cut.since() < cut.at()).isPresent();
    }

    private long quietNanos() {
        return Math.min(plan.refresh().toNanos(), 2_000_000_000L);
    }

    private Map<String, Rater> prepare(Map<StatisticsKey, Statistics> book, LocalDate valuation) {
        Map<String, Rater> prepared = new HashMap<>(latest.raters());
        failed = false;
        for (Coverage coverage : plan.coverages()) {
            Map<String, Statistics> territories = new TreeMap<>();
            book.forEach((key, statistics) -> {
                if (key.coverage().equals(coverage.name())) {
                    territories.put(key.territory(), statistics);
                }
            });
            Input input = new Input(territories, valuation);
            if (!input.equals(inputs.put(coverage.name(), input))) {
                prepared.put(coverage.name(), prepare(coverage, input, prepared.get(coverage.name())));
            }
        }
        return Map.copyOf(prepared);
    }

    private Rater prepare(Coverage coverage, Input input, @Nullable Rater before) {
        try {
            return meters.timeBook(() -> raters.prepare(coverage, input.book(), input.asOf()));
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
            LOG.error("The book-wide models of the coverage {} could not be fitted", coverage.name(), failure);
            failed = true;
            inputs.remove(coverage.name());
            return new Failed(
                    before == null ? plan.territories().keySet() : before.territories(),
                    "the book-wide models could not be fitted: " + failure);
        }
    }

    private record Failed(Set<String> territories, String reason) implements Rater {
        @Override
        public FitResult rate(String territory, Statistics own, Provenance provenance) {
            return FitResult.of(FitState.FAILED, reason);
        }
    }
}
