package io.ratestream.actuarial.statistics;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.event.ClaimStatus;

/**
 * What a claim was thought to cost at one date.
 *
 * @param valuedDay that date, or {@link Days#UNKNOWN}
 * @param amount in minor units, or {@link #UNKNOWN_AMOUNT}
 */
public record Incurred(int valuedDay, ClaimStatus status, long amount) {
    public static final long UNKNOWN_AMOUNT = Long.MIN_VALUE;

    private static final int OPEN = 0;
    private static final int CLOSED = 1;
    private static final int VOID = 2;
    private static final int NO_AMOUNT = 4;

    public boolean hasAmount() {
        return amount != UNKNOWN_AMOUNT;
    }

    public boolean isVoid() {
        return status == ClaimStatus.VOID;
    }

    /** Whether the claim stands at zero or below, without being void. */
    public boolean isNil() {
        return !isVoid() && hasAmount() && amount <= 0;
    }

    /** Whether the claim counts towards frequency. */
    public boolean counts() {
        return !isVoid() && !isNil();
    }

    public void write(ByteWriter out) {
        Days.write(valuedDay, out);
        int code = switch (status) {
            case OPEN -> OPEN;
            case CLOSED -> CLOSED;
            case VOID -> VOID;
        };
        if (hasAmount()) {
            out.octet(code).signed(amount);
        } else {
            out.octet(code | NO_AMOUNT);
        }
    }

    public static Incurred read(ByteReader in) {
        int valuedDay = Days.read(in);
        int code = in.octet();
        ClaimStatus status = switch (code & ~NO_AMOUNT) {
            case OPEN -> ClaimStatus.OPEN;
            case CLOSED -> ClaimStatus.CLOSED;
            default -> ClaimStatus.VOID;
        };
        return new Incurred(valuedDay, status, (code & NO_AMOUNT) == 0 ? in.signed() : UNKNOWN_AMOUNT);
    }
}
