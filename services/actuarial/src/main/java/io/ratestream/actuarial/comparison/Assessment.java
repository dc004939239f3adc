package io.ratestream.actuarial.comparison;

import io.ratestream.actuarial.frequency.Poisson;
import io.ratestream.actuarial.model.Regression;
import io.ratestream.actuarial.model.Unfittable;
import io.ratestream.actuarial.plan.Factor;
import io.ratestream.actuarial.plan.Inference;
import io.ratestream.actuarial.posterior.Posterior;
import io.ratestream.actuarial.rating.Fitter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One contender, fitted and judged. */
public final class Assessment {

    private static final double MOST_R_HAT = 1.1;

    private final Contender contender;
    private final Model model;
    private final Criteria criteria;
    private final Residuals residuals;
    private final Histogram histogram;
    private final @Nullable OutOfSample outOfSample;
    private final @Nullable Posterior posterior;
    private final @Nullable Dic dic;
    private final List<String> notes = new ArrayList<>();

    /**
     * Fits a contender to a sample that is not empty.
     *
     * @throws Unfittable if the family cannot take the sample, or has no maximum on it
     */
    Assessment(Contender contender, Sample given, Inference inference) {
        this.contender = contender;
        Regression regression = contender.regression();
        if (regression.design().size() > Fitter.MOST_COLUMNS) {
            throw new Unfittable("it has " + regression.design().size() + " coefficients, and a table holds at most "
                    + Fitter.MOST_COLUMNS);
        }
        Sample sample = contender.usesExposure() ? given : given.withoutExposure();
        Estimator estimator = new Estimator(regression, sample);
        double[] mode = estimator.steadyMode();
        model = new Model(regression.family(), sample, estimator.complete(estimator.maximum(mode)));
        criteria = Criteria.of(model, contender.baseline());
        residuals = Residuals.of(model);
        histogram = Histogram.of(model);
        outOfSample = attempt("has no cross-validation", () -> OutOfSample.of(regression, sample, mode), notes)
                .orElse(null);
        posterior = attempt("has no posterior, and so no DIC", () -> Optional.of(estimator.posterior(inference)), notes)
                .orElse(null);
        boolean mixed = posterior == null
                || posterior.diagnostics().chains().stream().allMatch(chain -> chain.splitRhat() <= MOST_R_HAT);
        if (!mixed) {
            notes.add("has no DIC: its chains did not mix");
        }
        dic = posterior == null || !mixed ? null : Dic.of(model, estimator.likelihood(), posterior);
        if (dic != null && Math.abs(dic.effectiveParameters()) > 1.25 * criteria.parameters() + 2) {
            notes.add(
                    "has a p_D far from its number of parameters, a sign of a skewed posterior; trust its AIC before its DIC");
        }
    }

    private static <T> Optional<T> attempt(String failure, Supplier<Optional<T>> calculation, List<String> notes) {
        try {
            return calculation.get();
        } catch (Unfittable e) {
            notes.add(failure + ": " + e.getMessage());
            return Optional.empty();
        }
    }

    public Contender contender() {
        return contender;
    }

    public String name() {
        return contender.name();
    }

    public Criteria criteria() {
        return criteria;
    }

    public Residuals residuals() {
        return residuals;
    }

    public Histogram histogram() {
        return histogram;
    }

    public Optional<OutOfSample> outOfSample() {
        return Optional.ofNullable(outOfSample);
    }

    /** Under the plan's prior, without borrowing. */
    public Optional<Posterior> posterior() {
        return Optional.ofNullable(posterior);
    }

    public Optional<Dic> dic() {
        return Optional.ofNullable(dic);
    }

    /** What could not be worked out and why, each worded to follow the contender's name. */
    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** The maximum-likelihood estimates by name, as a table names its coefficients. */
    public Map<String, Double> estimates() {
        List<String> names = Posterior.names(model.family());
        double[] values = Posterior.reported(model.family(), model.parameters());
        Map<String, Double> estimates = new LinkedHashMap<>();
        for (int i = 0; i < values.length; i++) {
            estimates.put(names.get(i), values[i]);
        }
        return estimates;
    }

    /** Nothing unless the family is Poisson and there are claims. */
    public Optional<PoissonTests> poissonTests() {
        return model.family() instanceof Poisson && model.sample().total() > 0
                ? Optional.of(PoissonTests.of(model))
                : Optional.empty();
    }

    public List<Breakdown> byFactor(List<Factor> factors) {
        return Breakdown.of(model, factors);
    }

    Model model() {
        return model;
    }
}
