package io.ratestream.actuarial.table;

/**
 * The convergence of one parameter's chains.
 *
 * @param name the parameter
 * @param splitRhat split R-hat; near 1 when the chains agree
 * @param effectiveDraws the effective sample size
 * @param monteCarloError the standard error of the posterior mean
 * @param autocorrelation at lag 1
 * @param stationary whether the Heidelberger-Welch test passed
 */
public record ChainCheck(
        String name,
        double splitRhat,
        double effectiveDraws,
        double monteCarloError,
        double autocorrelation,
        boolean stationary) {}
