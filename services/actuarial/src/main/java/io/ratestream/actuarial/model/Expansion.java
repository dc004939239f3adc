package io.ratestream.actuarial.model;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** A likelihood to second order about a point. The arrays are shared, and must not be changed. */
public final class Expansion {
    private final double[] point;
    private final double value;
    private final double[] gradient;
    private final double[][] information;

    private Expansion(double[] point, double value, double[] gradient, double[][] information) {
        this.point = point;
        this.value = value;
        this.gradient = gradient;
        this.information = information;
    }

    public static Expansion of(Likelihood likelihood, double[] point) {
        double[] gradient = new double[point.length];
        double[][] information = new double[point.length][point.length];
        double value = likelihood.differentiate(point, gradient, information);
        Matrices.mirror(information);
        return new Expansion(point, value, gradient, information);
    }

    public double[] point() {
        return point;
    }

    public double value() {
        return value;
    }

    public double[] gradient() {
        return gradient;
    }

    /** Minus the Hessian, in full. */
    public double[][] information() {
        return information;
    }

    /** This expansion with any upward curvature flattened, so that it can meet even the widest prior. */
    public Expansion concave() {
        int size = point.length;
        double[] scale = new double[size];
        double[][] unitDiagonal = new double[size][size];
        for (int i = 0; i < size; i++) {
            scale[i] = Math.sqrt(Math.abs(information[i][i]) + 1e-6);
            for (int j = 0; j <= i; j++) {
                unitDiagonal[i][j] = information[i][j] / (scale[i] * scale[j]);
            }
            unitDiagonal[i][i] += 1e-9;
        }
        Matrices.mirror(unitDiagonal);
        var eigen = DecompositionFactory_DDRM.eig(size, true, true);
        if (Cholesky.attempt(unitDiagonal).isPresent() || !eigen.decompose(new DMatrixRMaj(unitDiagonal))) {
            return this;
        }
        double[][] flattened = Matrices.scaled(information, 1);
        for (int k = 0; k < size; k++) {
            double curvature = eigen.getEigenvalue(k).real;
            DMatrixRMaj vector = eigen.getEigenVector(k);
            if (curvature < 0 && vector != null) {
                double[] direction = new double[size];
                for (int i = 0; i < size; i++) {
                    direction[i] = vector.get(i) * scale[i];
                }
                Matrices.addOuter(flattened, direction, -curvature);
            }
        }
        return new Expansion(point, value, gradient, flattened);
    }
}
