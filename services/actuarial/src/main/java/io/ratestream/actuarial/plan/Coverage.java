package io.ratestream.actuarial.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One coverage and its models.
 *
 * @param index its position in the plan
 * @param severity absent when only frequency is rated
 * @param loadings absent when the plan gives no technical premium
 */
public record Coverage(
        String name,
        int index,
        FrequencySpec frequency,
        @Nullable SeveritySpec severity,
        ExperienceSpec experience,
        @Nullable LoadingsSpec loadings) {

    Coverage keepingSegments() {
        var counts =
                new FrequencySpec(FrequencyFamily.NEGATIVE_BINOMIAL, frequency.terms(), List.of(), frequency.prior());
        return frequency.family().needsSegments()
                ? this
                : new Coverage(name, index, counts, severity, experience, loadings);
    }
}
