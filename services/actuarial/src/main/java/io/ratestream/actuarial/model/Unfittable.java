package io.ratestream.actuarial.model;

/** The data and the plan do not determine a model. The message says why, in words for the plan's author. */
public final class Unfittable extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Unfittable(String reason) {
        super(reason);
    }
}
