package io.ratestream.actuarial.spatial;

import io.ratestream.actuarial.inference.Gaussian;
import io.ratestream.actuarial.inference.GaussianMixture;
import io.ratestream.actuarial.model.Matrices;
import io.ratestream.actuarial.table.Coefficient;
import java.util.List;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/**
 * Gives a posterior its third moment. While the size of an effect is uncertain, so is how far to shrink it: the
 * posterior has a short tail towards the average and a long one towards the territory's own experience.
 */
final class Skew {
    private static final double Z_95 = 1.959963984540054;

    /** The Cornish-Fisher expansion is not to be trusted beyond this skewness. */
    private static final double STRONGEST = 1.2;

    /** A smaller skewness moves the ends of an interval by under 0.05 sd, which is not worth a second component. */
    private static final double SLIGHT = 0.1;

    private static final double TAIL_WEIGHT = 0.15;

    /** The most of the intercept's variance, given the other coefficients, that may lie between the components. */
    private static final double MOST_BETWEEN = 0.6;

    private Skew() {}

    /** An effect with its Cornish-Fisher interval. */
    static Coefficient effect(String name, double mean, double variance, double thirdMoment) {
        double sd = Math.sqrt(variance);
        double skewness = variance * sd > 0 ? thirdMoment / (variance * sd) : 0;
        double centre = mean + sd * Math.max(-STRONGEST, Math.min(STRONGEST, skewness)) * (Z_95 * Z_95 - 1) / 6;
        return new Coefficient(name, mean, sd, centre - Z_95 * sd, centre + Z_95 * sd);
    }

    /** Splits a Gaussian along its first coordinate, keeping its mean and covariance, to add a third central moment. */
    static GaussianMixture intercept(Gaussian whole, double thirdMoment) {
        double[][] covariance = whole.covariance();
        if (Math.abs(thirdMoment) < SLIGHT * Math.pow(covariance[0][0], 1.5)) {
            return GaussianMixture.of(whole);
        }
        double[] first = Matrices.unit(whole.dimension(), 0);
        double precision = new LUDecomposition(MatrixUtils.createRealMatrix(covariance), 0)
                .getSolver()
                .solve(MatrixUtils.createRealVector(first))
                .getEntry(0);
        // Two points at odds and −1/odds, so weighted, have the mean 0, the variance 1 and the skewness odds − 1/odds.
        double odds = Math.sqrt((1 - TAIL_WEIGHT) / TAIL_WEIGHT);
        double wanted = Math.cbrt(thirdMoment / (odds - 1 / odds));
        double step = Math.copySign(Math.min(Math.abs(wanted), Math.sqrt(MOST_BETWEEN / precision)), wanted);
        covariance[0][0] -= step * step;
        Gaussian narrow = Gaussian.of(whole.mean(), covariance);
        return new GaussianMixture(List.of(
                new GaussianMixture.Component(1 - TAIL_WEIGHT, narrow.shifted(Matrices.scaled(first, -step / odds))),
                new GaussianMixture.Component(TAIL_WEIGHT, narrow.shifted(Matrices.scaled(first, step * odds)))));
    }
}
