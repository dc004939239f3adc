package io.ratestream.actuarial.posterior;

import io.ratestream.actuarial.inference.ParetoSmoothing;
import io.ratestream.actuarial.model.Likelihood;
import io.ratestream.actuarial.model.Matrices;
import io.ratestream.actuarial.model.Unfittable;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * A small importance sample that measures how a posterior differs from its {@link Approximation}.
 *
 * <p>Design. Each draw is a component of the approximation together with a point from it. The prior then cancels from
 * the weight, which is the likelihood over its second-order expansion, and no mixture density is needed. The draws are
 * spread a little wider than the approximation, and light components get more than their share, so that the tails are
 * seen and the weights are bounded there. Every draw therefore has two weights, towards the approximation and towards
 * the posterior. What is measured is the difference between the two, in which the luck of the draws cancels.
 */
final class ShortSample {
    /** The coefficient of variation that widening gives the weights, whatever the dimension. */
    private static final double OVERDISPERSION = 0.25;

    /** Components are drawn in proportion to this power of their weight. */
    private static final double FLATTENING = 0.6;

    private static final double INTERVAL_END = 1.96;

    /** The width, in standard deviations, of the ramp that stands for the sharp edge of a tail. */
    private static final double RAMP = 0.8;

    /** The standard normal density averaged over that ramp. */
    private static final double DENSITY = 0.063;

    private final double[][] points;
    private final double[] approximate;
    private final ParetoSmoothing smoothing;
    private final double[] exact;

    /** Takes {@code pairs} mirrored pairs of draws. */
    ShortSample(Approximation approximation, Likelihood likelihood, int pairs, UniformRandomProvider random) {
        double[] weights = approximation.componentWeights();
        double[] shares = Matrices.normalised(
                Arrays.stream(weights).map(w -> FLATTENING * Math.log(w)).toArray());
        double[] standard = new double[approximation.prior().direction().length];
        double widening = 1 + OVERDISPERSION * Math.sqrt(2.0 / standard.length);
        var normal = ZigguratSampler.NormalizedGaussian.of(random);
        points = new double[2 * pairs][];
        double[] towardsApproximation = new double[points.length];
        double[] towardsPosterior = new double[points.length];
        int component = 0;
        double reached = shares[0];
        for (int pair = 0; pair < pairs; pair++) {
            while (reached < (pair + 0.5) / pairs) {
                reached += shares[++component];
            }
            for (int j = 0; j < standard.length; j++) {
                standard[j] = Math.sqrt(widening) * normal.sample();
            }
            double logWeight = Math.log(weights[component] / shares[component])
                    - 0.5 * Matrices.dot(standard, standard) * (1 - 1 / widening);
            for (int i = 2 * pair; i < 2 * pair + 2; i++) {
                points[i] = approximation.draw(component, i % 2 == 0 ? standard : Matrices.scaled(standard, -1));
                towardsApproximation[i] = logWeight;
                towardsPosterior[i] = logWeight + likelihood.value(points[i]) - approximation.expanded(points[i]);
            }
        }
        if (Arrays.stream(towardsPosterior).noneMatch(Double::isFinite)) {
            throw Unfittable.failure("the data do not determine the coefficients; use prior: weak or add a donor");
        }
        smoothing = ParetoSmoothing.of(towardsPosterior);
        exact = smoothing.weights();
        // Smoothed alike, so that the two weights are equal when the approximation is exact.
        approximate = ParetoSmoothing.of(towardsApproximation).weights();
    }

    int size() {
        return points.length;
    }

    double kHat() {
        return smoothing.kHat();
    }

    double effectiveSize() {
        return smoothing.effectiveSize();
    }

    /** The posterior's mean less the approximation's. */
    double[] shift() {
        double[] shift = new double[points[0].length];
        for (int i = 0; i < points.length; i++) {
            Matrices.add(shift, points[i], exact[i] - approximate[i]);
        }
        return shift;
    }

    /**
     * How far the ends of the shifted approximation's 95% intervals lie from the posterior's, in standard deviations,
     * at the worst of the parameters and one more direction. It is the difference in tail area over the density there;
     * unlike a skewness, that cannot be carried off by one far draw.
     */
    double misfit(double[] direction) {
        double[] margin = new double[points.length];
        double worst = 0;
        for (int j = 0; j <= direction.length; j++) {
            for (int i = 0; i < margin.length; i++) {
                margin[i] = j < direction.length ? points[i][j] : Matrices.dot(direction, points[i]);
            }
            double sd = sd(margin);
            for (double scale : new double[] {-sd, sd}) {
                worst = Math.max(worst, Math.abs(tail(margin, exact, scale) - tail(margin, approximate, scale)));
            }
        }
        return worst / DENSITY;
    }

    private double sd(double[] values) {
        double mean = Matrices.dot(values, approximate);
        double variance = 0;
        for (int i = 0; i < values.length; i++) {
            variance += approximate[i] * (values[i] - mean) * (values[i] - mean);
        }
        return Math.sqrt(variance);
    }

    /** The weight beyond the end of the interval on the side of {@code scale}, a signed standard deviation. */
    private static double tail(double[] values, double[] weights, double scale) {
        double start = Matrices.dot(values, weights) + (INTERVAL_END - RAMP / 2) * scale;
        double slope = 1 / (RAMP * scale);
        double area = 0;
        for (int i = 0; i < values.length; i++) {
            double height = (values[i] - start) * slope;
            if (height > 0) {
                area += weights[i] * Math.min(1, height);
            }
        }
        return area;
    }
}
