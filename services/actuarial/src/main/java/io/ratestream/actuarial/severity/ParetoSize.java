package io.ratestream.actuarial.severity;

import org.apache.commons.rng.UniformRandomProvider;

/** P(X > x) = (threshold / x)^shape above the threshold. Moments of an order at or above the shape are infinite. */
public record ParetoSize(double shape, double threshold) implements ClaimSize.Parametric {

    @Override
    public double survival(double amount) {
        return amount <= threshold ? 1 : Math.pow(threshold / amount, shape);
    }

    @Override
    public double limitedMoment(int order, double limit) {
        if (limit <= threshold) {
            return Math.pow(limit, order);
        }
        double span = Math.log(limit / threshold);
        double power = order - shape;
        return Math.pow(threshold, order) * (1 + order * (power == 0 ? span : Math.expm1(power * span) / power));
    }

    @Override
    public double smallest() {
        return threshold;
    }

    @Override
    public double draw(UniformRandomProvider random) {
        return threshold * Math.pow(1 - random.nextDouble(), -1 / shape);
    }

    @Override
    public double logDensity(double amount) {
        return amount < threshold
                ? Double.NEGATIVE_INFINITY
                : Math.log(shape / amount) - shape * Math.log(amount / threshold);
    }

    @Override
    public ParetoSize times(double factor) {
        return new ParetoSize(shape, factor * threshold);
    }
}
