package io.ratestream.actuarial.table;

import org.jspecify.annotations.Nullable;

/**
 * Frequency, severity and their product. The last two include the large-loss load, and are absent without a severity
 * model.
 *
 * @param frequency claims per exposure year
 * @param severity cost per claim
 * @param purePremium cost per exposure year
 */
public record Rates(
        Estimate frequency,
        @Nullable Estimate severity,
        @Nullable Estimate purePremium) {}
