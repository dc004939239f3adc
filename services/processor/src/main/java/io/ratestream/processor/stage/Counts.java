package io.ratestream.processor.stage;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.ledger.Counter;

/**
 * The reconciliation counts, or a change to them. Each stage's change reconciles by itself, so any sum of them does.
 *
 * @param waiting records set aside until the registry answers, which are not yet among the {@code events}
 */
public record Counts(long events, long applied, long superseded, long held, long rejected, long waiting) {
    public static final Counts ZERO = new Counts(0, 0, 0, 0, 0, 0);
    public static final Counts ONE_REJECTED = new Counts(1, 0, 0, 0, 1, 0);

    public static Counts ofWaiting(long change) {
        return new Counts(0, 0, 0, 0, 0, change);
    }

    /** Takes the ledger's counters, indexed by their ordinals. */
    @SuppressWarnings("EnumOrdinal") // The array lives in memory only, and is touched several times for each event.
    public static Counts of(long[] counters) {
        return new Counts(
                counters[Counter.RECEIVED.ordinal()],
                counters[Counter.APPLIED.ordinal()],
                counters[Counter.SUPERSEDED.ordinal()],
                counters[Counter.HELD.ordinal()],
                counters[Counter.REJECTED.ordinal()],
                0);
    }

    public Counts plus(Counts other) {
        return new Counts(
                events + other.events,
                applied + other.applied,
                superseded + other.superseded,
                held + other.held,
                rejected + other.rejected,
                waiting + other.waiting);
    }

    public ByteWriter write(ByteWriter out) {
        return out.signed(events)
                .signed(applied)
                .signed(superseded)
                .signed(held)
                .signed(rejected)
                .signed(waiting);
    }

    public static Counts read(ByteReader in) {
        return new Counts(in.signed(), in.signed(), in.signed(), in.signed(), in.signed(), in.signed());
    }
}
