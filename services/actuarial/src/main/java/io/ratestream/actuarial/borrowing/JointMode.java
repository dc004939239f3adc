package io.ratestream.actuarial.borrowing;

import io.ratestream.actuarial.model.Cholesky;
import io.ratestream.actuarial.model.Expansion;
import io.ratestream.actuarial.model.Newton;
import io.ratestream.actuarial.model.Prior;
import io.ratestream.actuarial.numerics.Matrices;
import java.util.Arrays;
import java.util.List;

/**
 * The mode of several territories' likelihoods, each with a level of its own and all with the same relativities.
 *
 * <p>Design. A point is the shared parameters, followed by each territory's level u above the shared intercept. A level
 * meets only its own territory's data, so it is eliminated from the Newton step territory by territory (a Schur
 * complement), and a step costs one pass over the book.
 *
 * <p>Levels are held to the intercept by the penalty κ·(exp u − u), the log density of a gamma with variance 1/κ. For
 * Poisson counts the mode of each level is then its credibility estimate, and the intercept that of the average
 * territory's <em>rate</em>, however few claims each has. With κ = 0 the levels are free, and the intercept stays at 0.
 */
final class JointMode implements Newton.Problem {
    /** The intercept's prior only keeps the mode finite. */
    private static final double INTERCEPT_VARIANCE = 1e4;

    private final List<Summary> territories;
    private final Prior prior;
    private final double dispersion;
    private final double levelPrecision;
    private final int size;

    /** Takes the initial prior, of which only the relativities count, and κ. */
    JointMode(List<Summary> territories, Prior initial, double dispersion, double levelPrecision) {
        this.territories = territories;
        this.dispersion = dispersion;
        this.levelPrecision = levelPrecision;
        size = initial.direction().length;
        double variance = levelPrecision > 0 ? INTERCEPT_VARIANCE : 1;
        prior = initial.withLevels(
                levelPrecision > 0 ? initial.direction() : Matrices.unit(size, 0),
                List.of(new Prior.Level(1, 0, variance)));
    }

    Prior prior() {
        return prior;
    }

    double[] shared(double[] point) {
        return Arrays.copyOf(point, size);
    }

    /** A territory's likelihood about this point, at a dispersion of 1. */
    Expansion expansion(double[] point, int territory) {
        return Expansion.of(territories.get(territory).likelihood(), parameters(point, territory))
                .concave();
    }

    private double[] parameters(double[] point, int territory) {
        double[] parameters = shared(point);
        parameters[0] += point[size + territory];
        return parameters;
    }

    /** What a territory's likelihood, at a dispersion of 1, says about the shared parameters. */
    Profile profile(Expansion at, double level) {
        double weight = dispersion * levelPrecision;
        return weight > 0 ? new Profile(at, weight * Math.expm1(level), weight * Math.exp(level)) : new Profile(at);
    }

    @Override
    public double value(double[] point) {
        double value = prior.value(shared(point));
        for (int j = 0; j < territories.size(); j++) {
            value +=
                    territories.get(j).likelihood().value(parameters(point, j)) / dispersion - penalty(point[size + j]);
        }
        return value;
    }

    @Override
    public Newton.Step step(double[] point) {
        Expansion initial = Expansion.of(prior, shared(point));
        double value = initial.value();
        double[] pull = initial.gradient().clone();
        double[] gradient = Arrays.copyOf(pull, point.length);
        double[][] information = Matrices.scaled(initial.information(), 1);
        double[] move = new double[point.length];
        double[][] centres = new double[territories.size()][];
        for (int j = 0; j < centres.length; j++) {
            double level = point[size + j];
            Expansion at = Expansion.of(territories.get(j).likelihood(), parameters(point, j));
            Profile profile = profile(at, level);
            value += at.value() / dispersion - penalty(level);
            for (int i = 0; i < size; i++) {
                gradient[i] += at.gradient()[i] / dispersion;
            }
            gradient[size + j] = at.gradient()[0] / dispersion - levelPrecision * Math.expm1(level);
            Matrices.add(pull, profile.gradient, 1 / dispersion);
            Matrices.add(information, profile.information, 1 / dispersion);
            centres[j] = profile.centre;
            move[size + j] = profile.interceptStep;
        }
        double[] shared = Cholesky.damped(information).solve(pull);
        System.arraycopy(shared, 0, move, 0, size);
        for (int j = 0; j < centres.length; j++) {
            move[size + j] -= Matrices.dot(centres[j], shared);
        }
        return new Newton.Step(value, gradient, move);
    }

    private double penalty(double level) {
        return levelPrecision * (Math.expm1(level) - level);
    }
}
