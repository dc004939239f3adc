package io.ratestream.actuarial.table;

import org.jspecify.annotations.Nullable;

/**
 * The posterior predictive total of the next twelve months' claims on the business in force, large losses included.
 *
 * @param exposure the policy-years that the business in force would earn
 * @param claims the expected number of claims
 * @param mean the expected total. Absent when a claim has no finite mean
 * @param p50 the median total
 * @param p75 the total exceeded one year in 4
 * @param p90 the total exceeded one year in 10
 * @param p95 the total exceeded one year in 20
 * @param p99 the total exceeded one year in 100
 * @param p995 the total exceeded one year in 200
 */
public record AnnualLoss(
        double exposure,
        double claims,
        @Nullable Double mean,
        double p50,
        double p75,
        double p90,
        double p95,
        double p99,
        double p995) {}
