package io.ratestream.simulator;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.LogNormalSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** How the final costs of claims scatter around their mean. */
public sealed interface Amounts {
    /** Gamma with a squared coefficient of variation of 0.5. */
    Amounts LIGHT = new Gamma(2);

    /** Lognormal with a squared coefficient of variation of 6.1, as wide as real motor liability claims. */
    Amounts HEAVY = new Lognormal(1.4);

    /** Draws multiples of the mean: their expectation is one. */
    ContinuousSampler sampler(UniformRandomProvider random);

    /** Variance {@code 1 / shape}. */
    record Gamma(double shape) implements Amounts {
        public Gamma {
            Require.positive("The shape", shape);
        }

        @Override
        public ContinuousSampler sampler(UniformRandomProvider random) {
            return AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, 1 / shape);
        }
    }

    /** Variance {@code exp(sigma^2) - 1}. */
    record Lognormal(double sigma) implements Amounts {
        public Lognormal {
            Require.positive("Sigma", sigma);
        }

        @Override
        public ContinuousSampler sampler(UniformRandomProvider random) {
            return LogNormalSampler.of(ZigguratSampler.NormalizedGaussian.of(random), -sigma * sigma / 2, sigma);
        }
    }
}
