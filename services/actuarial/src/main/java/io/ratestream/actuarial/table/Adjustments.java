package io.ratestream.actuarial.table;

import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the territory's reported experience became its rate.
 *
 * @param walk the rates after each adjustment in turn, on the territory's own mix. The last step is the table's overall
 *     rate. Without experience there are only the last two, credibility and large-loss load
 * @param ratingDate the date to which frequencies and amounts are trended
 * @param unreported the claims still to be reported on the exposure earned so far. Absent without a reporting pattern
 * @param quarters those of the last eight accident quarters that have exposure, oldest first. Empty when no claim is
 *     still to be reported
 * @param reporting the reporting pattern, which is the same in all of the coverage's tables
 * @param development the factors for open claims, which are the same in all of the coverage's tables
 * @param excludedClaims claims left out as catastrophes
 * @param excludedLosses their amounts as stated
 * @param frequencyLogSd the standard deviation added to the frequency intercept for the error of the reporting pattern
 * @param severityLogSd the standard deviation added to the severity intercept for the error of the development factors
 */
public record Adjustments(
        List<WalkStep> walk,
        LocalDate ratingDate,
        @Nullable Unreported unreported,
        List<AccidentQuarter> quarters,
        ReportingDelay reporting,
        Development development,
        double excludedClaims,
        double excludedLosses,
        double frequencyLogSd,
        double severityLogSd) {}
