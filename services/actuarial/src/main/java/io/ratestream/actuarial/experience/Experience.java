package io.ratestream.actuarial.experience;

import io.ratestream.actuarial.statistics.Cell;
import java.util.List;

/**
 * One territory's experience under one coverage at a valuation date, in a fixed order.
 *
 * <p>The lists are ready to be fitted. {@code totals} are as reported, before any adjustment. Exposure is in years and
 * money in whole currency units.
 *
 * @param cells exposure and claims by rating cell
 * @param segments the same experience by segment; empty unless the frequency family needs it
 * @param losses the claims whose amount is known, uncapped
 * @param inForce the business that next period's losses would come from
 */
public record Experience(
        Totals totals, List<CellCount> cells, List<SegmentGroup> segments, List<Loss> losses, List<InForce> inForce) {

    /**
     * The experience as reported.
     *
     * @param claims the claims that count, those of unknown amount included
     * @param losses their known amounts, uncapped
     * @param unknownAmounts counted claims whose amount is unknown
     * @param openClaims counted claims that are still open
     * @param nilClaims claims at zero or below, which do not count
     * @param voidClaims void claims, which do not count
     * @param futureClaims claims whose report date is after the valuation date, which do not count yet
     */
    public record Totals(
            double exposure,
            long claims,
            double losses,
            long unknownAmounts,
            long openClaims,
            long nilClaims,
            long voidClaims,
            long futureClaims) {}

    /** A cell's Poisson statistics. The count is fractional once old periods are discounted. */
    public record CellCount(Cell cell, double exposure, double claims) {}

    /**
     * {@code weight} segments, each with this earned exposure and this many claims.
     *
     * @param term the years that each will have earned once it has ended, or a year after the valuation date
     */
    public record SegmentGroup(Cell cell, double exposure, int claims, double weight, double term) {}

    /** {@code weight} observations, each a total of {@code amount} over {@code claims} claims (usually one). */
    public record Loss(Cell cell, int claims, double amount, double weight) {}

    /**
     * Policy-years a year in a cell: the segments in force on the valuation date, or, where exposure comes already
     * earned, that of the latest period, annualised over as much of it as has passed.
     */
    public record InForce(Cell cell, double exposure) {}
}
