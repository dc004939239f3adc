package io.ratestream.actuarial.plan;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * How past frequencies and amounts are brought to the date for which rates are made.
 *
 * @param fixedDate that date; absent when it moves with the valuation date
 * @param daysAhead how far it then lies after the valuation date
 */
public record TrendSpec(
        TrendLine frequency, TrendLine severity, @Nullable LocalDate fixedDate, int daysAhead) {

    public LocalDate ratingDate(LocalDate asOf) {
        return fixedDate != null ? fixedDate : asOf.plusDays(daysAhead);
    }

    public boolean isLevel() {
        return frequency.equals(TrendLine.LEVEL) && severity.equals(TrendLine.LEVEL);
    }
}
