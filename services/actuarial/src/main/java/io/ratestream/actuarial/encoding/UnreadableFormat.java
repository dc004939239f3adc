package io.ratestream.actuarial.encoding;

/** Stored bytes that are damaged, or in a format newer than this release. */
public final class UnreadableFormat extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UnreadableFormat(String message) {
        super(message);
    }
}
