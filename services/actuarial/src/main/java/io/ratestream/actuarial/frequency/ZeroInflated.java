package io.ratestream.actuarial.frequency;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.model.Design;
import io.ratestream.actuarial.model.Likelihood;
import io.ratestream.actuarial.model.Rows;
import io.ratestream.actuarial.plan.FrequencySpec;
import java.util.List;

/**
 * With probability π = 1 / (1 + exp(−z'γ)) a segment has no claims, whatever its exposure. Otherwise its count is
 * Poisson or negative binomial with mean exposure × exp(x'β). The frequency is therefore (1 − π) × exp(x'β).
 */
public final class ZeroInflated implements CountFamily {

    private final Design design;
    private final boolean overdispersed;

    private ZeroInflated(FrequencySpec spec, boolean overdispersed) {
        this.design = Design.withZeroPart(spec.terms(), spec.zeroTerms());
        this.overdispersed = overdispersed;
    }

    public static ZeroInflated poisson(FrequencySpec spec) {
        return new ZeroInflated(spec, false);
    }

    public static ZeroInflated negativeBinomial(FrequencySpec spec) {
        return new ZeroInflated(spec, true);
    }

    @Override
    public Design design() {
        return design;
    }

    @Override
    public Counts counts(Rows rows, int row, double exposure, double[] parameters) {
        return new Counts(
                exposure * Math.exp(rows.mean(row, parameters)),
                overdispersed ? Math.exp(parameters[design.size()]) : Double.POSITIVE_INFINITY,
                1 / (1 + Math.exp(-rows.zero(row, parameters))));
    }

    @Override
    public InterceptPrior interceptPrior() {
        return InterceptPrior.LOG_FREQUENCY;
    }

    @Override
    public List<Extra> extras() {
        return overdispersed ? List.of(NegativeBinomial.SHAPE) : List.of();
    }

    @Override
    public Likelihood likelihood(Experience experience) {
        return new SegmentLikelihood(design, new Segments(design, experience.segments()), overdispersed);
    }
}
