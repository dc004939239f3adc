package io.ratestream.processor.publishing;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.avro.OtherPlan;
import io.ratestream.avro.Reconciliation;
import io.ratestream.avro.ServiceStatus;
import io.ratestream.processor.stage.Counts;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides which edition is in service. It depends only on the reports and their broker timestamps, in topic order.
 *
 * <p>Design. The first edition heard of goes into service at once. Any other must first be complete: every partition
 * caught up and rated. Then a newer one takes over, and an older one does not, so two plans left running side by side
 * never take turns. An older one returns only as a rollback, which shows in one of three ways: it owns every partition
 * of the same application; it was started after the one in service fell silent; or that silence has lasted minutes.
 * No edition takes over unforced if it rejects so much that it applies under half as many events.
 */
final class Succession {
    static final Duration SILENCE_BEFORE_RESTARTED_PLAN = Duration.ofSeconds(8);
    static final Duration SILENCE_BEFORE_RUNNING_PLAN = Duration.ofMinutes(5);
    static final Duration SILENCE_BEFORE_FORGETTING = Duration.ofHours(1);

    private static final int FORMAT = 1;

    private final List<Run> runs = new ArrayList<>();
    private long ranksGiven;
    private @Nullable Run serving;
    private long servingSince;
    private long now;

    static Succession open(byte @Nullable [] stored) {
        Succession succession = new Succession();
        if (stored != null) {
            ByteReader in = ByteReader.versioned(stored, FORMAT, "succession of plans");
            succession.runs.addAll(in.list(Run::read));
            succession.serving = succession.runs.get((int) in.unsigned());
            succession.ranksGiven = in.unsigned();
            succession.servingSince = in.signed();
            succession.now = in.signed();
        }
        return succession;
    }

    /** May be called once an edition has been heard of. */
    byte[] encode() {
        return new ByteWriter()
                .octet(FORMAT)
                .list(runs, Run::write)
                .unsigned(runs.indexOf(serving))
                .unsigned(ranksGiven)
                .signed(servingSince)
                .signed(now)
                .toBytes();
    }

    @Nullable
    Run serving() {
        return serving;
    }

    /** Takes any dispatch, and returns the run of its edition. */
    Run hear(Dispatch dispatch, long timestamp) {
        now = Math.max(now, timestamp);
        Run sender = runOf(dispatch.edition());
        if (dispatch instanceof Dispatch.Progress report) {
            runs.forEach(run -> run.hear(report, now));
        }
        if (serving == null || (sender != serving && sender.isComplete(now) && succeeds(sender, serving))) {
            serving = sender;
            servingSince = now;
        }
        return sender;
    }

    private Run runOf(Edition edition) {
        for (Run run : runs) {
            if (run.edition.equals(edition)) {
                return run;
            }
        }
        Run run = new Run(edition, ++ranksGiven, now);
        runs.add(run);
        return run;
    }

    private static boolean succeeds(Run candidate, Run incumbent) {
        Duration silence = candidate.wasStartedAfterLastWordOf(incumbent)
                ? SILENCE_BEFORE_RESTARTED_PLAN
                : SILENCE_BEFORE_RUNNING_PLAN;
        return !candidate.losesMostOf(incumbent)
                && (candidate.rank > incumbent.rank
                        || candidate.edition.applicationId().equals(incumbent.edition.applicationId())
                        || incumbent.silenceBeside(candidate) >= silence.toMillis());
    }

    /** Drops the editions that have long been stopped. One that is run again later counts as new. */
    List<Run> forgetStopped() {
        Run witness = serving;
        if (witness == null) {
            return List.of();
        }
        List<Run> stopped = runs.stream()
                .filter(run -> run.silenceBeside(witness) >= SILENCE_BEFORE_FORGETTING.toMillis())
                .toList();
        runs.removeAll(stopped);
        return stopped;
    }

    @Nullable
    ServiceStatus status() {
        Run current = serving;
        if (current == null) {
            return null;
        }
        Counts counts = current.counts();
        return new ServiceStatus(
                current.edition.plan(),
                current.edition.generation(),
                current.edition.applicationId(),
                current.edition.partitions(),
                Instant.ofEpochMilli(servingSince),
                Instant.ofEpochMilli(current.quietestHeardAt()),
                new Reconciliation(
                        counts.events(),
                        counts.applied(),
                        counts.superseded(),
                        counts.held(),
                        counts.rejected(),
                        counts.waiting()),
                runs.stream()
                        .filter(run -> run != current && run.isLive(now))
                        .map(run -> new OtherPlan(
                                run.edition.plan(),
                                run.edition.generation(),
                                run.rank > current.rank,
                                run.edition.partitions(),
                                run.readyPartitions(now),
                                run.counts().events(),
                                run.isComplete(now) && run.losesMostOf(current)))
                        .toList());
    }
}
