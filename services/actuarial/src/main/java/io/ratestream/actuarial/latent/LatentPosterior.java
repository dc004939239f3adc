package io.ratestream.actuarial.latent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** A {@link LatentModel}'s posterior: the mixture of its Laplace approximations. */
public final class LatentPosterior {
    private static final double Z_95 = 1.959963984540054;

    private final LatentModel model;
    private final int border;
    private final int inner;
    private final double[] mean;
    private final double[] expected;
    private final double[] coefficientProducts;
    private final double[] probeSquares;
    private final double[] probeProducts;
    private final double[][] hyperMoments;
    private final List<Point> points = new ArrayList<>();
    private double meanLogLikelihood;
    private double logLikelihoodAtMean;
    private double totalWeight;

    /** A posterior with its central 95% interval. */
    public record Summary(double mean, double sd, double lower, double upper) {}

    /** One approximation's probes. Each has a mean, a variance, and the variance of its sum with the intercept. */
    private static final class Point {
        final double weight;
        final double intercept;
        final double[] means;
        final double[] variances;
        final double[] variancesWithIntercept;

        Point(double weight, double intercept, int probes) {
            this.weight = weight;
            this.intercept = intercept;
            means = new double[probes];
            variances = new double[probes];
            variancesWithIntercept = new double[probes];
        }
    }

    LatentPosterior(LatentModel model) {
        this.model = model;
        border = model.prior().border();
        inner = model.prior().size() - border;
        mean = new double[inner + border];
        expected = new double[model.counts().groups];
        coefficientProducts = new double[border * border];
        probeSquares = new double[model.probes().count()];
        probeProducts = new double[Math.multiplyExact(probeSquares.length, border)];
        hyperMoments = new double[model.prior().hyperparameters.size()][4];
    }

    /** Adds the approximation at one point of the hyperparameters. */
    void add(double weight, Laplace at) {
        double[] x = at.mean();
        double[] counts = new double[expected.length];
        totalWeight += weight;
        meanLogLikelihood += weight * at.likelihood().expectation(x, counts);
        Arrays.setAll(mean, node -> mean[node] + weight * x[node]);
        Arrays.setAll(expected, group -> expected[group] + weight * counts[group]);
        for (int i = 0; i < border; i++) {
            for (int j = 0; j < border; j++) {
                coefficientProducts[i * border + j] +=
                        weight * (at.covariance(inner + i, inner + j) + x[inner + i] * x[inner + j]);
            }
        }
        double[] across = new double[x.length];
        double interceptVariance = at.covariance(inner, inner);
        Point point = new Point(weight, x[inner], probeSquares.length);
        points.add(point);
        for (int probe = 0; probe < probeSquares.length; probe++) {
            double value = model.probes().value(probe, x);
            double variance = at.probeVariance(probe);
            at.probeCovariance(probe, across);
            probeSquares[probe] += weight * (variance + value * value);
            point.means[probe] = value;
            point.variances[probe] = variance;
            point.variancesWithIntercept[probe] = variance + 2 * across[inner] + interceptVariance;
            for (int i = 0; i < border; i++) {
                probeProducts[probe * border + i] += weight * (across[inner + i] + value * x[inner + i]);
            }
        }
        double[] values = model.prior().values(at.theta());
        for (int i = 0; i < values.length; i++) {
            hyperMoments[i][0] += weight * values[i];
            hyperMoments[i][1] += weight * values[i] * values[i];
            hyperMoments[i][2] += weight * at.theta()[i];
            hyperMoments[i][3] += weight * at.theta()[i] * at.theta()[i];
        }
    }

    /** Turns the weighted sums into means. */
    LatentPosterior finish(Laplace laplace) {
        for (double[] sums : new double[][] {mean, expected, coefficientProducts, probeSquares, probeProducts}) {
            normalise(sums);
        }
        Arrays.stream(hyperMoments).forEach(this::normalise);
        meanLogLikelihood /= totalWeight;
        logLikelihoodAtMean = laplace.likelihood().evaluate(mean, new double[mean.length]);
        if (!Double.isFinite(meanLogLikelihood + logLikelihoodAtMean)) {
            throw new NoMode("the data leave some effect without bounds");
        }
        return this;
    }

    private void normalise(double[] sums) {
        Arrays.setAll(sums, i -> sums[i] / totalWeight);
    }

    public double nodeMean(int node) {
        return mean[node];
    }

    public double coefficientMean(int coefficient) {
        return mean[inner + coefficient];
    }

    public double coefficientCovariance(int coefficient, int other) {
        return coefficientProducts[coefficient * border + other]
                - coefficientMean(coefficient) * coefficientMean(other);
    }

    public double probeMean(int probe) {
        return model.probes().value(probe, mean);
    }

    public double probeVariance(int probe) {
        return Math.max(0, probeSquares[probe] - Math.pow(probeMean(probe), 2));
    }

    public Marginal probe(int probe) {
        return new Marginal(weights(), each(point -> point.means[probe]), each(point -> point.variances[probe]));
    }

    public Marginal interceptPlus(int probe) {
        return new Marginal(
                weights(),
                each(point -> point.intercept + point.means[probe]),
                each(point -> point.variancesWithIntercept[probe]));
    }

    private double[] weights() {
        return each(point -> point.weight / totalWeight);
    }

    private double[] each(ToDoubleFunction<Point> value) {
        return points.stream().mapToDouble(value).toArray();
    }

    /** The coefficients' covariance, once a probe is added to the intercept. */
    public double[][] covarianceWith(int probe) {
        double[][] covariance = new double[border][border];
        for (int i = 0; i < border; i++) {
            for (int j = 0; j < border; j++) {
                covariance[i][j] += coefficientCovariance(i, j);
            }
            double across = probeProducts[probe * border + i] - probeMean(probe) * coefficientMean(i);
            covariance[0][i] += across;
            covariance[i][0] += across;
        }
        covariance[0][0] += probeVariance(probe);
        return covariance;
    }

    /** The posterior mean of η for a cell in a group. */
    public double predictor(int group, int cell) {
        return model.groups().value(group, mean) + model.cells().value(cell, mean);
    }

    /** The posterior mean of a group's expected count. */
    public double expected(int group) {
        return expected[group];
    }

    /** Each coefficient's mean weight over the rows of some consecutive groups, where a row counts by its fit. */
    public double[] mix(int fromGroup, int toGroup) {
        Counts counts = model.counts();
        double[] mix = new double[border];
        double total = Double.MIN_NORMAL;
        for (int group = fromGroup; group < toGroup; group++) {
            double groupPart = model.groups().value(group, mean);
            for (int row = counts.groupStart[group]; row < counts.groupStart[group + 1]; row++) {
                double weight = counts.exposure[row]
                        * Math.exp(groupPart + model.cells().value(counts.cell[row], mean));
                model.cells().addTo(counts.cell[row], weight, mix, inner);
                total += weight;
            }
        }
        for (int i = 0; i < border; i++) {
            mix[i] /= total;
        }
        return mix;
    }

    /** The interval is that of a Gaussian on its unbounded scale. */
    public Summary hyperparameter(int index) {
        double[] moments = hyperMoments[index];
        Hyperparameter scale = model.prior().hyperparameters.get(index);
        double reach = Z_95 * deviation(moments[2], moments[3]);
        return new Summary(
                moments[0],
                deviation(moments[0], moments[1]),
                scale.value(moments[2] - reach),
                scale.value(moments[2] + reach));
    }

    private static double deviation(double first, double second) {
        return Math.sqrt(Math.max(0, second - first * first));
    }

    /** The posterior mean of Σ count·η − exposure·exp(η). */
    public double meanLogLikelihood() {
        return meanLogLikelihood;
    }

    /** p_D: the posterior mean deviance less the deviance at the posterior mean of the effects. */
    public double effectiveParameters() {
        return 2 * (logLikelihoodAtMean - meanLogLikelihood);
    }
}
