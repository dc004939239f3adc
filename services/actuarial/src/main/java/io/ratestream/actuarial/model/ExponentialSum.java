package io.ratestream.actuarial.model;

import io.ratestream.actuarial.numerics.Matrices;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The function s × Σ a η − Σ b exp(s η) over rows with linear predictor η, for a sign s.
 *
 * <p>With s = 1, a the claims and b the exposure, it is the Poisson log-likelihood. With s = −1, a the claims and b
 * their total amount, it is the gamma log-likelihood at shape 1.
 */
public final class ExponentialSum implements Likelihood {
    /** How many rows' products of relativities take as long as one exponential. */
    private static final int PRODUCTS_PER_EXPONENTIAL = 3;

    /** How many rows stand for all in {@link #near}, and the fewest for which that is worth while. */
    private static final int SAMPLED_ROWS = 1000;

    private static final int MANY_ROWS = 3 * SAMPLED_ROWS;

    private final Design design;
    private final Rows rows;
    private final int sign;
    private final double[] exponential;
    private final double[] linearByColumn;
    private final @Nullable Crosstab crosstab;
    private final @Nullable DenseRows dense;

    /** Takes over the arrays, which have an entry for each row and may be longer. */
    public ExponentialSum(Design design, Rows rows, int sign, double[] linear, double[] exponential) {
        this.design = design;
        this.rows = rows;
        this.sign = sign;
        this.exponential = exponential;
        this.crosstab = Crosstab.of(design, rows, exponential).orElse(null);
        this.dense = DenseRows.of(rows, sign, exponential).orElse(null);
        this.linearByColumn = new double[design.size()];
        for (int row = 0; row < rows.size(); row++) {
            rows.add(row, sign * linear[row], 0, linearByColumn);
        }
    }

    @Override
    public double value(double[] parameters) {
        double[] factors = factors(parameters);
        double value = Matrices.dot(linearByColumn, parameters);
        if (crosstab != null && factors != null) {
            return value - crosstab.sum(factors);
        }
        if (dense != null) {
            return value - dense.sum(parameters);
        }
        for (int row = 0; row < rows.size(); row++) {
            value -= term(row, parameters, factors);
        }
        return value;
    }

    @Override
    public double differentiate(double[] parameters, double[] gradient, double @Nullable [][] information) {
        double[] factors = factors(parameters);
        double value = Matrices.dot(linearByColumn, parameters);
        System.arraycopy(linearByColumn, 0, gradient, 0, linearByColumn.length);
        if (crosstab != null && factors != null) {
            return value - crosstab.differentiate(factors, -sign, gradient, information);
        }
        if (dense != null) {
            return value - dense.differentiate(parameters, gradient, information);
        }
        for (int row = 0; row < rows.size(); row++) {
            double term = term(row, parameters, factors);
            value -= term;
            rows.add(row, -sign * term, 0, gradient);
            if (information != null) {
                rows.addInformation(row, term, 0, 0, information);
            }
        }
        return value;
    }

    /**
     * Exact to second order, with the rest from a systematic sample of the rows. A row's chance is in proportion to its
     * third-order term, so the rows of a thin level, where the skew lies, are all taken.
     */
    @Override
    public Likelihood near(double[] centre, Supplier<double[][]> covariance) {
        if (crosstab != null || rows.size() < MANY_ROWS) {
            return this;
        }
        double[] sizes = thirdOrderTerms(centre, covariance.get());
        double stride = Matrices.total(sizes) / SAMPLED_ROWS;
        if (!(stride > 0 && Double.isFinite(stride))) {
            return this;
        }
        int[] chosen = new int[SAMPLED_ROWS + 1];
        double[] weights = new double[chosen.length];
        int count = 0;
        double due = 0.5;
        for (int row = 0; row < sizes.length; row++) {
            double chance = Math.min(1, sizes[row] / stride);
            due += chance;
            if (due >= 1) {
                due--;
                chosen[count] = row;
                weights[count++] = exponential[row] / chance;
            }
        }
        Likelihood sample =
                new ExponentialSum(design, rows.only(Arrays.copyOf(chosen, count)), sign, new double[count], weights);
        return WeightedSum.of(sample, 1)
                .plus(
                        Expansion.of(WeightedSum.of(this, 1).plus(sample, -1), centre)
                                .quadratic(),
                        1);
    }

    private double[] thirdOrderTerms(double[] centre, double[][] covariance) {
        double[] terms = new double[rows.size()];
        for (int row = 0; row < terms.length; row++) {
            double variance = Math.max(0, rows.meanVariance(row, covariance));
            terms[row] = term(row, centre, null) * variance * Math.sqrt(variance);
        }
        return terms;
    }

    @Override
    public int cost() {
        return rows.indicatorsOnly() ? linearByColumn.length + rows.size() / PRODUCTS_PER_EXPONENTIAL : rows.size();
    }

    private double term(int row, double[] parameters, double @Nullable [] factors) {
        return exponential[row]
                * (factors == null ? Math.exp(sign * rows.mean(row, parameters)) : rows.product(row, factors));
    }

    private double @Nullable [] factors(double[] parameters) {
        if (!rows.indicatorsOnly()) {
            return null;
        }
        double[] factors = new double[linearByColumn.length];
        for (int i = 0; i < factors.length; i++) {
            factors[i] = Math.exp(sign * parameters[i]);
        }
        return factors;
    }
}
