package io.ratestream.actuarial.ledger;

import java.util.function.ToLongFunction;

/** The value of every {@link Counter}. */
public record Tally(
        long received,
        long applied,
        long superseded,
        long held,
        long rejected,
        long conflicts,
        long nilClaims,
        long voidClaims) {

    public static Tally of(ToLongFunction<Counter> count) {
        return new Tally(
                count.applyAsLong(Counter.RECEIVED),
                count.applyAsLong(Counter.APPLIED),
                count.applyAsLong(Counter.SUPERSEDED),
                count.applyAsLong(Counter.HELD),
                count.applyAsLong(Counter.REJECTED),
                count.applyAsLong(Counter.CONFLICTS),
                count.applyAsLong(Counter.NIL_CLAIMS),
                count.applyAsLong(Counter.VOID_CLAIMS));
    }

    public boolean reconciles() {
        return received == applied + superseded + held + rejected;
    }
}
