package io.ratestream.actuarial.borrowing;

import io.ratestream.actuarial.model.Cholesky;
import io.ratestream.actuarial.model.Prior;
import io.ratestream.actuarial.numerics.Matrices;
import java.util.function.DoubleUnaryOperator;

/**
 * The evidence on how far territories' relativities differ, as sums over the territories.
 *
 * <p>At each K a territory's relativities are normal about the book's, with the precision Q. Its likelihood, with the
 * level left free, has the gradient g and the information H. Both its own relativities and the book's are integrated
 * out, so a territory that makes up most of the book is no evidence that territories agree.
 */
final class RelativityEvidence {
    private final double[][][] precisions;
    private final double[] logDeterminants;
    private final double dispersion;
    private int count;

    // For each K: Σ log evidence with the book's relativities held, Σ (Q + H)⁻¹·g, and Σ (Q + H)⁻¹.
    private final double[] logs = new double[Grid.SIZE];
    private final double[][] moves;
    private final double[][][] covariances;

    /** Takes the information in one claim, and the number of claims that each K stands for. */
    RelativityEvidence(double[][] initialPrecision, double[][] perClaim, DoubleUnaryOperator worth, double dispersion) {
        this(new double[Grid.SIZE][][], new double[Grid.SIZE], perClaim.length, dispersion);
        for (int k = 0; k < Grid.SIZE; k++) {
            precisions[k] = Matrices.plus(initialPrecision, perClaim, worth.applyAsDouble(Grid.claims(k)));
            logDeterminants[k] = Prior.factorRelativities(precisions[k]).logDeterminant();
        }
    }

    private RelativityEvidence(double[][][] precisions, double[] logDeterminants, int size, double dispersion) {
        this.dispersion = dispersion;
        this.precisions = precisions;
        this.logDeterminants = logDeterminants;
        moves = new double[Grid.SIZE][size];
        covariances = new double[Grid.SIZE][size][size];
    }

    /** A copy with one territory taken out. */
    RelativityEvidence without(Profile free) {
        RelativityEvidence copy = new RelativityEvidence(precisions, logDeterminants, moves[0].length, dispersion);
        copy.count = count;
        Matrices.add(copy.logs, logs, 1);
        Matrices.add(copy.moves, moves, 1);
        for (int k = 0; k < Grid.SIZE; k++) {
            Matrices.add(copy.covariances[k], covariances[k], 1);
        }
        copy.add(free, -1);
        return copy;
    }

    /** Adds a territory, given its profile at a dispersion of 1, or takes it out. */
    void add(Profile free, int sign) {
        double[] gradient = Matrices.scaled(free.gradient, 1 / dispersion);
        count += sign;
        for (int k = 0; k < Grid.SIZE; k++) {
            Cholesky posterior =
                    Prior.factorRelativities(Matrices.plus(precisions[k], free.information, 1 / dispersion));
            double[] move = posterior.solve(gradient);
            logs[k] += sign * (Matrices.dot(gradient, move) + logDeterminants[k] - posterior.logDeterminant()) / 2;
            Matrices.add(moves[k], move, sign);
            Matrices.add(covariances[k], posterior.inverse(), sign);
        }
    }

    /** The log evidence for each K, were the relativities at which the profiles were taken known to be the book's. */
    double[] logEvidenceAtMode() {
        return logs.clone();
    }

    /** The log evidence for each K, given the initial prior and the relativities at which the profiles were taken. */
    double[] logEvidence(Prior initial, double[] relativities) {
        double[][] initialPrecision = initial.precision(0);
        double[] pull = Matrices.times(initialPrecision, Matrices.plus(initial.relativityMean(), relativities, -1));
        double[] evidence = logs.clone();
        for (int k = 0; k < Grid.SIZE; k++) {
            double[] gradient = Matrices.plus(pull, Matrices.times(precisions[k], moves[k]), 1);
            double[][] information = Matrices.plus(initialPrecision, precisions[k], count);
            Matrices.add(information, Matrices.sandwich(precisions[k], covariances[k]), -1);
            Cholesky book = Prior.factorRelativities(information);
            evidence[k] += (Matrices.dot(gradient, book.solve(gradient)) - book.logDeterminant()) / 2;
        }
        return evidence;
    }
}
