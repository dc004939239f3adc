package io.ratestream.actuarial.sparse;

/** A matrix whose factor would be too large, or take too long, to compute. */
public final class TooDense extends RuntimeException {
    private static final long serialVersionUID = 1L;

    TooDense() {
        super("the factor would exceed " + Pattern.MAX_ENTRIES + " entries or " + Pattern.MAX_OPERATIONS
                + " operations");
    }
}
