package io.ratestream.actuarial.model;

/** The data and the plan do not determine a model. The message says why, in words for the plan's author. */
public final class Unfittable extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean failure;

    /** The experience supports no rate, so an earlier table no longer holds either. */
    public Unfittable(String reason) {
        this(reason, false);
    }

    private Unfittable(String reason, boolean failure) {
        super(reason);
        this.failure = failure;
    }

    /** The calculation could not be carried out, which says nothing against an earlier table. */
    public static Unfittable failure(String reason) {
        return new Unfittable(reason, true);
    }

    public boolean isFailure() {
        return failure;
    }

    /** The same trouble in other words. */
    public Unfittable reworded(String reason) {
        return new Unfittable(reason, failure);
    }
}
