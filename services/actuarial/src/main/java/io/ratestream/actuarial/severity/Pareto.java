package io.ratestream.actuarial.severity;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.model.Design;
import io.ratestream.actuarial.model.Likelihood;
import io.ratestream.actuarial.plan.SeveritySpec;
import java.util.List;
import java.util.Optional;

/**
 * P(amount > x) = (threshold / x)^α above a threshold that all risks share, with shape α = exp(x'β). A larger
 * coefficient therefore means a lighter tail. The base shape and the threshold have Gamma(1, rate near 0) priors.
 *
 * <p>Design note. The threshold's posterior ends abruptly at the smallest claim, which no smooth approximation can
 * follow. It is integrated out of the likelihood in closed form, and drawn afterwards given the shapes. The posterior
 * always has some mass at α ≤ 1, where the mean is infinite, so what is quoted is the mean of an amount cut off at the
 * plan's cap or limit.
 */
public final class Pareto implements AmountFamily {

    /** The tilt makes the prior flat in the shape itself, rather than in its logarithm. */
    private static final InterceptPrior LOG_SHAPE = new InterceptPrior(0, 10, 1);

    private final Design design;
    private final double ceiling;

    public Pareto(SeveritySpec spec) {
        design = Design.of(spec.terms());
        ceiling = Capping.ceiling(spec);
    }

    @Override
    public double ceiling() {
        return ceiling;
    }

    @Override
    public Design design() {
        return design;
    }

    @Override
    public InterceptPrior interceptPrior() {
        return LOG_SHAPE;
    }

    @Override
    public double flatTilt() {
        return LOG_SHAPE.tilt();
    }

    @Override
    public double startingIntercept(double average) {
        return 0;
    }

    @Override
    public Likelihood likelihood(Experience experience) {
        return ParetoLikelihood.of(design, Amounts.single(experience, "pareto"), ceiling);
    }

    @Override
    public Likelihood basis(Likelihood own, Likelihood donors) {
        return ((ParetoLikelihood) own).beside((ParetoLikelihood) donors);
    }

    /** The shape is that of a risk at every base level, with each slope's term at zero. */
    @Override
    public List<String> derivedNames() {
        return List.of("shape", "threshold");
    }

    @Override
    public double[] derive(double[] parameters, Likelihood basis, double uniform) {
        return new double[] {Math.exp(parameters[0]), ((ParetoLikelihood) basis).threshold(parameters, uniform)};
    }

    @Override
    public boolean predictsLogMean() {
        return false;
    }

    @Override
    public double[] quoted(double[] parameters, double[] derived, Likelihood basis) {
        return ((ParetoLikelihood) basis)
                .projection()
                .of(parameters, predictor -> Math.log(cappedMean(new ParetoSize(Math.exp(predictor), derived[1]))));
    }

    @Override
    public Optional<String> whyNoMean() {
        return Double.isFinite(ceiling)
                ? Optional.empty()
                : Optional.of("A Pareto amount has an infinite mean when its shape is 1 or less, and the posterior"
                        + " never rules that out. Set severity.limit to get a severity and a pure premium.");
    }

    @Override
    public ParetoSize size(double predictor, double[] draw, double dispersion) {
        return new ParetoSize(Math.exp(predictor), draw[dimension() + 1]);
    }

    @Override
    public double cappedMean(ClaimSize size) {
        return size.limitedMoment(1, ceiling);
    }
}
