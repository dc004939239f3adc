package io.ratestream.actuarial.smoothing;

import io.ratestream.actuarial.latent.Block;
import io.ratestream.actuarial.latent.Combinations;
import io.ratestream.actuarial.latent.EmpiricalBayes;
import io.ratestream.actuarial.numerics.Matrices;
import io.ratestream.actuarial.plan.Curve;
import io.ratestream.actuarial.plan.LevelEffects;
import io.ratestream.actuarial.statistics.Cell;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A curve as a broken line through evenly spaced knots, under a penalty on its second differences (a P-spline). Its
 * straight part has a spread of its own, so a factor without any effect gets a flat curve.
 */
final class Spline {
    private static final int MOST_KNOTS = 36;

    /** A second-order random walk of n unit steps strays from its straight line with a variance of about n³/420. */
    private static final double WALK = 420;

    private final Curve curve;
    private final int first;
    private final int knots;

    // For each point of the grid: the knot below it, and how far it lies towards the next.
    private final int[] below;
    private final double[] beyond;

    /** Each knot's share of the claims. */
    private final double[] centre;

    /** Null with only two knots. */
    private final EmpiricalBayes.@Nullable Penalty bends;

    /** Takes the node of the first knot. */
    Spline(Curve curve, int first) {
        this.curve = curve;
        this.first = first;
        double[] at = curve.grid().edges().stream()
                .mapToDouble(edge -> curve.log() ? Math.log(edge) : edge)
                .toArray();
        knots = knots(curve);
        below = new int[at.length];
        beyond = new double[at.length];
        centre = new double[knots];
        for (int point = 0; point < at.length; point++) {
            double place = (knots - 1) * (at[point] - at[0]) / (at[at.length - 1] - at[0]);
            below[point] = Math.min((int) place, knots - 2);
            beyond[point] = place - below[point];
        }
        Block differences = new Block();
        for (int k = 0; k + 2 < knots; k++) {
            addSquare(differences, k, new double[] {1, -2, 1}, Math.pow(knots, 3) / WALK);
        }
        bends = knots > 2 ? new EmpiricalBayes.Penalty(differences, knots - 2) : null;
    }

    static int knots(Curve curve) {
        return Math.min(MOST_KNOTS, curve.grid().size());
    }

    void addPenalties(List<EmpiricalBayes.Penalty> penalties) {
        Block straight = new Block();
        double[] offsets = IntStream.range(0, knots)
                .mapToDouble(k -> k - (knots - 1) / 2.0)
                .toArray();
        addSquare(straight, 0, offsets, 1 / (knots * Matrices.dot(offsets, offsets)));
        penalties.add(new EmpiricalBayes.Penalty(straight, 1));
        if (bends != null) {
            penalties.add(bends);
        }
    }

    /** Adds a row with this many claims to the combination being written. */
    void addRow(Cell cell, double claims, Combinations cells) {
        int point = cell.code(curve.index());
        cells.term(first + below[point], 1 - beyond[point]).term(first + below[point] + 1, beyond[point]);
        centre[below[point]] += claims * (1 - beyond[point]);
        centre[below[point] + 1] += claims * beyond[point];
    }

    /** The fitted curve. Its mode is taken for the logarithm of its mean, so a wide end of the band raises no price. */
    Curve learned(EmpiricalBayes fit, int sign, boolean severalTerritories) {
        double[] mode = new double[knots];
        double[][] covariance = new double[knots][knots];
        for (int k = 0; k < knots; k++) {
            int node = first + k;
            mode[k] = sign * fit.mode(node);
            Arrays.setAll(covariance[k], other -> fit.covariance(node, first + other));
        }
        double[] values = new double[below.length];
        double[] variances = new double[below.length];
        double[] againstBase = new double[below.length];
        for (int point = 0; point < values.length; point++) {
            double[] centred = Matrices.plus(weights(point), centre, -1 / Matrices.total(centre));
            values[point] = Matrices.dot(centred, mode);
            variances[point] = Math.max(1e-12, Matrices.form(covariance, centred));
            againstBase[point] =
                    squaredError(fit, mode, covariance, Matrices.plus(weights(point), weights(curve.base()), -1));
        }
        if (curve.monotone() != null) {
            int direction = curve.monotone() == Curve.Monotone.RISING ? 1 : -1;
            values = Matrices.scaled(rising(Matrices.scaled(values, direction), variances), direction);
        }
        return curve.with(
                new LevelEffects(values, variances, againstBase, severalTerritories && curve.monotone() == null));
    }

    /**
     * The mean squared error of a contrast of the knots.
     *
     * <p>Its posterior variance V is the sampling variance, plus the squared bias of smoothing that the prior expects,
     * V·P·V. The prior is a random walk, rough at every scale, so for a smooth curve that is too much, most of all between
     * near points. The fit has its own estimate of the bias, V·P·β, but with few claims that falls to 0. So the two are
     * weighted by credibility: the estimate counts for the share of V that is not the prior's allowance.
     */
    private double squaredError(EmpiricalBayes fit, double[] mode, double[][] covariance, double[] contrast) {
        double[] response = Matrices.times(covariance, contrast);
        double variance = Matrices.dot(contrast, response);
        if (bends == null || !(variance > 0)) {
            return Math.max(0, variance);
        }
        double[] onNodes = new double[first + knots];
        System.arraycopy(response, 0, onNodes, first, knots);
        double[] pull = Arrays.copyOfRange(fit.precisionTimes(bends, onNodes), first, onNodes.length);
        double allowance = Matrices.dot(pull, response);
        double bias = Matrices.dot(pull, mode);
        double credibility = Math.max(0, 1 - allowance / variance);
        return variance + credibility * (bias * bias - allowance);
    }

    /** The nearest sequence that never falls, weighted by precision: adjacent values that are out of order are pooled. */
    static double[] rising(double[] values, double[] variances) {
        double[] means = new double[values.length];
        double[] weights = new double[values.length];
        int[] starts = new int[values.length + 1];
        int runs = 0;
        for (int i = 0; i < values.length; i++) {
            means[runs] = values[i];
            weights[runs] = 1 / variances[i];
            for (; runs > 0 && means[runs - 1] > means[runs]; runs--) {
                weights[runs - 1] += weights[runs];
                means[runs - 1] += (means[runs] - means[runs - 1]) * weights[runs] / weights[runs - 1];
            }
            starts[++runs] = i + 1;
        }
        double[] pooled = new double[values.length];
        for (int run = 0; run < runs; run++) {
            Arrays.fill(pooled, starts[run], starts[run + 1], means[run]);
        }
        return pooled;
    }

    private double[] weights(int point) {
        double[] weights = new double[knots];
        weights[below[point]] = 1 - beyond[point];
        weights[below[point] + 1] = beyond[point];
        return weights;
    }

    private void addSquare(Block block, int from, double[] contrast, double scale) {
        for (int i = 0; i < contrast.length; i++) {
            for (int j = 0; j <= i; j++) {
                block.add(first + from + i, first + from + j, scale * contrast[i] * contrast[j]);
            }
        }
    }
}
