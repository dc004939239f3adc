package io.ratestream.actuarial.ledger;

/** What the ledger counts. After every step, received = applied + superseded + held + rejected. */
public enum Counter {
    RECEIVED,
    /** The newest revisions of segments and claims, except held claims. */
    APPLIED,
    /** Repeats, older revisions, and the losers of conflicts. */
    SUPERSEDED,
    /** Claims waiting for their exposure. */
    HELD,
    /** Events that can never be valid. */
    REJECTED,
    /** Of the superseded, the distinct events that share their id and revision with another. */
    CONFLICTS,
    /** Of the applied, the claims at zero or below. */
    NIL_CLAIMS,
    /** Of the applied, the void claims. */
    VOID_CLAIMS
}
