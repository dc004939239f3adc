package io.ratestream.actuarial.severity;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.model.Design;
import io.ratestream.actuarial.model.Likelihood;
import io.ratestream.actuarial.model.Rows;
import io.ratestream.actuarial.plan.SeveritySpec;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * log(amount) ~ N(x'β, σ²), so the coefficients describe the median and the mean is exp(x'β + σ²/2). The number, mean
 * and spread of each cell's log amounts are sufficient.
 */
public final class Lognormal implements AmountFamily {

    /**
     * The mean grows as exp(σ²/2), so a vague prior would let a handful of claims give an absurd rate. This one has 95%
     * of its mass between 0.46 and 2.2, and is worth about three claims.
     */
    private static final Extra SIGMA = new Extra("sigma", 0, 0.4);

    private final Design design;

    public Lognormal(SeveritySpec spec) {
        this.design = Design.of(spec.terms());
    }

    @Override
    public Design design() {
        return design;
    }

    @Override
    public LognormalSize size(double predictor, double[] draw, double dispersion) {
        return new LognormalSize(predictor, Math.exp(draw[design.size()]));
    }

    @Override
    public InterceptPrior interceptPrior() {
        return InterceptPrior.LOG_AMOUNT;
    }

    @Override
    public List<Extra> extras() {
        return List.of(SIGMA);
    }

    @Override
    public List<String> derivedNames() {
        return List.of("precision");
    }

    @Override
    public double[] derive(double[] parameters, Likelihood basis, double uniform) {
        return new double[] {Math.exp(-2 * parameters[design.size()])};
    }

    @Override
    public boolean predictsLogMean() {
        return false;
    }

    @Override
    public double[] quoted(double[] parameters, double[] derived, Likelihood basis) {
        double[] coefficients = Arrays.copyOf(parameters, design.size());
        coefficients[0] += Math.exp(2 * parameters[design.size()]) / 2;
        return coefficients;
    }

    @Override
    public Likelihood likelihood(Experience experience) {
        return new LogAmounts(design, Amounts.single(experience, "lognormal"));
    }

    private static final class LogAmounts implements Likelihood {
        private final Rows rows;
        private final int sigmaIndex;
        private final double[] counts;
        private final double[] means;
        private final double claims;
        private final double squaresWithinRows;

        LogAmounts(Design design, List<Experience.Loss> losses) {
            Rows.Builder builder = new Rows.Builder(design);
            int[] rowOf =
                    losses.stream().mapToInt(loss -> builder.row(loss.cell())).toArray();
            rows = builder.build();
            sigmaIndex = design.size();
            counts = new double[rows.size()];
            means = new double[rows.size()];
            double squares = 0;
            for (int i = 0; i < rowOf.length; i++) {
                // Welford's update: a raw sum of squared logs would lose a small spread to rounding.
                double weight = losses.get(i).weight();
                double log = Math.log(losses.get(i).amount());
                double gap = log - means[rowOf[i]];
                counts[rowOf[i]] += weight;
                means[rowOf[i]] += gap * weight / counts[rowOf[i]];
                squares += weight * gap * (log - means[rowOf[i]]);
            }
            claims = Arrays.stream(counts).sum();
            squaresWithinRows = squares + claims * Amounts.LEAST_VARIANCE;
        }

        @Override
        public double value(double[] parameters) {
            double squares = squaresWithinRows;
            for (int row = 0; row < rows.size(); row++) {
                double residual = means[row] - rows.mean(row, parameters);
                squares += counts[row] * residual * residual;
            }
            return -claims * parameters[sigmaIndex] - squares * Math.exp(-2 * parameters[sigmaIndex]) / 2;
        }

        @Override
        public double differentiate(double[] parameters, double[] gradient, double @Nullable [][] information) {
            double precision = Math.exp(-2 * parameters[sigmaIndex]);
            double squares = squaresWithinRows;
            for (int row = 0; row < rows.size(); row++) {
                double residual = means[row] - rows.mean(row, parameters);
                squares += counts[row] * residual * residual;
                rows.add(row, precision * counts[row] * residual, 0, gradient);
                if (information != null) {
                    rows.addInformation(row, precision * counts[row], 0, 0, information);
                    rows.add(row, 2 * precision * counts[row] * residual, 0, information[sigmaIndex]);
                }
            }
            gradient[sigmaIndex] = precision * squares - claims;
            if (information != null) {
                information[sigmaIndex][sigmaIndex] = 2 * precision * squares;
            }
            return -claims * parameters[sigmaIndex] - precision * squares / 2;
        }

        @Override
        public int cost() {
            return rows.size();
        }
    }
}
