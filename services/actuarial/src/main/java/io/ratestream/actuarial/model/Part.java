package io.ratestream.actuarial.model;

import io.ratestream.actuarial.plan.Keyed;

/** One of the two regressions whose product is the pure premium. */
public enum Part implements Keyed {
    FREQUENCY,
    SEVERITY
}
