package io.ratestream.actuarial.latent;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A Gaussian prior on latent nodes, put together effect by effect. Its precision K is a sum of fixed {@link Block}s,
 * each weighted by a function of the hyperparameters' values.
 *
 * <p>Nodes are eliminated in the order in which they are taken, so take the least connected first, and the
 * {@link #coefficients} last. A linear constraint is a node of its own, its Lagrange multiplier: take it just before
 * the last node that it binds, where neither pivot is zero even if the prior is improper without the constraint.
 */
public final class LatentPrior {
    final List<Hyperparameter> hyperparameters = new ArrayList<>();
    final List<Block> blocks = new ArrayList<>();
    private final List<ToDoubleFunction<double[]>> weights = new ArrayList<>();
    private final List<ToDoubleFunction<double[]>> logDeterminants = new ArrayList<>();
    private double[] pull = {};
    private int size;

    /** Takes consecutive nodes and returns the first. */
    public int nodes(int count) {
        if (pull.length > 0) {
            throw new IllegalStateException("The coefficients are the last nodes");
        }
        size += count;
        return size - count;
    }

    /** Adds a hyperparameter and returns its position among the values that weights are given. */
    public int hyperparameter(Hyperparameter hyperparameter) {
        hyperparameters.add(hyperparameter);
        return hyperparameters.size() - 1;
    }

    /** Adds a block, which the caller may go on filling. */
    public Block add(Block block, ToDoubleFunction<double[]> weight) {
        blocks.add(block);
        weights.add(weight);
        return block;
    }

    /** Adds one effect's part of ln |det K|; constants may be left out. */
    public void logDeterminant(ToDoubleFunction<double[]> part) {
        logDeterminants.add(part);
    }

    /**
     * Takes the last nodes, for coefficients that any row may use, and returns the first of them.
     *
     * @param weightedMean their precision times their mean
     */
    public int coefficients(double[] weightedMean, double[][] precision) {
        int first = nodes(weightedMean.length);
        Block block = add(new Block(), values -> 1);
        pull = weightedMean.clone();
        for (int i = 0; i < pull.length; i++) {
            for (int j = 0; j <= i; j++) {
                if (precision[i][j] != 0) {
                    block.add(first + i, first + j, precision[i][j]);
                }
            }
        }
        return first;
    }

    int size() {
        return size;
    }

    int border() {
        return pull.length;
    }

    /** K times the prior mean. */
    double[] pull() {
        double[] all = new double[size];
        System.arraycopy(pull, 0, all, size - pull.length, pull.length);
        return all;
    }

    double[] values(double[] theta) {
        double[] values = new double[theta.length];
        for (int i = 0; i < theta.length; i++) {
            values[i] = hyperparameters.get(i).value(theta[i]);
        }
        return values;
    }

    double[] weights(double[] theta) {
        double[] values = values(theta);
        return weights.stream().mapToDouble(w -> w.applyAsDouble(values)).toArray();
    }

    /** ln p(θ) + ½·ln |det K|, up to a constant. */
    double logNormaliser(double[] theta) {
        double[] values = values(theta);
        double sum = 0;
        for (int i = 0; i < theta.length; i++) {
            sum += hyperparameters.get(i).logPrior(theta[i]);
        }
        for (ToDoubleFunction<double[]> part : logDeterminants) {
            sum += 0.5 * part.applyAsDouble(values);
        }
        return sum;
    }
}
