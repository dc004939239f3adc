package io.ratestream.actuarial.frequency;

import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;

/**
 * The distribution of a number of claims: zero with probability {@code zero}, and otherwise negative binomial.
 *
 * @param rate the mean of the negative binomial
 * @param shape its shape, which is infinite for a Poisson
 */
public record Counts(double rate, double shape, double zero) {

    /** Above this shape a negative binomial is a Poisson for every purpose, and its formulas begin to lose digits. */
    private static final double POISSON_SHAPE = 1e9;

    public static Counts poisson(double mean) {
        return new Counts(mean, Double.POSITIVE_INFINITY, 0);
    }

    /** The negative binomial with these moments, or the Poisson if the variance is no more than the mean. */
    public static Counts withMoments(double mean, double variance) {
        return variance > mean ? new Counts(mean, mean * mean / (variance - mean), 0) : poisson(mean);
    }

    public boolean isOverdispersed() {
        return shape < POISSON_SHAPE;
    }

    public double mean() {
        return (1 - zero) * rate;
    }

    public double variance() {
        return mean() * (1 + rate * (zero + 1 / shape));
    }

    public double logProbability(int claims) {
        if (claims == 0) {
            double plain = isOverdispersed() ? -shape * Math.log1p(rate / shape) : -rate;
            return zero == 0 ? plain : Math.log(zero + (1 - zero) * Math.exp(plain));
        }
        double plain = isOverdispersed()
                ? -LogBeta.value(claims, shape)
                        - Math.log(claims)
                        - claims * Math.log1p(shape / rate)
                        - shape * Math.log1p(rate / shape)
                : claims * Math.log(rate) - rate - LogGamma.value(claims + 1.0);
        return plain + Math.log1p(-zero);
    }

    public double probabilityAtMost(long claims) {
        if (claims < 0) {
            return 0;
        }
        double plain = isOverdispersed()
                ? RegularizedBeta.complement(rate / (rate + shape), claims + 1.0, shape)
                : RegularizedGamma.Q.value(claims + 1.0, rate);
        return zero + (1 - zero) * plain;
    }

    public int draw(UniformRandomProvider random) {
        if (rate == 0 || (zero > 0 && random.nextDouble() < zero)) {
            return 0;
        }
        double mean = isOverdispersed()
                ? AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, rate / shape)
                        .sample()
                : rate;
        return mean > 0 ? PoissonSampler.of(random, mean).sample() : 0;
    }
}
