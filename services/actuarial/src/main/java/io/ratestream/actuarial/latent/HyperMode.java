package io.ratestream.actuarial.latent;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * The peak of the hyperparameters' posterior and the Gaussian that fits it there.
 *
 * <p>Each evaluation costs sparse factorisations, and curvatures differ a thousandfold: ten thousand territories settle
 * their spread far better than five years settle theirs. So the search is BFGS started from a measured Hessian, and it
 * stops a fraction of a standard deviation short, which the integration that follows allows for.
 */
final class HyperMode {
    private static final double CLOSE_ENOUGH = 0.02;
    private static final double LONGEST_STEP = 1;
    private static final double LEAST_CURVATURE = 0.25;
    private static final double DIFFERENCE = 0.05;
    private static final int MAX_STEPS = 100;

    private final double[] centre;
    private final double[][] spread;

    private HyperMode(double[] centre, double[][] spread) {
        this.centre = centre;
        this.spread = spread;
    }

    static HyperMode find(Laplace laplace, double[] start) {
        if (start.length == 0) {
            return new HyperMode(start, new double[0][]);
        }
        Position at = Position.of(laplace, MatrixUtils.createRealVector(start));
        RealMatrix inverse = power(curvature(laplace, at), value -> 1 / value);
        for (int steps = 0; at.gradient.dotProduct(inverse.operate(at.gradient)) > CLOSE_ENOUGH; steps++) {
            if (steps == MAX_STEPS) {
                throw new NoMode("the sizes of the effects did not converge");
            }
            Position next = advance(laplace, at, limited(inverse.operate(at.gradient)));
            if (next.value <= at.value) {
                break;
            }
            inverse = updated(inverse, next.theta.subtract(at.theta), at.gradient.subtract(next.gradient));
            at = next;
        }
        RealMatrix spread = power(curvature(laplace, at), value -> 1 / Math.sqrt(value));
        RealVector lastStep = limited(spread.operate(spread.operate(at.gradient)));
        return new HyperMode(at.theta.add(lastStep).toArray(), spread.getData());
    }

    double[] centre() {
        return centre;
    }

    /** The hyperparameters at a point of the standard Gaussian. */
    double[] at(Cubature.Point point) {
        double[] theta = centre.clone();
        for (int i = 0; i < theta.length; i++) {
            for (int j = 0; j < theta.length; j++) {
                theta[i] += spread[i][j] * point.coordinates().get(j);
            }
        }
        return theta;
    }

    private static Position advance(Laplace laplace, Position from, RealVector step) {
        Position next = Position.of(laplace, from.theta.add(step));
        for (double length = 0.3; next.value <= from.value && length > 1e-4; length *= 0.3) {
            next = Position.of(laplace, from.theta.add(step.mapMultiply(length)));
        }
        return next;
    }

    private static RealVector limited(RealVector step) {
        return step.mapDivide(Math.max(1, step.getLInfNorm() / LONGEST_STEP));
    }

    /** The BFGS update. Where the slope did not fall along the step, the next step is made longer instead. */
    private static RealMatrix updated(RealMatrix inverse, RealVector step, RealVector fall) {
        double along = step.dotProduct(fall);
        if (along <= 0) {
            return inverse.add(step.outerProduct(step).scalarMultiply(1 / step.dotProduct(solve(inverse, step))));
        }
        RealMatrix projection = MatrixUtils.createRealIdentityMatrix(step.getDimension())
                .subtract(step.outerProduct(fall).scalarMultiply(1 / along));
        return projection
                .multiply(inverse)
                .multiply(projection.transpose())
                .add(step.outerProduct(step).scalarMultiply(1 / along));
    }

    private static RealVector solve(RealMatrix matrix, RealVector vector) {
        return MatrixUtils.inverse(matrix).operate(vector);
    }

    /** The negative Hessian, from differences of the gradient. */
    private static RealMatrix curvature(Laplace laplace, Position at) {
        int size = at.theta.getDimension();
        RealMatrix curvature = MatrixUtils.createRealMatrix(size, size);
        double[] effects = laplace.mode().clone();
        for (int i = 0; i < size; i++) {
            RealVector moved = at.theta.copy();
            moved.addToEntry(i, DIFFERENCE);
            RealVector fall = at.gradient.subtract(Position.of(laplace, moved).gradient);
            curvature.setColumnVector(i, fall.mapDivide(DIFFERENCE));
            laplace.startFrom(effects);
        }
        return curvature.add(curvature.transpose()).scalarMultiply(0.5);
    }

    /** A function of a symmetric matrix, whose eigenvalues are first made safely positive. */
    private static RealMatrix power(RealMatrix matrix, DoubleUnaryOperator function) {
        EigenDecomposition eigen = new EigenDecomposition(matrix);
        double[] values = eigen.getRealEigenvalues();
        for (int i = 0; i < values.length; i++) {
            values[i] = function.applyAsDouble(Math.max(Math.abs(values[i]), LEAST_CURVATURE));
        }
        return eigen.getV()
                .multiply(MatrixUtils.createRealDiagonalMatrix(values))
                .multiply(eigen.getVT());
    }

    private record Position(RealVector theta, double value, RealVector gradient) {
        static Position of(Laplace laplace, RealVector theta) {
            double value = laplace.moveTo(theta.toArray());
            return new Position(theta, value, MatrixUtils.createRealVector(laplace.gradient()));
        }
    }
}
