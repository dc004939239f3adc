package io.ratestream.actuarial.plan;

/** The prior on the territories' lasting effects. D counts each territory's neighbours and W marks them. */
public enum SpatialKind implements Keyed {
    /** A scaled intrinsic CAR plus independent effects, with one spread and the share of it that is spatial. */
    BYM2,
    /** A proper CAR, with precision (D − φW)/τ². */
    CAR,
    /** An unscaled intrinsic CAR plus independent effects, each with a spread of its own. */
    BYM,
    /** Independent effects: credibility without neighbours. */
    INDEPENDENT,
    /** No lasting effect. */
    NONE
}
