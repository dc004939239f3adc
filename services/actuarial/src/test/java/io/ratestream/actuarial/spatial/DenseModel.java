package io.ratestream.actuarial.spatial;

import io.ratestream.actuarial.inference.LogDensity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * The exact posterior of a map's model, for MCMC, sharing no code with the product's. Each effect is a fixed dense
 * basis times independent standard normals, scaled by the hyperparameters, so constraints hold by construction and
 * there is no determinant. A point is the hyperparameters, then those normals.
 */
final class DenseModel<R> implements LogDensity {
    private static final double DEVIATION_RATE = -Math.log(0.05);
    private static final double STEP = 1e-6;

    /** One kind of effect: a row of the data has the member that {@code member} gives it, or none at -1. */
    final class Effect {
        private final RealMatrix basis;
        private final List<ToDoubleFunction<double[]>> scales;
        private final int[] members;
        private final int first;

        private Effect(double[][] basis, List<ToDoubleFunction<double[]>> scales, ToIntFunction<R> member) {
            this.basis = basis == null ? null : new Array2DRowRealMatrix(basis);
            this.scales = scales;
            members = rows.stream().mapToInt(member).toArray();
            first = size;
            size += scales.size();
            effects.add(this);
        }

        double[] at(double[] point) {
            double[] scaled = scales(values(point));
            Arrays.setAll(scaled, k -> scaled[k] * point[first + k]);
            return basis == null ? scaled : basis.operate(scaled);
        }

        private double[] scales(double[] values) {
            double[] result = new double[scales.size()];
            for (int k = 0; k < result.length; k++) {
                boolean repeat = k > 0 && scales.get(k).equals(scales.get(k - 1));
                result[k] = repeat ? result[k - 1] : scales.get(k).applyAsDouble(values);
            }
            return result;
        }
    }

    /** A row's log-likelihood and its slope, given the row's index and its predictor. */
    record Response(DoubleBinaryOperator value, DoubleBinaryOperator slope) {}

    private final List<R> rows;
    private final Response response;
    private final List<String> hyperparameters;
    private final List<Effect> effects = new ArrayList<>();
    private int size;

    /** A hyperparameter whose name ends in {@code sd} is exponential, and any other is uniform. */
    DenseModel(List<R> rows, Response response, List<String> hyperparameters) {
        this.rows = rows;
        this.response = response;
        this.hyperparameters = hyperparameters;
        size = hyperparameters.size();
    }

    Effect independent(int count, ToDoubleFunction<double[]> sd, ToIntFunction<R> member) {
        return new Effect(null, Collections.nCopies(count, sd), member);
    }

    Effect gaussian(RealMatrix covariance, ToDoubleFunction<double[]> sd, ToIntFunction<R> member) {
        double[][] root = root(covariance).getData();
        return new Effect(root, Collections.nCopies(root[0].length, sd), member);
    }

    /** The precision (D − φW)/τ² on the plane where the effects sum to zero, on which D and W diagonalise together. */
    Effect properCar(RealMatrix links, int tau, int phi, ToIntFunction<R> member) {
        RealMatrix plane = root(centring(links.getRowDimension()));
        RealMatrix whitened = plane.multiply(root(MatrixUtils.inverse(sandwich(plane, degrees(links)))));
        EigenDecomposition eigen = new EigenDecomposition(sandwich(whitened, links));
        List<ToDoubleFunction<double[]>> scales = new ArrayList<>();
        for (double value : eigen.getRealEigenvalues()) {
            scales.add(v -> v[tau] / Math.sqrt(1 - v[phi] * value));
        }
        return new Effect(whitened.multiply(eigen.getV()).getData(), scales, member);
    }

    static RealMatrix centring(int count) {
        return MatrixUtils.createRealIdentityMatrix(count).scalarAdd(-1.0 / count);
    }

    static RealMatrix degrees(RealMatrix links) {
        return MatrixUtils.createRealDiagonalMatrix(Arrays.stream(links.getData())
                .mapToDouble(row -> Math.max(1, Arrays.stream(row).sum()))
                .toArray());
    }

    double[] values(double[] point) {
        double[] values = new double[hyperparameters.size()];
        Arrays.setAll(values, i -> isDeviation(i) ? Math.exp(point[i]) : 1 / (1 + Math.exp(-point[i])));
        return values;
    }

    double[] predictors(double[] point) {
        double[] predictors = new double[rows.size()];
        for (Effect effect : effects) {
            double[] values = effect.at(point);
            Arrays.setAll(predictors, r -> predictors[r] + (effect.members[r] < 0 ? 0 : values[effect.members[r]]));
        }
        return predictors;
    }

    double deviance(double[] predictors) {
        double sum = 0;
        for (int row = 0; row < predictors.length; row++) {
            sum += response.value.applyAsDouble(row, predictors[row]);
        }
        return -2 * sum;
    }

    @Override
    public int dimension() {
        return size;
    }

    @Override
    public double valueAndGradient(double[] point, double[] gradient) {
        double[] predictors = predictors(point);
        double[] slopes = new double[predictors.length];
        Arrays.setAll(slopes, row -> response.slope.applyAsDouble(row, predictors[row]));
        double[] values = values(point);
        double total = -deviance(predictors) / 2;
        for (int i = 0; i < values.length; i++) {
            total += isDeviation(i) ? point[i] - DEVIATION_RATE * values[i] : Math.log(values[i] * (1 - values[i]));
            gradient[i] = 1 - (isDeviation(i) ? DEVIATION_RATE : 2) * values[i];
        }
        for (Effect effect : effects) {
            double[] byMember =
                    new double[effect.basis == null ? effect.scales.size() : effect.basis.getRowDimension()];
            for (int row = 0; row < slopes.length; row++) {
                if (effect.members[row] >= 0) {
                    byMember[effect.members[row]] += slopes[row];
                }
            }
            double[] pull = effect.basis == null ? byMember : effect.basis.preMultiply(byMember);
            double[] scales = effect.scales(values);
            for (int k = 0; k < scales.length; k++) {
                double normal = point[effect.first + k];
                total -= normal * normal / 2;
                gradient[effect.first + k] = pull[k] * scales[k] - normal;
            }
            for (int i = 0; i < values.length; i++) {
                double[] moved = values.clone();
                moved[i] += STEP * values[i] * (isDeviation(i) ? 1 : 1 - values[i]);
                double[] movedScales = effect.scales(moved);
                for (int k = 0; k < scales.length; k++) {
                    gradient[i] += pull[k] * point[effect.first + k] * (movedScales[k] - scales[k]) / STEP;
                }
            }
        }
        return total;
    }

    private boolean isDeviation(int index) {
        return hyperparameters.get(index).endsWith("sd");
    }

    private static RealMatrix sandwich(RealMatrix bread, RealMatrix filling) {
        RealMatrix product = bread.transpose().multiply(filling).multiply(bread);
        return product.add(product.transpose()).scalarMultiply(0.5);
    }

    /** A matrix B of full column rank with B·B' equal to the given one. */
    private static RealMatrix root(RealMatrix matrix) {
        EigenDecomposition eigen =
                new EigenDecomposition(matrix.add(matrix.transpose()).scalarMultiply(0.5));
        double[] roots = Arrays.stream(eigen.getRealEigenvalues())
                .filter(value -> value > 1e-9)
                .map(Math::sqrt)
                .toArray();
        return eigen.getV()
                .getSubMatrix(0, matrix.getRowDimension() - 1, 0, roots.length - 1)
                .multiply(MatrixUtils.createRealDiagonalMatrix(roots));
    }
}
