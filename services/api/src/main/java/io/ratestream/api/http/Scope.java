package io.ratestream.api.http;

import java.util.Locale;

/** What a token may do. None implies another. */
public enum Scope {
    /** Tables, quotes, status, and held and rejected events. */
    READ,
    /** Posting events, and sending rejected ones again. */
    WRITE,
    /** Approving, cancelling and rolling back releases. */
    APPROVE;

    /** The name used in a file of tokens. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
