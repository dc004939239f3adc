package io.ratestream.actuarial.model;

import io.ratestream.actuarial.experience.Experience;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A distribution of counts or amounts, set up for one design. Priors, borrowing, sampling and tables are the same for
 * all families, so a new one implements this and adds a line to {@code rating.Families}.
 *
 * <p>The parameters are the design's coefficients followed by the {@link #extras}. The first is the level, which
 * learned powers borrow on its own; all the others are borrowed together as relativities.
 */
public interface Family {

    /**
     * A positive parameter outside the regression, such as a shape. It is fitted as its logarithm, which has this
     * normal prior whatever the plan's prior is, and reported on its own scale.
     */
    record Extra(String name, double priorLogMean, double priorLogSd) {}

    /**
     * The weak prior of the intercept, for a risk whose slopes are at their average.
     *
     * @param tilt the normal density is multiplied by exp(tilt × intercept)
     */
    record InterceptPrior(double mean, double sd, double tilt) {
        /** Centred on one claim in seven years, and wide enough for any unit of exposure. */
        public static final InterceptPrior LOG_FREQUENCY = new InterceptPrior(-2, 5, 0);

        /** Centred on an amount near 1,000, and wide enough for any currency. */
        public static final InterceptPrior LOG_AMOUNT = new InterceptPrior(7, 10, 0);
    }

    Design design();

    /**
     * Reduces experience to this family's sufficient statistics. Weights and fractional counts must be honoured.
     *
     * @param experience its losses are already capped; it may be empty, or several territories' lists end to end
     */
    Likelihood likelihood(Experience experience);

    InterceptPrior interceptPrior();

    /** The {@linkplain InterceptPrior tilt} of the intercept under the flat prior. */
    default double flatTilt() {
        return 0;
    }

    /**
     * An intercept from which the search for the mode can start, the other coefficients being 0.
     *
     * @param average claims per year, or the mean amount
     */
    default double startingIntercept(double average) {
        return Math.log(average);
    }

    default List<Extra> extras() {
        return List.of();
    }

    default int dimension() {
        return design().size() + extras().size();
    }

    /** Whether the likelihood is written for a dispersion of 1, and is to be divided by the Pearson dispersion. */
    default boolean isQuasi() {
        return false;
    }

    /** The names of quantities that were integrated out of the likelihood, or are functions of the parameters. */
    default List<String> derivedNames() {
        return List.of();
    }

    /**
     * Draws the {@linkplain #derivedNames derived quantities} given the parameters.
     *
     * @param basis a borrower's {@link #basis}, or the likelihood of whichever of the two has claims
     * @param uniform an independent draw from (0, 1)
     */
    default double[] derive(double[] parameters, Likelihood basis, double uniform) {
        return new double[0];
    }

    /** What {@link #derive} works from when a territory and its donors both have claims, given their likelihoods. */
    default Likelihood basis(Likelihood own, Likelihood donors) {
        return own;
    }

    /** Whether the mean's linear predictor is already the log of the mean, so that {@link #quoted} adds nothing. */
    default boolean predictsLogMean() {
        return true;
    }

    /** One coefficient for each column of the design, such that the mean's linear predictor is the log of the mean. */
    default double[] quoted(double[] parameters, double[] derived, Likelihood basis) {
        return Arrays.copyOf(parameters, design().size());
    }

    /** Why this family, as the plan sets it up, has no finite mean and so cannot be quoted. */
    default Optional<String> whyNoMean() {
        return Optional.empty();
    }
}
