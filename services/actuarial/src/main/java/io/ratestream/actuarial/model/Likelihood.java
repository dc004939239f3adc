package io.ratestream.actuarial.model;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A log-likelihood, up to a constant, as a function of unconstrained parameters: the design's coefficients, then the
 * family's extras.
 *
 * <p>Implementations are immutable and neither keep nor change the parameters. They need not be concave. On overflow
 * they may return NaN or negative infinity, which both mean that the point is impossible.
 */
public interface Likelihood {

    double value(double[] parameters);

    /**
     * Returns the value, and adds its derivatives to arrays that arrive filled with zeros.
     *
     * @param information receives minus the Hessian, in its lower triangle only; null when it is not wanted
     */
    double differentiate(double[] parameters, double[] gradient, double @Nullable [][] information);

    /** Roughly how many exponentials and logarithms one evaluation costs. It decides how many draws are affordable. */
    int cost();

    /** A function that is cheaper, and as good for weighting draws from about this centre with this covariance. */
    default Likelihood near(double[] centre, Supplier<double[][]> covariance) {
        return this;
    }

    /** The weighted sum of squared Pearson residuals. Only a {@linkplain Family#isQuasi quasi} family needs it. */
    default double pearson(double[] parameters) {
        throw new UnsupportedOperationException("This likelihood has no Pearson dispersion");
    }
}
