package io.ratestream.actuarial.severity;

import io.ratestream.actuarial.model.Family;

/** A family for the cost of a claim. */
public interface AmountFamily extends Family {

    /**
     * The distribution of one claim's amount.
     *
     * @param predictor the risk's linear predictor
     * @param draw the parameters as they are fitted, followed by the derived quantities
     * @param dispersion the Pearson dispersion, which only a quasi family uses
     */
    ClaimSize.Parametric size(double predictor, double[] draw, double dispersion);

    /** The cap or the limit at which single amounts are cut off; infinite with neither. */
    double ceiling();

    /** The mean capped amount that a table quotes for claims of this distribution. */
    default double cappedMean(ClaimSize size) {
        return size.limitedMoment(1, Double.POSITIVE_INFINITY);
    }
}
