package io.ratestream.actuarial.ledger;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.event.InvalidEvent;
import io.ratestream.actuarial.statistics.Days;
import io.ratestream.actuarial.statistics.Incurred;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * All that is known under one claim id: settles its revisions, keeps its dated amounts, and tells its policy.
 *
 * <p>An event that loses is counted here. One that wins is counted by the {@link PolicyLedger} that it is posted to,
 * which alone knows whether it is applied or held; so the counts reconcile even while a posting is on its way.
 */
public final class ClaimLedger {
    private static final int FORMAT = 1;

    private final Revisions revisions;
    private final NavigableMap<Long, Incurred> datedByRevision = new TreeMap<>();
    private @Nullable ClaimRevision latest;

    private ClaimLedger(Revisions revisions) {
        this.revisions = revisions;
    }

    /** Opens what {@link #encode} wrote, or an empty ledger where nothing was stored. */
    public static ClaimLedger open(byte @Nullable [] stored) {
        if (stored == null) {
            return new ClaimLedger(new Revisions());
        }
        ByteReader in = ByteReader.versioned(stored, FORMAT, "claim ledger");
        ClaimLedger ledger = new ClaimLedger(Revisions.read(in));
        for (int left = in.length(); left > 0; left--) {
            ledger.datedByRevision.put(in.signed(), Incurred.read(in));
        }
        ledger.latest = in.flag() ? ClaimRevision.read(in) : null;
        return ledger;
    }

    public byte[] encode() {
        ByteWriter out = new ByteWriter(128).octet(FORMAT);
        revisions.write(out);
        out.unsigned(datedByRevision.size());
        datedByRevision.forEach((revision, incurred) -> incurred.write(out.signed(revision)));
        out.flag(latest != null);
        if (latest != null) {
            latest.write(out);
        }
        return out.toBytes();
    }

    /**
     * Takes one statement of this claim. The ledger may change even when nothing is posted.
     *
     * @return what the claim's old and new policies must be told, in order
     * @throws InvalidEvent with nothing changed or counted, if the claim has too many revisions
     */
    public List<Posting> apply(ClaimRevision claim, LedgerSink sink) {
        Revisions.Standing standing = revisions.add(claim.stamp());
        if (standing.conflicting()) {
            sink.count(Counter.CONFLICTS, 1);
            sink.conflict(new Conflict.OfClaim(claim.claim(), claim.stamp().revision()));
        }
        ClaimRevision before = latest;
        if (before == null || standing.newest()) {
            latest = claim;
            keepAmount(claim);
            Posting enter = new Posting.Enter(claim, historyOf(claim), true);
            return before == null || before.policy().equals(claim.policy())
                    ? List.of(enter)
                    : List.of(new Posting.Withdraw(before.policy(), claim.claim()), enter);
        }
        sink.count(Counter.RECEIVED, 1);
        sink.count(Counter.SUPERSEDED, 1);
        if (!standing.bestOfItsRevision()) {
            return List.of();
        }
        List<Incurred> told = historyOf(before);
        keepAmount(claim);
        List<Incurred> history = historyOf(before);
        return history.equals(told) ? List.of() : List.of(new Posting.Enter(before, history, false));
    }

    private void keepAmount(ClaimRevision claim) {
        Incurred incurred = claim.incurred();
        if (incurred.valuedDay() != Days.UNKNOWN && incurred.hasAmount() && !incurred.isVoid()) {
            datedByRevision.put(claim.stamp().revision(), incurred);
        } else {
            datedByRevision.remove(claim.stamp().revision());
        }
    }

    /** A revision valued no later than the one it follows corrects that one, and takes its place in the history. */
    private List<Incurred> historyOf(ClaimRevision newest) {
        int next = newest.incurred().valuedDay();
        Deque<Incurred> history = new ArrayDeque<>();
        for (Incurred earlier : datedByRevision
                .headMap(newest.stamp().revision(), false)
                .descendingMap()
                .values()) {
            if (next == Days.UNKNOWN || earlier.valuedDay() < next) {
                history.addFirst(earlier);
                next = earlier.valuedDay();
            }
        }
        return List.copyOf(history);
    }
}
