package io.ratestream.actuarial.experience;

import io.ratestream.actuarial.event.Period;
import java.util.List;

/**
 * The exposure whose claims are still to be reported. Years of it times the frequency at the rating date are claims.
 *
 * @param cells those years by cell; their claim counts are zero
 * @param logSd the standard error that the reporting pattern gives to the logarithm of their sum
 * @param prices what brings the cost of those claims to the rating date
 * @param quarters the latest accident quarters that have exposure, oldest first
 */
public record Outstanding(List<Experience.CellCount> cells, double logSd, double prices, List<Quarter> quarters) {
    static final Outstanding NONE = new Outstanding(List.of(), 0, 1, List.of());

    /**
     * One accident quarter, without what is excluded.
     *
     * @param exposure earned years
     * @param reportedShare the share of its claims that is expected to be known by now
     * @param unreportedYears its part of {@link Outstanding#cells}
     * @param prices what brings its amounts to the rating date
     * @param unknownAmounts those of its claims whose amount is unknown
     * @param losses known amounts as stated
     * @param developedLosses the same at their final cost
     */
    public record Quarter(
            Period period,
            double exposure,
            double reportedShare,
            double unreportedYears,
            double prices,
            double claims,
            double unknownAmounts,
            double losses,
            double developedLosses) {}

    public double years() {
        return cells.stream().mapToDouble(Experience.CellCount::exposure).sum();
    }
}
