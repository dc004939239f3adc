package io.ratestream.processor.rating;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.statistics.StatisticsKey;
import io.ratestream.avro.FitState;
import io.ratestream.processor.cut.Cut;
import io.ratestream.processor.publishing.DeploymentId;
import io.ratestream.processor.publishing.RatingReport;
import io.ratestream.processor.stage.Address;
import io.ratestream.processor.stage.Channel;
import io.ratestream.processor.stage.Counts;
import io.ratestream.processor.stage.Deployment;
import io.ratestream.processor.stage.Message;
import io.ratestream.processor.stage.Outbox;
import io.ratestream.processor.stage.Stage;
import io.ratestream.processor.stage.Task;
import io.ratestream.processor.statistics.Layers;
import io.ratestream.processor.statistics.OwnStatistics;
import io.ratestream.schemas.SchemaRegistry;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Adds changes to the statistics of one partition's territories, has them refitted, and tells the publisher.
 *
 * <p>Only the statistics at a consistent cut are fitted. A fit starts from statistics whose transaction may still be open. That is safe: its result is sent by the same
 * worker, in that transaction or a later one, and a worker does not survive an abort.
 */
public final class RatingWorker implements Stage.Worker<Address> {
    private static final String COUNTS = "counts";
    private static final int FORMAT = 1;
    private static final long HEARTBEAT_NANOS = Duration.ofSeconds(2).toNanos();
    private static final long SHARING_MILLIS = 2_000;

    private final Task task;
    private final DeploymentId deploymentId;
    private final Fitting fitting;
    private final OwnStatistics statistics;
    private final Refits refits;
    private final PendingChanges pending;
    private final Set<StatisticsKey> changedSinceCut;
    private final FeedsReporter feeds;
    private final TerritoryQuota quota;
    private Counts counts;
    private Counts reportedCounts;
    private boolean quotaMustDecide;
    private boolean ready;
    private long lastTick;
    private long reportedAt;
    private long answeredAtCommit;

    public RatingWorker(
            Task task, Deployment deployment, Fitting fitting, SchemaRegistry partSchema, SchemaRegistry registry) {
        this.task = task;
        this.deploymentId = DeploymentId.of(deployment);
        this.fitting = fitting;
        statistics = new OwnStatistics(task, deployment.statisticsTopic(), partSchema);
        refits = new Refits(
                task.partition(),
                deployment,
                fitting,
                (key, outcome) -> send(new RatingReport.Fitted(deploymentId, key, outcome)));
        long now = fitting.uptime().getAsLong();
        pending = new PendingChanges(task);
        changedSinceCut = new HashSet<>(statistics.keys());
        feeds = new FeedsReporter(task, deployment, fitting.samples(), registry);
        quota = new TerritoryQuota(
                task,
                deployment,
                statistics,
                changedSinceCut::add,
                (key, outcome) -> send(new RatingReport.Fitted(deploymentId, key, outcome)));
        byte[] stored = task.get(COUNTS);
        counts = stored == null ? Counts.ZERO : Counts.read(ByteReader.versioned(stored, FORMAT, "counts"));
        reportedCounts = counts;
        reportedAt = now - HEARTBEAT_NANOS;
        updateStatus(now);
        task.every(deployment.pulse().dividedBy(2), this::pulse);
    }

    @Override
    public void process(Record<Address, byte[]> batch) {
        Outbox.unpack(batch.value(), message -> {
            if (message instanceof Message.OfChange of) {
                pending.add(of);
                if (statistics.of(of.key()).layers().isEmpty()) {
                    quotaMustDecide = true;
                } else {
                    changedSinceCut.add(of.key());
                }
            } else {
                counts = counts.plus(((Message.OfCounts) message).change());
            }
        });
    }

    /** Called when exactly the changes within a cut have been processed. */
    public void atCut(Cut cut) {
        if (isShared(cut) || !mayDefer()) {
            addChanges();
            statistics.mark(cut);
        }
        if (cut.isConsistent()) {
            refits.restate(
                    cut,
                    Duration.ofMillis(Math.max(0, task.now() - cut.at())),
                    changedSinceCut.stream().collect(Collectors.toMap(key -> key, this::layersOf)),
                    fitting.uptime().getAsLong());
            changedSinceCut.clear();
        }
        feeds.passed(cut);
    }

    /**
     * Whether every instance must be given the statistics at this cut. The book is read at a cut that all partitions have
     * given, so the rule is one on which they agree: once events pause, and meanwhile at fixed times.
     */
    private boolean isShared(Cut cut) {
        boolean due = cut.at() / SHARING_MILLIS != lastTick / SHARING_MILLIS;
        lastTick = cut.at();
        return due || cut.since() != cut.at();
    }

    private boolean mayDefer() {
        return !quotaMustDecide
                && pending.areWorthKeeping()
                && !fitting.refresher().isFarBehind();
    }

    private Layers layersOf(StatisticsKey key) {
        return statistics.of(key).under(pending.of(key));
    }

    @Override
    public void beforeCommit() {
        long now = fitting.uptime().getAsLong();
        if (mayDefer()) {
            pending.store();
        } else {
            addChanges();
        }
        answeredAtCommit = refits.advance(now);
        report(now);
        feeds.report(fitting.refresher().isFarBehind(), fitting.refresher().valuationDate());
    }

    @Override
    public void close() {
        refits.close();
        fitting.meters().leave(this);
    }

    /** Starts the fits that have fallen due, whether or not any event has arrived. */
    private void pulse() {
        long now = fitting.uptime().getAsLong();
        refits.start(now);
        updateStatus(now);
    }

    private void addChanges() {
        quotaMustDecide = false;
        quota.add(pending.drain());
    }

    private void report(long now) {
        boolean becameReady = !ready
                && counts.waiting() == 0
                && answeredAtCommit >= fitting.caughtUpRequest().getAsLong();
        boolean counted = !counts.equals(reportedCounts);
        if (counted) {
            task.put(COUNTS, counts.write(new ByteWriter().octet(FORMAT)).toBytes());
        }
        if (counted || becameReady || now - reportedAt >= HEARTBEAT_NANOS) {
            ready |= becameReady;
            reportedCounts = counts;
            reportedAt = now;
            long uptime = TimeUnit.NANOSECONDS.toMillis(now);
            send(new RatingReport.Progress(deploymentId, task.partition(), ready, fitting.forced(), uptime, counts));
        }
    }

    private void updateStatus(long now) {
        long age = 0;
        int rated = 0;
        int withheld = 0;
        int failed = 0;
        for (Territory territory : refits.territories()) {
            age = Math.max(age, territory.ageNanos(now));
            rated += territory.hasTable() ? 1 : 0;
            withheld += territory.state() == FitState.WITHHELD ? 1 : 0;
            failed += territory.state() == FitState.FAILED ? 1 : 0;
        }
        fitting.meters()
                .updateStatus(
                        this,
                        new RatingTaskStatus(answeredAtCommit, age, rated, withheld, failed, quota.unrated(), counts));
    }

    private void send(RatingReport report) {
        task.send(new Address(Channel.FITS, 0, ""), report.encode());
    }
}
