package io.ratestream.actuarial.ledger;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.encoding.UnreadableFormat;
import io.ratestream.actuarial.event.InvalidEvent;
import io.ratestream.actuarial.statistics.Incurred;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One policy's segments and claims: keeps the newest revision of each segment, matches claims to segments, and turns
 * each event into the change it makes.
 *
 * <p>Design. The ledger's content depends only on the set of events seen, and the statistics are always the sum of
 * what that content {@linkplain Contributions contributes}. A change takes back the old contribution of whatever it
 * touches and adds the new, so the order of events cannot show. Each claim's match is stored rather than worked out
 * again on opening, so that what is taken back is exactly what was once added.
 */
public final class PolicyLedger {
    /** The most segments and claims, together, on one policy. */
    public static final int MOST_ENTRIES = 200_000;

    private static final int FORMAT = 1;

    private final Coverages coverages;
    private final SortedMap<String, SegmentSlot> segments = new TreeMap<>();
    private final SortedMap<String, PostedClaim> claims = new TreeMap<>();

    private PolicyLedger(Coverages coverages) {
        this.coverages = coverages;
    }

    /** Opens what {@link #encode} wrote, or an empty ledger where nothing was stored. */
    public static PolicyLedger open(Coverages coverages, byte @Nullable [] stored) {
        PolicyLedger ledger = new PolicyLedger(coverages);
        if (stored != null) {
            ByteReader in = ByteReader.versioned(stored, FORMAT, "policy ledger");
            for (int left = in.length(); left > 0; left--) {
                SegmentSlot slot = new SegmentSlot(in.text(), Revisions.read(in), Cover.read(in));
                ledger.segments.put(slot.id, slot);
            }
            for (int left = in.length(); left > 0; left--) {
                PostedClaim claim =
                        new PostedClaim(ClaimRevision.read(in), in.list(Incurred::read), ledger.readMatch(in));
                ledger.claims.put(claim.latest().claim(), claim);
            }
        }
        return ledger;
    }

    private Match readMatch(ByteReader in) {
        if (!in.flag()) {
            return new Match.None(HeldClaim.Reason.of(in.octet()));
        }
        SegmentSlot slot = segments.get(in.text());
        if (slot == null || slot.cover == null) {
            throw new UnreadableFormat("A stored claim is on a segment that its policy lacks");
        }
        return new Match.On(slot.id, slot.cover);
    }

    public byte[] encode() {
        ByteWriter out = new ByteWriter(64 * size()).octet(FORMAT).unsigned(segments.size());
        for (SegmentSlot slot : segments.values()) {
            slot.revisions.write(out.text(slot.id));
            Cover.write(slot.cover, out);
        }
        out.unsigned(claims.size());
        for (PostedClaim claim : claims.values()) {
            claim.latest().write(out);
            out.list(claim.history(), Incurred::write);
            if (claim.match() instanceof Match.On on) {
                out.flag(true).text(on.segment());
            } else if (claim.match() instanceof Match.None none) {
                out.flag(false).octet(none.reason().code());
            }
        }
        return out.toBytes();
    }

    /** The number of segments and claims. */
    public int size() {
        return segments.size() + claims.size();
    }

    /**
     * Takes one statement of one of this policy's segments.
     *
     * @return false when the ledger is unchanged, as after a repeat
     * @throws InvalidEvent with nothing changed or counted, beyond a limit of size
     */
    public boolean apply(Segment segment, LedgerSink sink) {
        SegmentSlot known = segments.get(segment.id());
        if (known == null) {
            requireRoom();
        }
        SegmentSlot slot = known != null ? known : new SegmentSlot(segment.id(), new Revisions(), null);
        Revisions.Standing standing = slot.revisions.add(segment.stamp());
        sink.count(Counter.RECEIVED, 1);
        sink.count(known == null ? Counter.APPLIED : Counter.SUPERSEDED, 1);
        if (standing.conflicting()) {
            sink.count(Counter.CONFLICTS, 1);
            sink.conflict(new Conflict.OfSegment(
                    segment.policy(), segment.id(), segment.stamp().revision()));
        }
        if (standing.newest()) {
            segments.put(slot.id, slot);
            restate(slot, segment.cover(), new Contributions(coverages, sink));
        }
        return !standing.repeat();
    }

    /**
     * Takes word of a claim on this policy.
     *
     * @return false when the ledger is unchanged
     * @throws InvalidEvent with nothing changed or counted, if the policy is full
     */
    public boolean apply(Posting posting, LedgerSink sink) {
        PostedClaim before = claims.get(posting.claim());
        Posting.Enter enter = posting instanceof Posting.Enter entered ? entered : null;
        boolean newRevision = enter != null && enter.newRevision();
        if (before == null && !newRevision) {
            // The claim was refused when the policy was full.
            return false;
        }
        if (before == null) {
            requireRoom();
        } else if (enter == null || newRevision) {
            sink.count(Counter.SUPERSEDED, 1);
        }
        if (newRevision) {
            sink.count(Counter.RECEIVED, 1);
        }
        PostedClaim after = enter == null
                ? null
                : new PostedClaim(enter.latest(), enter.history(), Match.of(enter.latest(), segments));
        SortedMap<String, Match.On> touched = new TreeMap<>();
        touch(before, touched);
        touch(after, touched);
        Contributions contributions = new Contributions(coverages, sink);
        observe(touched, contributions, -1);
        replace(posting.claim(), before, after, contributions);
        observe(touched, contributions, 1);
        return true;
    }

    /** Tells the sink all that this policy now adds to the statistics and the counts of claims. */
    void contribute(LedgerSink sink) {
        Contributions contributions = new Contributions(coverages, sink);
        for (SegmentSlot slot : segments.values()) {
            if (slot.cover != null) {
                contributions.exposure(slot.cover, 1);
                contributions.observation(new Match.On(slot.id, slot.cover), claims.values(), 1);
            }
        }
        claims.values().forEach(claim -> contributions.claim(claim, 1));
    }

    private void requireRoom() {
        if (size() >= MOST_ENTRIES) {
            throw new InvalidEvent("policy", "a policy may have at most " + MOST_ENTRIES + " segments and claims");
        }
    }

    private void restate(SegmentSlot slot, @Nullable Cover cover, Contributions contributions) {
        if (slot.cover != null) {
            contributions.exposure(slot.cover, -1);
            contributions.observation(new Match.On(slot.id, slot.cover), claims.values(), -1);
        }
        boolean added = slot.cover == null;
        slot.cover = cover;
        if (!claims.isEmpty()) {
            rematch(slot, added, contributions);
        }
        if (cover != null) {
            contributions.exposure(cover, 1);
            contributions.observation(new Match.On(slot.id, cover), claims.values(), 1);
        }
    }

    /** Moves the claims that a restated segment gains, loses or changes, and mends the other segments they touch. */
    private void rematch(SegmentSlot restated, boolean added, Contributions contributions) {
        SortedMap<String, PostedClaim> moved = new TreeMap<>();
        SortedMap<String, Match.On> touched = new TreeMap<>();
        for (PostedClaim before : claims.values()) {
            Match match =
                    Match.mayChange(before, restated, added) ? Match.of(before.latest(), segments) : before.match();
            if (!match.equals(before.match())) {
                PostedClaim after = new PostedClaim(before.latest(), before.history(), match);
                moved.put(before.latest().claim(), after);
                touch(before, touched);
                touch(after, touched);
            }
        }
        touched.remove(restated.id);
        observe(touched, contributions, -1);
        moved.forEach((id, after) -> replace(id, claims.get(id), after, contributions));
        observe(touched, contributions, 1);
    }

    private void replace(
            String id, @Nullable PostedClaim before, @Nullable PostedClaim after, Contributions contributions) {
        if (before != null) {
            contributions.claim(before, -1);
            claims.remove(id);
        }
        if (after != null) {
            contributions.claim(after, 1);
            claims.put(id, after);
        }
    }

    private static void touch(@Nullable PostedClaim claim, Map<String, Match.On> touched) {
        if (claim != null && claim.match() instanceof Match.On on) {
            touched.put(on.segment(), on);
        }
    }

    private void observe(Map<String, Match.On> touched, Contributions contributions, int sign) {
        for (Match.On segment : touched.values()) {
            contributions.observation(segment, claims.values(), sign);
        }
    }
}
