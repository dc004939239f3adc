package io.ratestream.actuarial.inference;

import java.util.List;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A weighted sum of Gaussians. Weights are scaled to sum to one, and components without weight are dropped. */
public record GaussianMixture(List<Component> components) {

    /** So many points stay in the cache while every component is evaluated at them. */
    private static final int BATCH = 128;

    /** One Gaussian and its share of the mixture. */
    public record Component(double weight, Gaussian gaussian) {}

    public GaussianMixture {
        double total = components.stream().mapToDouble(Component::weight).sum();
        if (!(total > 0 && Double.isFinite(total)) || components.stream().anyMatch(c -> c.weight() < 0)) {
            throw new IllegalArgumentException("mixture weights must be finite, not negative and not all zero");
        }
        components = components.stream()
                .filter(c -> c.weight() > 0)
                .map(c -> new Component(c.weight() / total, c.gaussian()))
                .toList();
    }

    public static GaussianMixture of(Gaussian gaussian) {
        return new GaussianMixture(List.of(new Component(1, gaussian)));
    }

    public int dimension() {
        return components.get(0).gaussian().dimension();
    }

    public double[] mean() {
        double[] mean = new double[dimension()];
        for (Component component : components) {
            mean = Vectors.plus(mean, component.weight(), component.gaussian().mean());
        }
        return mean;
    }

    public double[][] covariance() {
        double[] mean = mean();
        double[][] covariance = new double[mean.length][mean.length];
        for (Component component : components) {
            double[] offset = Vectors.plus(component.gaussian().mean(), -1, mean);
            double[][] within = component.gaussian().covariance();
            for (int i = 0; i < mean.length; i++) {
                for (int j = 0; j < mean.length; j++) {
                    covariance[i][j] += component.weight() * (within[i][j] + offset[i] * offset[j]);
                }
            }
        }
        return covariance;
    }

    /** Returns the single Gaussian with this mixture's mean and covariance. */
    public Gaussian matched() {
        return components.size() == 1 ? components.get(0).gaussian() : Gaussian.of(mean(), covariance());
    }

    /** Returns this mixture moved by {@code offset}. */
    public GaussianMixture shifted(double[] offset) {
        return new GaussianMixture(components.stream()
                .map(c -> new Component(c.weight(), c.gaussian().shifted(offset)))
                .toList());
    }

    /** Returns log(weight × density), by point and then by component. */
    double[][] logJoints(double[][] points) {
        double[][] logs = new double[points.length][components.size()];
        double[][] coordinates = new double[dimension()][Math.min(BATCH, points.length)];
        double[][] scratch = new double[coordinates.length][coordinates[0].length];
        for (int first = 0; first < points.length; first += BATCH) {
            int count = Math.min(BATCH, points.length - first);
            for (int p = 0; p < count; p++) {
                for (int j = 0; j < coordinates.length; j++) {
                    coordinates[j][p] = points[first + p][j];
                }
            }
            for (int k = 0; k < components.size(); k++) {
                double logWeight = Math.log(components.get(k).weight());
                double[] densities = components.get(k).gaussian().logDensities(coordinates, scratch);
                for (int p = 0; p < count; p++) {
                    logs[first + p][k] = logWeight + densities[p];
                }
            }
        }
        return logs;
    }

    /** Returns a quantile of one coordinate. */
    public double quantile(int coordinate, double probability) {
        return quantile(Vectors.unit(dimension(), coordinate), probability);
    }

    /** Returns a quantile of the linear combination {@code direction}·x, for a probability strictly inside (0, 1). */
    public double quantile(double[] direction, double probability) {
        return quantiles(direction, probability)[0];
    }

    /** Returns several such quantiles. */
    public double[] quantiles(double[] direction, double... probabilities) {
        int size = components.size();
        double[] means = new double[size];
        double[] sds = new double[size];
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < size; k++) {
            means[k] = components.get(k).gaussian().mean(direction);
            sds[k] = Math.sqrt(components.get(k).gaussian().variance(direction));
            low = Math.min(low, means[k] - 10 * sds[k]);
            high = Math.max(high, means[k] + 10 * sds[k]);
        }
        double[] quantiles = new double[probabilities.length];
        for (int i = 0; i < quantiles.length; i++) {
            double wanted = probabilities[i];
            quantiles[i] = low == high
                    ? low
                    : new BrentSolver(1e-14, 1e-13 * (high - low))
                            .solve(500, x -> probabilityBelow(x, means, sds) - wanted, low, high);
        }
        return quantiles;
    }

    private double probabilityBelow(double x, double[] means, double[] sds) {
        double sum = 0;
        for (int k = 0; k < means.length; k++) {
            sum += components.get(k).weight() * 0.5 * Erfc.value((means[k] - x) / (sds[k] * Math.sqrt(2)));
        }
        return sum;
    }

    public double[] draw(UniformRandomProvider random) {
        double[] standard = ZigguratSampler.NormalizedGaussian.of(random)
                .samples(dimension())
                .toArray();
        return componentAt(random.nextDouble()).at(standard);
    }

    /** Returns the component that covers {@code position} when the weights are laid end to end on [0, 1). */
    Gaussian componentAt(double position) {
        double reached = 0;
        for (Component component : components) {
            reached += component.weight();
            if (position < reached) {
                return component.gaussian();
            }
        }
        return components.get(components.size() - 1).gaussian();
    }
}
