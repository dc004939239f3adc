package io.ratestream.actuarial.frequency;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.model.Design;
import io.ratestream.actuarial.model.Likelihood;
import io.ratestream.actuarial.model.Rows;
import io.ratestream.actuarial.plan.FrequencySpec;
import java.util.List;

/**
 * A segment's claims have mean μ = exposure × exp(x'β) and variance μ + μ²/shape. The segment is the unit of
 * observation, so splitting one in two changes the fit.
 */
public final class NegativeBinomial implements CountFamily {

    /**
     * Counts that are no more dispersed than a Poisson's send the likeliest shape to infinity. This prior, with 95% of
     * its mass between 0.02 and 365, keeps the posterior proper there.
     */
    static final Extra SHAPE = new Extra("shape", 1, 2.5);

    private final Design design;

    public NegativeBinomial(FrequencySpec spec) {
        this.design = Design.of(spec.terms());
    }

    @Override
    public Design design() {
        return design;
    }

    @Override
    public Counts counts(Rows rows, int row, double exposure, double[] parameters) {
        return new Counts(exposure * Math.exp(rows.mean(row, parameters)), Math.exp(parameters[design.size()]), 0);
    }

    @Override
    public InterceptPrior interceptPrior() {
        return InterceptPrior.LOG_FREQUENCY;
    }

    @Override
    public List<Extra> extras() {
        return List.of(SHAPE);
    }

    @Override
    public Likelihood likelihood(Experience experience) {
        return new SegmentLikelihood(design, new Segments(design, experience.segments()), true);
    }
}
