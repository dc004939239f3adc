package io.ratestream.processor.publishing;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.processor.stage.Counts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** What the publisher has heard of one edition. Times are the broker's, in epoch milliseconds. */
final class Run {
    /** A partition unheard for longer than this is taken to be down. */
    static final long FRESH_MILLIS = 30_000;

    private record Partition(long heardAt, boolean ready, Counts counts) {}

    final Edition edition;

    /** Rises with each edition heard of for the first time. */
    final long rank;

    private final List<Partition> partitions;
    private long lastHeard;
    private long heardSince;
    private long lastStarted;
    private boolean forced;

    Run(Edition edition, long rank, long now) {
        this(edition, rank, Collections.nCopies(edition.partitions(), new Partition(now, false, Counts.ZERO)));
        lastHeard = now;
        heardSince = now;
    }

    private Run(Edition edition, long rank, List<Partition> partitions) {
        this.edition = edition;
        this.rank = rank;
        this.partitions = new ArrayList<>(partitions);
    }

    /** Takes a report from this edition, or from another plan that has taken over one of its partitions. */
    void hear(Dispatch.Progress report, long now) {
        if (report.edition().equals(edition)) {
            heardSince = isLive(now) ? heardSince : now;
            lastHeard = now;
            forced = report.forced();
            lastStarted = Math.max(lastStarted, now - report.uptimeMillis());
            partitions.set(report.partition(), new Partition(now, report.ready(), report.counts()));
        } else if (report.edition().applicationId().equals(edition.applicationId())) {
            long heardAt = partitions.get(report.partition()).heardAt();
            partitions.set(report.partition(), new Partition(heardAt, false, report.counts()));
        }
    }

    boolean isLive(long now) {
        return now - lastHeard <= FRESH_MILLIS;
    }

    int readyPartitions(long now) {
        return (int) partitions.stream()
                .filter(partition -> partition.ready() && now - partition.heardAt() <= FRESH_MILLIS)
                .count();
    }

    boolean isComplete(long now) {
        return readyPartitions(now) == partitions.size();
    }

    /** How long this has been silent while {@code witness} was heard. An outage that silences both does not count. */
    long silenceBeside(Run witness) {
        return witness.lastHeard - Math.max(lastHeard, witness.heardSince);
    }

    boolean wasStartedAfterLastWordOf(Run other) {
        return lastStarted >= other.lastHeard;
    }

    /** Whether this would lose most of the book, as a plan does that rates on a factor which past events lack. */
    boolean losesMostOf(Run other) {
        Counts counts = counts();
        return !forced
                && counts.rejected() > other.counts().rejected()
                && 2 * counts.applied() < other.counts().applied();
    }

    long quietestHeardAt() {
        return partitions.stream().mapToLong(Partition::heardAt).min().orElse(lastHeard);
    }

    Counts counts() {
        return partitions.stream().map(Partition::counts).reduce(Counts.ZERO, Counts::plus);
    }

    void write(ByteWriter out) {
        edition.write(out).unsigned(rank);
        out.list(
                partitions,
                (partition, to) ->
                        partition.counts().write(to.signed(partition.heardAt()).flag(partition.ready())));
        out.signed(lastHeard).signed(heardSince).signed(lastStarted).flag(forced);
    }

    static Run read(ByteReader in) {
        Run run = new Run(
                Edition.read(in),
                in.unsigned(),
                in.list(from -> new Partition(from.signed(), from.flag(), Counts.read(from))));
        run.lastHeard = in.signed();
        run.heardSince = in.signed();
        run.lastStarted = in.signed();
        run.forced = in.flag();
        return run;
    }
}
