package io.ratestream.actuarial.plan;

import java.util.Locale;

/** An enum constant that a plan names in lower case with hyphens: {@code NEGATIVE_BINOMIAL} is {@code negative-binomial}. */
public interface Keyed {
    String name();

    /** The name as plans and tables spell it. */
    default String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
