package io.ratestream.actuarial.latent;

import io.ratestream.actuarial.model.Spread;
import io.ratestream.actuarial.numerics.Matrices;
import io.ratestream.actuarial.sparse.Ldl;
import io.ratestream.actuarial.sparse.Pattern;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A latent model at the mode of its effects, with the {@link Spread} of each set of them learned and then held.
 *
 * <p>Design. {@link LatentModel#fit} integrates over a few hyperparameters, at the cost of many passes over the rows. A
 * tariff has a spread for every factor, and nearly as many rows as policies. So each pass is taken to second order, the
 * spreads are learned on that alone, and one Newton step follows (Gu's performance iteration).
 */
public final class EmpiricalBayes {
    private static final int MOST_PASSES = 100;
    private static final int LEARNING_PASSES = 12;
    private static final int STEPS_PER_PASS = 8;

    /** A Newton decrement, and a relative change in the spreads over one pass. */
    private static final double SETTLED = 0.02;

    /** With so many rows, the information is kept until some effect has moved by this much since it was summed. */
    private static final int MANY_ROWS = 50_000;

    private static final double STALE = 0.1;

    /** A part of the prior's precision that is divided by the square of a spread, and its rank. */
    public record Penalty(Block block, int rank) {}

    private final List<Penalty> penalties;
    private final List<Block> blocks = new ArrayList<>();
    private final List<int[]> slots;
    private final Pattern pattern;
    private final Likelihood likelihood;
    private final Ldl factor;
    private final double[] weights;
    private final double[] information;
    private final double[] covariance;
    private final double[] shift;
    private final boolean manyRows;
    private double[] summedAt = {};
    private double[] mode;
    private double[] gradient;
    private double logLikelihood;

    /**
     * Fits a model whose own prior has a mean of 0 and no hyperparameters. The result depends on the arguments alone.
     *
     * @throws NoMode if the data and prior do not settle the effects
     */
    public EmpiricalBayes(LatentModel model, List<Penalty> penalties) {
        this.penalties = penalties;
        manyRows = model.counts().rows > MANY_ROWS;
        LatentPrior prior = model.prior();
        penalties.forEach(penalty -> blocks.add(penalty.block()));
        blocks.addAll(prior.blocks);
        weights = new double[blocks.size()];
        Arrays.setAll(weights, b -> b < penalties.size() ? Math.pow(Spread.WITHOUT_DATA, -2) : 1);
        Pattern.Builder links = new Pattern.Builder(prior.size(), prior.border());
        blocks.forEach(block -> block.link(links));
        model.groups().link(links);
        pattern = links.build();
        slots = blocks.stream().map(block -> block.slots(pattern)).toList();
        likelihood = new Likelihood(model, pattern);
        factor = new Ldl(pattern);
        information = new double[pattern.entries()];
        covariance = new double[pattern.entries()];
        mode = new double[prior.size()];
        mode[prior.size() - prior.border()] = Laplace.overallLevel(model.counts());
        gradient = new double[mode.length];
        logLikelihood = likelihood.evaluate(mode, gradient);
        for (int passes = 0; !pass(passes > 0 && passes <= LEARNING_PASSES) || passes == 0; passes++) {
            if (passes == MOST_PASSES) {
                throw new NoMode("the effects did not converge");
            }
        }
        if (manyRows) {
            sumInformation();
            advance(newtonStep());
        }
        factor.selectedInverse(covariance);
        shift = solved(likelihood.skew(covariance));
    }

    public double mode(int node) {
        return mode[node];
    }

    /** The posterior mean, to first order in the likelihood's skew. */
    public double mean(int node) {
        return mode[node] + shift[node];
    }

    /** The prior's precision under one of the penalties, as learned, times a vector on the nodes. */
    public double[] precisionTimes(Penalty penalty, double[] vector) {
        double[] product = new double[vector.length];
        penalty.block().addProduct(weights[penalties.indexOf(penalty)], vector, product);
        return product;
    }

    /** The covariance of two nodes that share a group, or of any node and a coefficient. */
    public double covariance(int node, int other) {
        return covariance[pattern.slot(node, other)];
    }

    /** The covariance of every node with a combination of them. */
    public double[] solved(double[] combination) {
        double[] solution = combination.clone();
        factor.solve(solution);
        return solution;
    }

    /** The predictor at the mode, for one cell in one group. */
    public double predictor(LatentModel model, int group, int cell) {
        return model.groups().value(group, mode) + model.cells().value(cell, mode);
    }

    /** Returns whether it changed next to nothing. */
    private boolean pass(boolean learning) {
        if (!manyRows || isStale()) {
            sumInformation();
        }
        double[] before = weights.clone();
        double[] step = newtonStep();
        for (int steps = 0; learning && steps < STEPS_PER_PASS; steps++) {
            double[] last = weights.clone();
            learn(Matrices.plus(mode, step, 1));
            step = newtonStep();
            if (change(last) < SETTLED / STEPS_PER_PASS) {
                break;
            }
        }
        double decrement = Matrices.dot(step, Matrices.plus(gradient, pull(mode), 1));
        advance(step);
        return decrement < SETTLED && change(before) < SETTLED;
    }

    private boolean isStale() {
        return summedAt.length == 0
                || IntStream.range(0, mode.length).anyMatch(node -> Math.abs(mode[node] - summedAt[node]) > STALE);
    }

    private void sumInformation() {
        Arrays.fill(information, 0);
        likelihood.addInformation(information);
        summedAt = mode;
    }

    private double change(double[] earlier) {
        return IntStream.range(0, weights.length)
                .mapToDouble(b -> Math.abs(Math.sqrt(earlier[b] / weights[b]) - 1))
                .max()
                .orElse(0);
    }

    private double[] newtonStep() {
        double[] matrix = factor.reset();
        System.arraycopy(information, 0, matrix, 0, matrix.length);
        for (int b = 0; b < weights.length; b++) {
            blocks.get(b).addTo(weights[b], slots.get(b), matrix);
        }
        factor.factor();
        return solved(Matrices.plus(gradient, pull(mode), 1));
    }

    private void learn(double[] effects) {
        factor.selectedInverse(covariance);
        double[] zeros = new double[effects.length];
        for (int b = 0; b < penalties.size(); b++) {
            double variances = blocks.get(b).expectedSquare(zeros, zeros, slots.get(b), covariance);
            double squares = blocks.get(b).expectedSquare(effects, zeros, slots.get(b), covariance) - variances;
            double freedom = penalties.get(b).rank() - weights[b] * variances;
            weights[b] = Math.pow(Spread.next(1 / Math.sqrt(weights[b]), Math.max(0, squares), freedom), -2);
        }
    }

    /** Takes the step, halved until it does no harm beyond rounding. */
    private void advance(double[] step) {
        double value = logLikelihood + Matrices.dot(pull(mode), mode) / 2;
        for (double length = 1; length > 1e-15; length /= 2) {
            double[] trial = Matrices.plus(mode, step, length);
            gradient = new double[trial.length];
            logLikelihood = likelihood.evaluate(trial, gradient);
            if (logLikelihood + Matrices.dot(pull(trial), trial) / 2 >= value - 1e-11 * Math.abs(value)) {
                mode = trial;
                return;
            }
        }
        throw new NoMode("no step improved the effects");
    }

    /** The gradient of the log prior. */
    private double[] pull(double[] effects) {
        double[] pull = new double[effects.length];
        for (int b = 0; b < weights.length; b++) {
            blocks.get(b).addProduct(-weights[b], effects, pull);
        }
        return pull;
    }
}
