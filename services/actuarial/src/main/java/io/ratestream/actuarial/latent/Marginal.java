package io.ratestream.actuarial.latent;

import java.util.Arrays;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.numbers.gamma.Erfc;

/** The posterior of one quantity: a Gaussian at each point of the hyperparameters, with weights that sum to one. */
public final class Marginal {
    /** By Chebyshev's inequality, less than 2.5% of any distribution lies beyond so many standard deviations. */
    private static final double REACH = 7;

    private final double[] weights;
    private final double[] means;
    private final double[] sds;
    private final double mean;
    private final double sd;

    Marginal(double[] weights, double[] means, double[] variances) {
        this.weights = weights;
        this.means = means;
        sds = new double[variances.length];
        Arrays.setAll(sds, k -> Math.sqrt(Math.max(Double.MIN_NORMAL, variances[k])));
        mean = Laplace.dot(weights, means);
        double variance = 0;
        for (int k = 0; k < weights.length; k++) {
            variance += weights[k] * (variances[k] + (means[k] - mean) * (means[k] - mean));
        }
        sd = Math.sqrt(Math.max(0, variance));
    }

    /** The mean, the standard deviation and the central 95% interval, of this quantity times a factor. */
    public LatentPosterior.Summary times(double factor) {
        double one = factor * quantile(0.025);
        double other = factor * quantile(0.975);
        return new LatentPosterior.Summary(
                factor * mean, Math.abs(factor) * sd, Math.min(one, other), Math.max(one, other));
    }

    private double quantile(double probability) {
        if (sd <= 1e-12) {
            return mean;
        }
        double side = Math.signum(probability - 0.5);
        return mean
                + sd
                        * new BrentSolver(1e-8)
                                .solve(200, z -> below(mean + sd * z) - probability, -REACH, REACH, 2 * side);
    }

    private double below(double value) {
        double sum = 0;
        for (int k = 0; k < weights.length; k++) {
            sum += weights[k] * Erfc.value((means[k] - value) / (sds[k] * Math.sqrt(2)));
        }
        return sum / 2;
    }
}
