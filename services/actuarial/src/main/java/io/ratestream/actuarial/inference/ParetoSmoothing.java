package io.ratestream.actuarial.inference;

import io.ratestream.actuarial.numerics.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Pareto smoothing of importance weights (Vehtari, Simpson, Gelman, Yao and Gabry, 2024).
 *
 * <p>A generalised Pareto distribution is fitted to the largest min(S/5, 3√S) of S weights by Zhang and Stephens's
 * (2009) estimator, and those weights are replaced by its quantiles. The fitted shape, k-hat, says how heavy the tail is:
 * above 0.7 no practical number of draws gives a reliable estimate.
 */
public final class ParetoSmoothing {

    /** The fewest weights whose tail is long enough to fit. */
    private static final int MINIMUM_DRAWS = 25;

    /** Largest weights that differ by less than this share differ by rounding alone, and have no tail to fit. */
    private static final double ROUNDING = 1e-7;

    private final double[] logWeights;
    private final double kHat;

    /**
     * Smooths at least 25 log ratios of target to proposal. A ratio that is not finite gets no weight.
     *
     * @throws IllegalArgumentException if there are too few, or none is finite
     */
    public static ParetoSmoothing of(double[] logRatios) {
        if (logRatios.length < MINIMUM_DRAWS) {
            throw new IllegalArgumentException(
                    "importance sampling needs at least " + MINIMUM_DRAWS + " draws, not " + logRatios.length);
        }
        double[] usable = Arrays.stream(logRatios)
                .map(ratio -> Double.isFinite(ratio) ? ratio : Double.NEGATIVE_INFINITY)
                .toArray();
        if (Double.isInfinite(Matrices.max(usable))) {
            throw new IllegalArgumentException("the posterior is zero at every draw from its approximation");
        }
        return new ParetoSmoothing(usable);
    }

    private ParetoSmoothing(double[] logRatios) {
        int size = logRatios.length;
        double largest = Matrices.max(logRatios);
        int tailLength = (int) Math.ceil(Math.min(0.2 * size, 3 * Math.sqrt(size)));
        int[] order = largest(logRatios, tailLength + 1);
        int first = order.length - tailLength;
        double cutoff = Math.exp(logRatios[order[first - 1]] - largest);
        double[] excess = new double[tailLength];
        Arrays.setAll(excess, i -> Math.exp(logRatios[order[first + i]] - largest) - cutoff);

        logWeights = logRatios.clone();
        if (1 - cutoff < ROUNDING) {
            kHat = 0;
            return;
        }
        Tail tail = Tail.fit(excess);
        if (!Double.isFinite(tail.shape())) {
            // A few draws hold all the weight: the rest of the tail has underflowed.
            kHat = Double.POSITIVE_INFINITY;
            return;
        }
        kHat = tail.shape();
        for (int i = 0; i < tailLength; i++) {
            double smoothed = Math.log(cutoff + tail.quantile((i + 0.5) / tailLength));
            logWeights[order[first + i]] = largest + Math.min(smoothed, 0);
        }
    }

    /** The indices of so many of the largest values, and of any that tie with them, in rising order. */
    private static int[] largest(double[] values, int count) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double least = sorted[values.length - count];
        int[] chosen = IntStream.range(0, values.length)
                .filter(i -> values[i] >= least)
                .toArray();
        return Arrays.stream(Matrices.order(
                        Arrays.stream(chosen).mapToDouble(i -> values[i]).toArray()))
                .map(rank -> chosen[rank])
                .toArray();
    }

    /** Returns the smoothed weights, which sum to one. */
    public double[] weights() {
        return Matrices.normalised(logWeights);
    }

    /** Returns 1 / Σw². */
    public double effectiveSize() {
        double[] weights = weights();
        return 1 / Matrices.dot(weights, weights);
    }

    /** Returns the logarithm of the mean ratio, which estimates that of the target's integral. */
    public double logMeanRatio() {
        return Matrices.logSumExp(logWeights) - Math.log(logWeights.length);
    }

    /** Returns the tail shape of the weights: zero if they are equal, infinite if a few hold everything. */
    public double kHat() {
        return kHat;
    }

    private record Tail(double shape, double scale) {

        /** Fits rising excesses by averaging θ = −shape/scale over a grid, weighted by its profile likelihood. */
        static Tail fit(double[] excess) {
            int size = excess.length;
            double quartile = excess[(int) (size / 4.0 + 0.5) - 1];
            double[] grid = new double[30 + (int) Math.sqrt(size)];
            double[] profile = new double[grid.length];
            for (int j = 0; j < grid.length; j++) {
                grid[j] = 1 / excess[size - 1] + (1 - Math.sqrt(grid.length / (j + 0.5))) / (3 * quartile);
                double shape = shapeAt(grid[j], excess);
                profile[j] = size * (Math.log(-grid[j] / shape) - shape - 1);
            }
            double theta = Matrices.dot(grid, Matrices.normalised(profile));
            double shape = shapeAt(theta, excess);
            // The paper's weak prior: ten observations' worth at 0.5.
            return new Tail((shape * size + 5) / (size + 10), -shape / theta);
        }

        private static double shapeAt(double theta, double[] excess) {
            double sum = 0;
            for (double value : excess) {
                sum += Math.log1p(-theta * value);
            }
            return sum / excess.length;
        }

        double quantile(double probability) {
            double exponential = -Math.log1p(-probability);
            return shape == 0 ? scale * exponential : scale * Math.expm1(shape * exponential) / shape;
        }
    }
}
