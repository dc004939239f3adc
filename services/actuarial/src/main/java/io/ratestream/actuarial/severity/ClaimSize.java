package io.ratestream.actuarial.severity;

import io.ratestream.actuarial.model.Residual;
import org.apache.commons.rng.UniformRandomProvider;

/** The distribution of one claim's amount X. */
public interface ClaimSize {

    /** P(X > amount). */
    double survival(double amount);

    /** E min(X, limit)^order, for order 1 or 2. The limit may be infinite, and then so may the result. */
    double limitedMoment(int order, double limit);

    /** An amount below which claims are too few or too small to be worth telling apart. */
    double smallest();

    double draw(UniformRandomProvider random);

    /** A distribution that a family fits. */
    interface Parametric extends ClaimSize {

        double logDensity(double amount);

        /** The distribution of factor × X. */
        Parametric times(double factor);

        /**
         * How far an amount lies from this distribution.
         *
         * @param claims how many claims the amount is the total of; above 1 only for a family that can be fitted to totals
         */
        Residual residual(double amount, int claims);

        /** The distribution of the total of so many claims, on the same condition. */
        default Parametric total(int claims) {
            return this;
        }

        /** The factor between the deviance and the scaled deviance. */
        double dispersion();
    }
}
