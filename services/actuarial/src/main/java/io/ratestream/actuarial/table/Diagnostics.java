package io.ratestream.actuarial.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a posterior was computed, and how well.
 *
 * @param method one of closed-form (there is no experience yet), importance-sampling, mcmc and laplace. The last is an
 *     approximation that no sample has corrected
 * @param paretoK the tail index of the importance weights; above 0.7 they cannot be trusted. Absent when none were
 *     drawn
 * @param draws the draws taken
 * @param effectiveDraws how many independent draws they are worth, for the worst parameter
 * @param quoteError an estimate of the largest error in an end of a quoted interval, in posterior standard deviations
 * @param chains one check for each parameter when MCMC ran
 */
public record Diagnostics(
        String method,
        @Nullable Double paretoK,
        int draws,
        double effectiveDraws,
        double quoteError,
        List<ChainCheck> chains) {}
