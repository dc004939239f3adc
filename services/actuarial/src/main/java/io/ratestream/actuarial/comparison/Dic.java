package io.ratestream.actuarial.comparison;

import io.ratestream.actuarial.inference.Draws;
import io.ratestream.actuarial.model.Likelihood;
import io.ratestream.actuarial.posterior.Posterior;
import io.ratestream.actuarial.severity.Pareto;
import java.util.function.ToDoubleFunction;

/**
 * The deviance information criterion (Spiegelhalter and others, 2002): the posterior mean of −2 log L, plus p_D.
 *
 * @param effectiveParameters p_D, by which that mean exceeds the value at the posterior mean. Shapes are averaged as
 *     logarithms
 */
public record Dic(double value, double effectiveParameters) {

    private static final int FEWEST_DRAWS = 200;
    private static final int MOST_DRAWS = 8000;

    /** The work allowed, in exponentials. */
    private static final double BUDGET = 4e7;

    /** What one observation's density costs in the same unit. */
    private static final int DENSITY_COST = 5;

    static Dic of(Model maximum, Likelihood likelihood, Posterior posterior) {
        // The statistics give the log-likelihood up to a constant, unless a threshold has been integrated out of them.
        boolean byRow = maximum.family() instanceof Pareto;
        double constant = maximum.logLikelihood() - likelihood.value(maximum.parameters());
        ToDoubleFunction<double[]> deviance =
                draw -> -2 * (byRow ? maximum.at(draw).logLikelihood() : likelihood.value(draw) + constant);
        double cost = byRow ? DENSITY_COST * (double) maximum.sample().size() : likelihood.cost();
        Draws draws = Draws.of(posterior.draws((int) Math.max(FEWEST_DRAWS, Math.min(MOST_DRAWS, BUDGET / cost))));
        double mean = draws.expectation(deviance);
        double effective = mean - deviance.applyAsDouble(draws.mean());
        return new Dic(mean + effective, effective);
    }
}
