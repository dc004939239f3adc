package io.ratestream.control.release;

import io.ratestream.avro.RateTable;
import io.ratestream.avro.Release;
import io.ratestream.avro.ReleaseAction;
import io.ratestream.client.TableDigest;
import io.ratestream.client.TableKey;
import io.ratestream.control.changes.Move;
import io.ratestream.control.changes.Repricing;
import io.ratestream.control.release.Standing.State;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.IdentityHashMap;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The rules of release control for one table, free of Kafka and of the clock.
 *
 * <p>A move is always measured from the table in force, never from the previous version, so small steps cannot add up
 * to more than is allowed in a period, and a large error that is later corrected leaves no trace.
 */
final class Position {
    private final TableKey key;
    private final @Nullable RateTable latest;
    private final @Nullable RateTable inForce;
    private final @Nullable RateTable scheduled;
    private final IdentityHashMap<RateTable, String> digests = new IdentityHashMap<>();
    private @Nullable Gap gap;

    /** The largest move to a table, or why there is none. */
    private record Gap(@Nullable Move move, String incomparable) {}

    Position(TableKey key, @Nullable RateTable latest, @Nullable RateTable inForce, @Nullable RateTable scheduled) {
        this.key = key;
        this.latest = latest;
        this.inForce = inForce;
        this.scheduled = scheduled;
    }

    /** Whether the other holds the same table objects, so that the move cached here is valid for it. */
    @SuppressWarnings("ReferenceEquality") // Each record read from Kafka is one object, and comparing tables is slow.
    boolean sameAs(Position other) {
        return latest == other.latest && inForce == other.inForce && scheduled == other.scheduled;
    }

    Standing standing(ReleasePolicy policy, Instant now) {
        if (scheduled != null) {
            return standing(
                    State.SCHEDULED,
                    "version " + scheduled.getVersion() + " takes effect at "
                            + scheduled.getRelease().getEffectiveFrom());
        } else if (isPaused()) {
            return standing(State.PAUSED, "rolled back; releases resume with the next approval");
        } else if (isRenumbered()) {
            return standing(
                    State.NEEDS_APPROVAL, "the latest table is not the one in force, yet its version is no higher");
        } else if (!hasNewer()) {
            return standing(State.CURRENT, latest == null ? "the latest table is withheld" : "up to date");
        } else if (inForce == null) {
            return standing(policy.firstNeedsApproval() ? State.NEEDS_APPROVAL : State.DUE, "the first table");
        }
        Move move = gap().move();
        if (move == null) {
            return standing(State.NEEDS_APPROVAL, gap().incomparable());
        }
        boolean allowed = Math.abs(move.change()) <= policy.maxMove();
        String size = String.format(
                Locale.ROOT,
                "a move of %+.2f%%, %s the allowed %.2f%%",
                100 * move.change(),
                allowed ? "within" : "beyond",
                100 * policy.maxMove());
        if (!allowed) {
            return standing(State.NEEDS_APPROVAL, size);
        }
        Instant next = inForce.getRelease().getEffectiveFrom().plus(policy.every());
        return next.isAfter(now)
                ? standing(State.WAITING, size + "; due at " + next.truncatedTo(ChronoUnit.SECONDS))
                : standing(State.DUE, size);
    }

    /** The release that needs no decision: a scheduled one whose time has come, or an automatic one. */
    Optional<RateTable> due(ReleasePolicy policy, Instant now) {
        if (scheduled != null) {
            Release approval = scheduled.getRelease();
            return approval.getEffectiveFrom().isAfter(now)
                    ? Optional.empty()
                    : Optional.of(inForceAs(scheduled, Release.newBuilder(approval)));
        }
        boolean resting = inForce != null
                && inForce.getRelease().getEffectiveFrom().plus(policy.every()).isAfter(now);
        if (latest == null || resting) {
            return Optional.empty();
        }
        Standing standing = standing(policy, now);
        return standing.state() == State.DUE
                ? Optional.of(
                        inForceAs(latest, decided(ReleaseAction.AUTOMATIC, now).setReason(standing.explanation())))
                : Optional.empty();
    }

    /** The table as released now or, if it is to take effect later, as scheduled. */
    RateTable approve(RateTable table, Signature signature, @Nullable Instant effective, Instant now) {
        if (inForce != null
                && inForce.getVersion() == table.getVersion()
                && !isPaused()
                && digest(inForce).equals(digest(table))) {
            throw new RefusedException("version " + table.getVersion() + " of '" + key + "' is already in force");
        } else if (effective != null && effective.isBefore(now)) {
            throw new RefusedException("a release cannot take effect in the past; give no time for it to do so now");
        } else if (scheduled != null) {
            throw new RefusedException(
                    "version " + scheduled.getVersion() + " of '" + key + "' is scheduled; cancel that first");
        }
        Release.Builder approval = signed(ReleaseAction.APPROVED, signature, now);
        return effective == null
                ? inForceAs(table, approval)
                : with(table, approval.setEffectiveFrom(effective).setMove(change(table)));
    }

    /** The number of the release that a rollback of release {@code number} returns to. */
    long fallback(long number) {
        if (inForce == null) {
            throw new RefusedException("nothing has been released for '" + key + "'");
        }
        Release release = inForce.getRelease();
        if (release.getNumber() != number) {
            throw new RefusedException(
                    "release " + release.getNumber() + " of '" + key + "' is in force, not " + number);
        } else if (release.getFallback() == null) {
            throw new RefusedException("'" + key + "' has no earlier release to return to");
        }
        return release.getFallback();
    }

    /** Brings an earlier release back, with its own fallback, so that a second rollback goes further back. */
    RateTable rollBack(RateTable earlier, Signature signature, Instant now) {
        RateTable restored = inForceAs(earlier, signed(ReleaseAction.ROLLED_BACK, signature, now));
        restored.getRelease().setFallback(earlier.getRelease().getFallback());
        return restored;
    }

    /** The record that withdraws the scheduled release, if there is one. */
    Optional<RateTable> cancellation(Signature signature, Instant now) {
        return Optional.ofNullable(scheduled)
                .map(table -> with(table, signed(ReleaseAction.CANCELLED, signature, now)));
    }

    private boolean isPaused() {
        return inForce != null && inForce.getRelease().getAction() == ReleaseAction.ROLLED_BACK;
    }

    private boolean hasNewer() {
        return latest != null && (inForce == null || latest.getVersion() > inForce.getVersion());
    }

    /** As after a restore that numbered from 1 again. Which of the two tables is the later is for a person to say. */
    private boolean isRenumbered() {
        return latest != null
                && inForce != null
                && !hasNewer()
                && !digest(latest).equals(digest(inForce));
    }

    private synchronized String digest(RateTable table) {
        return digests.computeIfAbsent(table, TableDigest::of);
    }

    private Decision decision(RateTable table) {
        return new Decision(key.coverage(), key.territory(), table.getVersion(), digest(table), table.getRelease());
    }

    private Standing standing(State state, String explanation) {
        return new Standing(
                key.coverage(),
                key.territory(),
                state,
                explanation,
                latest == null ? null : latest.getVersion(),
                latest == null ? null : digest(latest),
                hasNewer() || isRenumbered() ? gap().move() : null,
                inForce == null ? null : decision(inForce),
                scheduled == null ? null : decision(scheduled));
    }

    private synchronized Gap gap() {
        if (gap == null) {
            gap = gapTo(latest);
        }
        return gap;
    }

    private Gap gapTo(@Nullable RateTable table) {
        if (inForce == null || table == null) {
            return new Gap(null, "there is nothing to compare");
        }
        try {
            return new Gap(Repricing.between(inForce, table).largestMove(), "");
        } catch (Repricing.Incomparable e) {
            return new Gap(null, String.valueOf(e.getMessage()));
        }
    }

    private @Nullable Double change(RateTable table) {
        Move move = (latest != null && digest(latest).equals(digest(table)) ? gap() : gapTo(table)).move();
        return move == null ? null : move.change();
    }

    private RateTable inForceAs(RateTable table, Release.Builder release) {
        Long previous = inForce == null ? null : inForce.getRelease().getNumber();
        return with(
                table,
                release.setNumber(previous == null ? 1 : previous + 1)
                        .setFallback(previous)
                        .setMove(change(table)));
    }

    private static Release.Builder signed(ReleaseAction action, Signature signature, Instant now) {
        return decided(action, now).setBy(signature.by()).setReason(signature.reason());
    }

    private static Release.Builder decided(ReleaseAction action, Instant now) {
        return Release.newBuilder()
                .setNumber(0)
                .setAction(action)
                .setDecidedAt(now)
                .setEffectiveFrom(now);
    }

    /** A shallow copy, since tables are shared and never changed. */
    private static RateTable with(RateTable table, Release.Builder release) {
        RateTable copy = new RateTable();
        table.getSchema().getFields().forEach(field -> copy.put(field.pos(), table.get(field.pos())));
        copy.setRelease(release.build());
        return copy;
    }
}
