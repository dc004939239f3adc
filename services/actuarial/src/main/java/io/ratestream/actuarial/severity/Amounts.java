package io.ratestream.actuarial.severity;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.model.Unfittable;
import java.util.List;

/** What the severity families assume of the amounts they are given. */
final class Amounts {

    /**
     * The variance that every log amount is taken to have at least, as if amounts were known to one part in a thousand.
     * When all amounts are equal, as under a fixed tariff, this stops a fitted spread short of zero.
     */
    static final double LEAST_VARIANCE = 1e-6;

    private Amounts() {}

    /**
     * Returns the losses that carry any weight.
     *
     * @throws Unfittable if one is a total of several claims, whose distribution only the gamma family knows
     */
    static List<Experience.Loss> single(Experience experience, String family) {
        if (experience.losses().stream().anyMatch(loss -> loss.claims() > 1)) {
            throw Unfittable.failure(
                    "the " + family + " family needs each claim's own amount, and some amounts are totals"
                            + " of several claims; give the claims one by one, or use family: gamma");
        }
        return experience.losses().stream().filter(loss -> loss.weight() > 0).toList();
    }
}
