package io.ratestream.actuarial.experience;

import io.ratestream.actuarial.statistics.Days;

/** The epoch days {@code [from, until)}, none after the valuation date; or no time at all, for undated data. */
record Span(int from, int until) {
    static final Span UNDATED = new Span(Days.UNKNOWN, Days.UNKNOWN);

    /** The part of {@code [from, until)} that has passed by the end of {@code day}, which must not precede it. */
    static Span through(int day, int from, int until) {
        return from == Days.UNKNOWN ? UNDATED : new Span(from, Math.max(from + 1, Math.min(until, day + 1)));
    }

    boolean isUndated() {
        return from == Days.UNKNOWN;
    }

    int days() {
        return until - from;
    }
}
