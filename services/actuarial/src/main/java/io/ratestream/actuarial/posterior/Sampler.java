package io.ratestream.actuarial.posterior;

import io.ratestream.actuarial.inference.ChainDiagnostics;
import io.ratestream.actuarial.inference.Chains;
import io.ratestream.actuarial.inference.Draws;
import io.ratestream.actuarial.inference.GaussianMixture;
import io.ratestream.actuarial.inference.HeidelbergerWelch;
import io.ratestream.actuarial.inference.ImportanceSample;
import io.ratestream.actuarial.inference.LogDensity;
import io.ratestream.actuarial.inference.Nuts;
import io.ratestream.actuarial.inference.Seeds;
import io.ratestream.actuarial.model.Family;
import io.ratestream.actuarial.model.Likelihood;
import io.ratestream.actuarial.model.WeightedSum;
import io.ratestream.actuarial.plan.Inference;
import io.ratestream.actuarial.table.ChainCheck;
import io.ratestream.actuarial.table.Diagnostics;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Checks an approximation by sampling, and goes only as far as the posterior requires.
 *
 * <ol>
 *   <li>A short importance sample. If its weights are sound and show little skew, the approximation is kept, with the
 *       weights and moments of its components corrected. This is the usual case, and adds next to no noise. A narrow
 *       failure may be the sample's own luck, so a larger one gives a second opinion.
 *   <li>A long importance sample from a proposal refitted to a pilot sample, condensed to a small mixture.
 *   <li>MCMC, when k-hat is still above 0.7.
 * </ol>
 *
 * <p>A step that would cost too much is left out, and the diagnostics say so. Cost is counted in operations, never in
 * time, and the seed is one constant. So equal inputs give equal tables, and, since the draws are the same from one
 * version to the next, a small change in the data makes a small change in the rates.
 */
public final class Sampler {
    private static final long SEED = 20_240_229;
    private static final int SHORT_DRAWS = 600;
    private static final int FEWEST_DRAWS = 200;
    private static final int SECOND_OPINION_DRAWS = 2000;
    private static final int PILOT_DRAWS = 1000;
    public static final int LONG_DRAWS = 8000;

    /** Budgets, in exponentials: a few seconds for an importance sample, and about a minute for unrequested MCMC. */
    private static final double SAMPLE_BUDGET = 1.2e8;

    private static final double MCMC_BUDGET = 2e9;
    private static final int MCMC_GRADIENTS = 100_000;
    private static final Nuts.Settings MCMC = new Nuts.Settings(4, 400, 2500, true);

    private final Family family;
    private final Likelihood basis;
    private final Approximation approximation;
    private final WeightedSum likelihood;
    private final LogDensity target;
    private final double cost;
    private final double[] central;

    /**
     * Prepares to sample.
     *
     * @param likelihood the one that was approximated
     * @param basis see {@link Family#derive}
     */
    public Sampler(Family family, WeightedSum likelihood, Approximation approximation, Likelihood basis) {
        this.family = family;
        this.basis = basis;
        this.approximation = approximation;
        this.likelihood = likelihood;
        this.central = approximation.centralRisk(family.design().meanSize());
        WeightedSum density = likelihood.plus(approximation.prior(), 1);
        this.target = density(density, family.dimension());
        this.cost = density.cost() + family.dimension() * family.dimension() / 2.0;
    }

    /** A likelihood, or a sum of one and a prior, in the form that samplers take. */
    public static LogDensity density(Likelihood density, int dimension) {
        return new LogDensity() {
            @Override
            public int dimension() {
                return dimension;
            }

            @Override
            public double valueAndGradient(double[] point, double[] gradient) {
                Arrays.fill(gradient, 0);
                return density.differentiate(point, gradient, null);
            }

            @Override
            public double value(double[] point) {
                return density.value(point);
            }
        };
    }

    public Posterior posterior(Inference inference) {
        if (likelihood.isEmpty()) {
            return closedForm();
        }
        ShortSample first = shortSample();
        if (inference == Inference.MCMC) {
            return byMcmc(first.kHat());
        }
        Summarised summary = Summarised.of(approximation, first, central);
        boolean longAffordable = LONG_DRAWS * cost <= SAMPLE_BUDGET;
        if (longAffordable && isWithin(summary, 2) && !(isWithin(summary, 1) && isSound(first.kHat()))) {
            first = shortSample(SECOND_OPINION_DRAWS);
            summary = Summarised.of(approximation, first, central);
        }
        if (isSound(first.kHat()) && (!longAffordable || isWithin(summary, 1))) {
            return corrected(first, summary);
        }
        double kHat = first.kHat();
        if (longAffordable) {
            ImportanceSample sample = ImportanceSample.draw(target, approximation.proposal(), PILOT_DRAWS, SEED)
                    .refined(target, LONG_DRAWS, SEED + 1);
            kHat = sample.kHat();
            if (isSound(kHat)) {
                return condensed(sample);
            }
        }
        return MCMC_GRADIENTS * cost <= MCMC_BUDGET
                ? byMcmc(kHat)
                : summarised(
                        Summarised.of(approximation, null, central),
                        diagnostics(Method.LAPLACE, first, summary.error()));
    }

    /** The first step alone, whatever it shows: for studies that make thousands of fits. */
    public Posterior quickPosterior() {
        if (likelihood.isEmpty()) {
            return closedForm();
        }
        ShortSample sample = shortSample();
        return corrected(sample, Summarised.of(approximation, sample, central));
    }

    private Posterior closedForm() {
        Summarised summary = Summarised.of(approximation, null, central);
        return summarised(summary, new Diagnostics(Method.CLOSED_FORM.key(), null, 0, 0, summary.error(), List.of()));
    }

    private boolean isWithin(Summarised summary, int tolerances) {
        return Posterior.fitsMixture(family) && summary.isWithin(tolerances);
    }

    private ShortSample shortSample() {
        return shortSample((int) Math.max(FEWEST_DRAWS, Math.min(SHORT_DRAWS, SAMPLE_BUDGET / cost)));
    }

    private ShortSample shortSample(int draws) {
        Likelihood nearby = likelihood.near(
                approximation.mean(), () -> approximation.summary().matched().covariance());
        return new ShortSample(approximation, nearby, draws / 2, Seeds.generator(SEED));
    }

    private Posterior corrected(ShortSample sample, Summarised summary) {
        return summarised(summary, diagnostics(Method.IMPORTANCE_SAMPLING, sample, summary.error()));
    }

    private Posterior condensed(ImportanceSample sample) {
        DoubleFunction<Diagnostics> diagnostics = error -> new Diagnostics(
                Method.IMPORTANCE_SAMPLING.key(), sample.kHat(), LONG_DRAWS, sample.effectiveSize(), error, List.of());
        return Posterior.of(family, basis, sample.draws(), central, diagnostics, null);
    }

    private static boolean isSound(double kHat) {
        return kHat <= ImportanceSample.K_HAT_LIMIT;
    }

    private Posterior summarised(Summarised summary, Diagnostics diagnostics) {
        GaussianMixture mixture = summary.mixture();
        if (Posterior.fitsMixture(family)) {
            return Posterior.of(family, mixture, summary.intervals(), diagnostics);
        }
        UniformRandomProvider random = Seeds.generator(SEED);
        double[][] points =
                Stream.generate(() -> mixture.draw(random)).limit(LONG_DRAWS).toArray(double[][]::new);
        return Posterior.of(family, basis, Draws.of(points), central, gap -> diagnostics, null);
    }

    private Posterior byMcmc(double kHat) {
        Chains chains = Nuts.sample(target, approximation.summary().matched(), MCMC, SEED);
        List<String> names = Posterior.names(family);
        List<ChainCheck> checks = IntStream.range(0, chains.dimension())
                .mapToObj(i -> check(names.get(i), chains.diagnostics(i)))
                .toList();
        double effective =
                checks.stream().mapToDouble(ChainCheck::effectiveDraws).min().orElseThrow();
        int draws = chains.count() * chains.length();
        return Posterior.of(
                family,
                basis,
                chains.draws(),
                central,
                gap -> new Diagnostics(Method.MCMC.key(), finite(kHat), draws, effective, gap, checks),
                chains);
    }

    private static ChainCheck check(String name, ChainDiagnostics chain) {
        // One chain in twenty fails a 5% test by chance, so a parameter fails only when most of its chains do.
        long passed = chain.stationarity().stream()
                .filter(HeidelbergerWelch::stationary)
                .count();
        return new ChainCheck(
                name,
                chain.rHat(),
                chain.effectiveSize(),
                chain.monteCarloError(),
                chain.autocorrelation().get(1),
                2 * passed > chain.stationarity().size());
    }

    private static Diagnostics diagnostics(Method method, ShortSample sample, double error) {
        return new Diagnostics(
                method.key(), finite(sample.kHat()), sample.size(), sample.effectiveSize(), error, List.of());
    }

    /** JSON has no infinity, and any k-hat above 1 already means that the weights have no mean. */
    private static double finite(double kHat) {
        return Math.min(kHat, 10);
    }
}
