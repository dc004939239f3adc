package io.ratestream.actuarial.event;

/** Where a claim stands. */
public enum ClaimStatus {
    /** The amount includes a reserve, and may still develop. */
    OPEN,
    /** The amount is final, as far as anyone knows. */
    CLOSED,
    /** Entered in error: it counts for nothing. */
    VOID
}
