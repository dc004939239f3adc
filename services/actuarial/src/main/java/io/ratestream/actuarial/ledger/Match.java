package io.ratestream.actuarial.ledger;

import io.ratestream.actuarial.ledger.HeldClaim.Reason;
import io.ratestream.actuarial.statistics.Days;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** The segment that a claim belongs to, or why it has none. */
sealed interface Match {
    record On(String segment, Cover cover) implements Match {}

    record None(Reason reason) implements Match {}

    /**
     * A claim belongs to the segment it names. Otherwise the candidates are the segments that carry its coverage and
     * have some exposure. A dated claim takes the one that holds its loss date: the latest start wins an overlap, and
     * then the last id. Where dates cannot decide, because the claim or the segment has none, it takes the only one.
     */
    static Match of(ClaimRevision claim, SortedMap<String, SegmentSlot> segments) {
        if (claim.coverage() == ClaimRevision.NO_COVERAGE) {
            return new None(Reason.COVERAGE_NOT_CARRIED);
        }
        if (segments.isEmpty()) {
            return new None(Reason.NO_POLICY);
        }
        return claim.segment() != null ? named(claim, segments.get(claim.segment())) : found(claim, segments);
    }

    /**
     * Whether restating one segment can alter a claim's match. It spares a policy with many segments and many dated
     * claims from matching them all again for each segment that misses their dates.
     *
     * @param added whether the segment was absent or void until now
     */
    static boolean mayChange(PostedClaim claim, SegmentSlot restated, boolean added) {
        int lossDay = claim.latest().occurrence().lossDay();
        Cover cover = restated.cover;
        if (claim.isOn(restated.id)
                || (cover != null && (cover.term().isTimeless() || cover.term().holds(lossDay)))) {
            return true;
        }
        if (claim.match() instanceof On on) {
            return !on.cover.term().holds(lossDay);
        }
        return !(added && claim.match() instanceof None none && none.reason == Reason.NOT_IN_FORCE);
    }

    private static Match named(ClaimRevision claim, @Nullable SegmentSlot slot) {
        if (slot == null || slot.cover == null) {
            return new None(Reason.NO_SUCH_SEGMENT);
        }
        if (!slot.cover.carries(claim.coverage())) {
            return new None(Reason.COVERAGE_NOT_CARRIED);
        }
        return slot.cover.term().isEmpty() ? new None(Reason.ZERO_EXPOSURE) : new On(slot.id, slot.cover);
    }

    private static Match found(ClaimRevision claim, SortedMap<String, SegmentSlot> segments) {
        int lossDay = claim.occurrence().lossDay();
        boolean dated = lossDay != Days.UNKNOWN;
        Reason nearest = Reason.NO_POLICY;
        int candidates = 0;
        On inForce = null;
        On dateless = null;
        for (SegmentSlot slot : segments.values()) {
            Cover cover = slot.cover;
            if (cover == null) {
                continue;
            }
            if (!cover.carries(claim.coverage())) {
                nearest = nearest == Reason.NO_POLICY ? Reason.COVERAGE_NOT_CARRIED : nearest;
                continue;
            }
            if (cover.term().isEmpty()) {
                nearest = Reason.ZERO_EXPOSURE;
                continue;
            }
            candidates++;
            if (!dated && candidates > 1) {
                return new None(Reason.SEVERAL_SEGMENTS);
            } else if (!dated || cover.term().isTimeless()) {
                dateless = new On(slot.id, cover);
            } else if (cover.term().holds(lossDay)
                    && (inForce == null
                            || cover.term().start() >= inForce.cover.term().start())) {
                inForce = new On(slot.id, cover);
            }
        }
        if (inForce != null) {
            return inForce;
        }
        if (dateless != null) {
            return candidates == 1 ? dateless : new None(Reason.SEVERAL_SEGMENTS);
        }
        return new None(candidates > 0 ? Reason.NOT_IN_FORCE : nearest);
    }
}
