package io.ratestream.actuarial.table;

import java.util.List;

/**
 * One Gaussian of a mixture.
 *
 * @param weight the weights of a mixture sum to 1
 * @param mean one entry for each term
 * @param covariance the lower triangle by rows: entry (i, j), with j at most i, is at i (i + 1) / 2 + j
 */
public record PosteriorComponent(double weight, List<Double> mean, List<Double> covariance) {}
