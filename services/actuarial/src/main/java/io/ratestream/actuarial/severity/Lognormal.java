package io.ratestream.actuarial.severity;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.model.Design;
import io.ratestream.actuarial.model.Likelihood;
import io.ratestream.actuarial.plan.SeveritySpec;
import java.util.Arrays;
import java.util.List;

/**
 * log(amount) ~ N(x'β, σ²), so the coefficients describe the median and the mean is exp(x'β + σ²/2). Under a cap or a
 * limit the coefficients still describe whole amounts, and what is quoted is the mean of an amount cut off there.
 */
public final class Lognormal implements AmountFamily {

    /**
     * The mean grows as exp(σ²/2), so a vague prior would let a handful of claims give an absurd rate. This one has 95%
     * of its mass between 0.46 and 2.2, and is worth about three claims.
     */
    private static final Extra SIGMA = new Extra("sigma", 0, 0.4);

    private final Design design;
    private final double ceiling;

    public Lognormal(SeveritySpec spec) {
        this.design = Design.of(spec.terms());
        this.ceiling = Capping.ceiling(spec);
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
        double sigma = Math.exp(parameters[design.size()]);
        if (Double.isFinite(ceiling)) {
            return ((LognormalLikelihood) basis)
                    .projection()
                    .of(coefficients, mu -> new LognormalSize(mu, sigma).logLimitedMean(ceiling));
        }
        coefficients[0] += sigma * sigma / 2;
        return coefficients;
    }

    /** Whichever has more claims, since its cells are those over which the quoted mean is matched. */
    @Override
    public Likelihood basis(Likelihood own, Likelihood donors) {
        return ((LognormalLikelihood) donors).count() > ((LognormalLikelihood) own).count() ? donors : own;
    }

    @Override
    public double ceiling() {
        return ceiling;
    }

    @Override
    public double cappedMean(ClaimSize size) {
        return size.limitedMoment(1, ceiling);
    }

    @Override
    public Likelihood likelihood(Experience experience) {
        return new LognormalLikelihood(design, Amounts.single(experience, "lognormal"), ceiling);
    }
}
