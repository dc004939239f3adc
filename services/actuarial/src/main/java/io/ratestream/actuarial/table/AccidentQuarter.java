package io.ratestream.actuarial.table;

import org.jspecify.annotations.Nullable;

/**
 * The claims that happened in one quarter, without those that are excluded.
 *
 * @param quarter as in 2024-Q3
 * @param exposure earned years
 * @param reportedShare the share of its claims that is expected to be known by now
 * @param claims claims reported. One without a loss date is shared between the quarters of its segment
 * @param unreportedClaims claims expected still to come: the exposure not yet reported on, times the table's frequency
 * @param losses known amounts, as stated
 * @param ultimateLosses those amounts developed, plus the expected cost of the unreported claims and of those whose
 *     amount is unknown. Absent without a severity model
 */
public record AccidentQuarter(
        String quarter,
        double exposure,
        double reportedShare,
        double claims,
        double unreportedClaims,
        double losses,
        @Nullable Double ultimateLosses) {}
