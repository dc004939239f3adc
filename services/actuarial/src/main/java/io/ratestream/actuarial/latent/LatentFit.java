package io.ratestream.actuarial.latent;

/**
 * A fitted {@link LatentModel}.
 *
 * @param posterior with the hyperparameters integrated out
 * @param atMode with the hyperparameters held at their most probable values, where the prior is one Gaussian and
 *     information from different sources simply adds
 */
public record LatentFit(LatentPosterior posterior, LatentPosterior atMode) {}
