package io.ratestream.actuarial.severity;

import io.ratestream.actuarial.experience.Experience.Loss;
import io.ratestream.actuarial.table.LargeLossLoad;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.GammaDistribution;

/**
 * Claims above the cap follow a Pareto that starts there and is cut off at the limit. One huge claim then moves the load
 * through its logarithm rather than its amount, and the layers above the largest claim seen still get a price.
 *
 * <p>The shape has a conjugate Gamma(2, rate 1) prior, worth two claims. The number of large claims for each unit of
 * capped losses is Poisson, and independent of the shape.
 */
final class ParetoTail implements LargeClaims {

    private static final double PRIOR_CLAIMS = 2;
    private static final double PRIOR_RATE = 1;
    private static final int NODES = 400;

    private final Capping capping;
    private final GammaDistribution shape;
    private final GammaDistribution rate;
    private final LargeLossLoad load;

    ParetoTail(Capping capping, List<Loss> above, LargeLossLoad observed) {
        this.capping = capping;
        double uncensored = 0;
        double logs = 0;
        for (Loss loss : above) {
            uncensored += loss.amount() < capping.limit() ? loss.weight() : 0;
            logs += loss.weight() * Math.log(Math.min(loss.amount(), capping.limit()) / capping.cap());
        }
        shape = GammaDistribution.of(PRIOR_CLAIMS + uncensored, 1 / (PRIOR_RATE + logs));
        rate = GammaDistribution.of(observed.claimsAboveCap(), (observed.factor() - 1) / observed.excess());

        double mean = 0;
        double meanSquare = 0;
        for (int i = 0; i < NODES; i++) {
            double excess = meanExcess(shape.inverseCumulativeProbability((i + 0.5) / NODES));
            mean += excess / NODES;
            meanSquare += excess * excess / NODES;
        }
        double share = rate.getMean() * mean;
        double variance = (rate.getVariance() + rate.getMean() * rate.getMean()) * meanSquare - share * share;
        load = new LargeLossLoad(
                capping.cap(),
                1 + share,
                Math.sqrt(Math.log1p(variance / Math.pow(1 + share, 2))),
                observed.claimsAboveCap(),
                observed.excess(),
                shape.getMean());
    }

    @Override
    public LargeLossLoad load() {
        return load;
    }

    @Override
    public Excess typical() {
        return new Excess(load.factor() - 1, new ParetoSize(shape.getMean(), capping.cap()));
    }

    @Override
    public Excess draw(UniformRandomProvider random) {
        double drawn = shape.createSampler(random).sample();
        return new Excess(
                rate.createSampler(random).sample() * meanExcess(drawn), new ParetoSize(drawn, capping.cap()));
    }

    private double meanExcess(double alpha) {
        return new ParetoSize(alpha, capping.cap()).limitedMoment(1, capping.limit()) - capping.cap();
    }
}
