package io.ratestream.actuarial.table;

import org.jspecify.annotations.Nullable;

/**
 * The factor that puts back what capping took out, estimated from the whole book. It is lognormal and independent of
 * the models: its logarithm has mean log(factor) - logSd^2 / 2.
 *
 * @param cap the cap on each claim
 * @param factor the mean of the load, at least 1
 * @param logSd the standard deviation of its logarithm
 * @param claimsAboveCap the book's claims above the cap
 * @param excess the book's losses above the cap
 * @param paretoShape the posterior mean of the shape, when the load comes from a Pareto tail
 */
public record LargeLossLoad(
        double cap,
        double factor,
        double logSd,
        double claimsAboveCap,
        double excess,
        @Nullable Double paretoShape) {}
