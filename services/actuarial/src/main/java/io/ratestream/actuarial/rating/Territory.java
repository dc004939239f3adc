package io.ratestream.actuarial.rating;

import io.ratestream.actuarial.borrowing.Summary;
import io.ratestream.actuarial.experience.Experience;
import org.jspecify.annotations.Nullable;

/**
 * One territory's experience, reduced for each of a coverage's regressions.
 *
 * @param digest of the statistics that were valued; empty if the experience did not come from statistics
 * @param experience uncapped
 */
public record Territory(
        String name,
        String digest,
        Experience experience,
        Summary frequency,
        @Nullable Summary severity) {}
