package io.ratestream.processor.rating;

import io.ratestream.actuarial.plan.PublishSpec;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.statistics.StatisticsKey;
import io.ratestream.avro.FitState;
import io.ratestream.processor.cut.Cut;
import io.ratestream.processor.publishing.FitResult;
import io.ratestream.processor.statistics.Layers;
import java.time.Duration;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One coverage in one territory, and when to refit it. It belongs to the stream thread, except for {@link #fit}.
 *
 * <p>A table is out of date when its {@link Basis} is no longer the territory's. None of this is stored: a task that
 * opens refits all that it owns, so what was out of date before a crash cannot be missed, and the publisher drops the
 * tables that turn out the same.
 */
final class Territory {
    private static final Logger LOG = LoggerFactory.getLogger(Territory.class);
    private static final long RETRY_NANOS = Duration.ofSeconds(30).toNanos();
    private static final long SLOW_NANOS = Duration.ofMillis(500).toNanos();
    private static final long LARGE_BYTES = 2 << 20;

    /** All that a table is made from. Compared by identity: each change makes a new one. */
    static final class Basis {
        final Layers layers;

        /** The cut at which the layers were last restated. */
        final @Nullable Cut cut;

        final @Nullable BookRater rater;

        Basis(Layers layers, @Nullable Cut cut, @Nullable BookRater rater) {
            this.layers = layers;
            this.cut = cut;
            this.rater = rater;
        }
    }

    /** A coverage's book-wide models, and the cut at which they were read. */
    record BookRater(Rater models, Cut cut) {}

    /** A finished fit, on its way back to the stream thread. */
    record Fit(Territory territory, Basis basis, FitResult outcome, long startedAt, long nanos) {}

    final StatisticsKey key;

    final PublishGate gate;
    private Basis basis;

    /** The basis when fits were last allowed. A fit that is queued must not see one that still waits for its book. */
    private volatile Basis offered;

    /** Not the fitted basis itself, whose rater would keep an old reading of the whole book in memory. */
    private boolean upToDate;

    private boolean everFitted;
    private boolean fitting;
    private long submittedAt;
    private long lastFitNanos;
    private long outOfDateSince;
    private long submittedRequest;
    private long answeredRequest;
    private @Nullable String toldDigest;
    private FitResult.@Nullable Trouble toldTrouble;
    private boolean told;

    Territory(StatisticsKey key, PublishSpec publish, long now) {
        this.key = key;
        gate = new PublishGate(publish);
        basis = new Basis(Layers.NONE, null, null);
        offered = basis;
        outOfDateSince = now;
    }

    Layers layers() {
        return basis.layers;
    }

    void restate(Layers layers, Cut cut, long now) {
        change(new Basis(layers, cut, basis.rater), now);
    }

    void rateWith(BookRater rater, long now) {
        change(new Basis(basis.layers, basis.cut, rater), now);
    }

    private void change(Basis next, long now) {
        if (upToDate) {
            outOfDateSince = now;
        }
        upToDate = false;
        basis = next;
    }

    /** Returns true if a fit is to start now: one is needed, and the spacing has passed or a request is waiting. */
    boolean startsFit(long request, long spacingNanos, long now) {
        offered = basis;
        if (fitting || basis.rater == null) {
            return false;
        }
        if (upToDate) {
            answeredRequest = request;
            fitting = state() == FitState.FAILED && now - submittedAt >= RETRY_NANOS;
        } else {
            fitting = !everFitted || answeredRequest < request || now - submittedAt >= spacingNanos;
        }
        if (fitting) {
            submittedAt = now;
            submittedRequest = request;
        }
        return fitting;
    }

    /** Whether its fits should keep out of the way of the others. */
    boolean isSlow() {
        return lastFitNanos > SLOW_NANOS || basis.layers.sizeInBytes() > LARGE_BYTES;
    }

    /** Runs in the pool. It takes the basis as it is when its turn comes, so time in the queue is not lost. */
    Fit fit(LongSupplier uptime) {
        long startedAt = uptime.getAsLong();
        Basis snapshot = offered;
        FitResult outcome;
        try {
            Statistics own = snapshot.layers.sum();
            BookRater rater = Objects.requireNonNull(snapshot.rater);
            boolean gone = own.isEmpty() && !rater.models().territories().contains(key.territory());
            outcome = gone
                    ? FitResult.GONE
                    : rater.models().rate(key.territory(), own, Provenance.of(snapshot.cut, rater.cut()));
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
            LOG.error("The fit of {} failed", key, failure);
            outcome = FitResult.of(FitState.FAILED, failure.toString());
        }
        return new Fit(this, snapshot, outcome, startedAt, uptime.getAsLong() - startedAt);
    }

    void finish(Fit fit) {
        fitting = false;
        upToDate = fit.basis() == basis;
        everFitted = true;
        lastFitNanos = fit.nanos();
        answeredRequest = submittedRequest;
        outOfDateSince = fit.startedAt();
    }

    /** Notes an outcome as told to the publisher, and returns false if it was the last one told too. */
    boolean isNews(FitResult outcome) {
        String digest = outcome.table() == null ? null : outcome.table().digest();
        boolean news = !told || !Objects.equals(digest, toldDigest) || !Objects.equals(outcome.trouble(), toldTrouble);
        told = true;
        toldDigest = digest;
        toldTrouble = outcome.trouble();
        return news;
    }

    /** How long the oldest change that the table lacks has been waiting. */
    long ageNanos(long now) {
        return upToDate ? 0 : now - outOfDateSince;
    }

    /** The last request for a reading that its table reflects, along with its own statistics of that time. */
    long answeredRequest() {
        return answeredRequest;
    }

    boolean hasTable() {
        return toldDigest != null;
    }

    @Nullable
    FitState state() {
        return toldTrouble == null ? null : toldTrouble.state();
    }
}
