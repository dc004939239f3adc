package io.ratestream.actuarial.aggregate;

import io.ratestream.actuarial.frequency.Counts;
import io.ratestream.actuarial.plan.Keyed;
import io.ratestream.actuarial.severity.GammaSize;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The posterior predictive distribution of a period's total loss.
 *
 * <p>Design note. With few claims, periods are simulated: a draw of the parameters, a count, then each amount. With
 * many, the draws are sorted by their total's coefficient of variation and cut into strata; the middle draw of each is
 * compounded by {@link Fourier}, and serves the others of its stratum once it is rescaled to their expected total.
 * Rescaling gets the level right, so the strata must tell apart what it cannot: heavy tails from light ones. The mean, the
 * variance and the cost of a layer on each claim need neither: they are exact for every draw.
 */
public final class Losses {

    /** How the distribution was computed. */
    public enum Method implements Keyed {
        SIMULATION,
        FFT
    }

    /**
     * What a layer on each claim costs.
     *
     * @param claims the expected number of claims that reach it
     * @param probability the chance that at least one does
     * @param cost its expected losses; infinite for an open layer on claims without a mean
     */
    public record LayerCost(double claims, double probability, double cost) {}

    private static final double MOST_SIMULATED_CLAIMS = 200;
    private static final double CLAIMS_IN_ALL = 2e7;
    private static final int MOST_PERIODS = 1_000_000;
    private static final int STRATA = 40;
    private static final int GRID = 4096;
    private static final double NEGLIGIBLE_TAIL = 1e-8;

    private final List<Counts> counts;
    private final List<ClaimMix> amounts;
    private final boolean lacksMean;
    private final Method method;
    private final Total total;

    Losses(List<Scenario> scenarios, boolean lacksMean, UniformRandomProvider random) {
        this(
                scenarios,
                lacksMean,
                random,
                expectedClaims(scenarios) <= MOST_SIMULATED_CLAIMS ? Method.SIMULATION : Method.FFT);
    }

    Losses(List<Scenario> scenarios, boolean lacksMean, UniformRandomProvider random, Method method) {
        this.counts = scenarios.stream().map(Scenario::count).toList();
        this.amounts = scenarios.stream().map(Scenario::claim).toList();
        this.lacksMean = lacksMean;
        this.method = method;
        double claims = expectedClaims(scenarios);
        total = method == Method.SIMULATION ? simulate(claims, random) : transform(claims);
    }

    public Method method() {
        return method;
    }

    public double quantile(double probability) {
        return total.quantile(probability);
    }

    public double survival(double amount) {
        return total.survival(amount);
    }

    /** Infinite when a claim has no finite mean, as are the sd, the TVaR and any cover without an upper end. */
    public double mean() {
        return lacksMean
                ? Double.POSITIVE_INFINITY
                : average(i -> counts.get(i).mean() * amounts.get(i).mean());
    }

    public double sd() {
        double mean = mean();
        return lacksMean
                ? Double.POSITIVE_INFINITY
                : Math.sqrt(average(i -> {
                    double own = counts.get(i).mean() * amounts.get(i).mean();
                    return variance(i, Double.POSITIVE_INFINITY) + Math.pow(own - mean, 2);
                }));
    }

    /** Of the total under one draw, with each claim limited. */
    private double variance(int draw, double limit) {
        Counts count = counts.get(draw);
        double size = amounts.get(draw).limitedMoment(1, limit);
        return count.mean() * amounts.get(draw).limitedMoment(2, limit)
                + (count.variance() - count.mean()) * size * size;
    }

    /** TVaR: the mean total in the worst 1 − {@code probability} of periods. */
    public double tailMean(double probability) {
        return lacksMean ? Double.POSITIVE_INFINITY : total.tailMean(probability);
    }

    /** The share of the posterior draws in which some risk's claims have an infinite mean. */
    public double infiniteMeanProbability() {
        return average(i -> Double.isInfinite(amounts.get(i).mean()) ? 1 : 0);
    }

    /** The gamma distribution with the total's mean and variance, if both are finite. */
    public Optional<GammaSize> matchedGamma() {
        double sd = sd();
        return Double.isFinite(sd) ? Optional.of(new GammaSize(mean(), Math.pow(mean() / sd, 2))) : Optional.empty();
    }

    /** The layer that pays each claim's part above {@code attachment}, up to {@code width}, which may be infinite. */
    public LayerCost layer(double attachment, double width) {
        double[] shares = amounts.stream()
                .mapToDouble(claim -> claim.survival(attachment))
                .toArray();
        double cost = lacksMean && Double.isInfinite(width)
                ? Double.POSITIVE_INFINITY
                : average(i -> counts.get(i).mean()
                        * (amounts.get(i).limitedMoment(1, attachment + width)
                                - amounts.get(i).limitedMoment(1, attachment)));
        return new LayerCost(
                average(i -> counts.get(i).mean() * shares[i]),
                average(i -> -Math.expm1(new Counts(
                                counts.get(i).rate() * shares[i], counts.get(i).shape(), 0)
                        .logProbability(0))),
                Math.max(0, cost));
    }

    /** The expected part of the period's total above {@code attachment}, up to {@code width}, which may be infinite. */
    public double stopLoss(double attachment, double width) {
        return lacksMean && Double.isInfinite(width)
                ? Double.POSITIVE_INFINITY
                : total.between(attachment, attachment + width);
    }

    private double average(IntToDoubleFunction ofDraw) {
        return IntStream.range(0, counts.size()).mapToDouble(ofDraw).sum() / counts.size();
    }

    private static double expectedClaims(List<Scenario> scenarios) {
        return scenarios.stream().mapToDouble(Scenario::claims).sum() / scenarios.size();
    }

    private Total simulate(double claims, UniformRandomProvider random) {
        int rounds = (int) Math.ceil(Math.min(MOST_PERIODS, CLAIMS_IN_ALL / claims) / counts.size());
        double[] totals = new double[rounds * counts.size()];
        for (int period = 0; period < totals.length; period++) {
            ClaimMix claim = amounts.get(period / rounds);
            for (int left = counts.get(period / rounds).draw(random); left > 0; left--) {
                totals[period] += claim.draw(random);
            }
        }
        return Tabulated.ofSample(totals);
    }

    private Total transform(double claims) {
        // Without a finite mean, draws are rescaled by their mean below an amount that a period seldom sees.
        double ceiling = lacksMean ? amounts.get(0).exceededBy(0.1 / claims) : Double.POSITIVE_INFINITY;
        double[] expected = IntStream.range(0, counts.size())
                .mapToDouble(i -> counts.get(i).mean() * amounts.get(i).limitedMoment(1, ceiling))
                .toArray();
        // A variance may be infinite too, so it is taken below an amount that one period in a thousand sees.
        double rare = amounts.get(0).exceededBy(0.001 / claims);
        double[] spread = IntStream.range(0, expected.length)
                .mapToDouble(i -> Math.sqrt(variance(i, rare)) / expected[i])
                .toArray();
        List<Integer> rising = IntStream.range(0, expected.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> spread[i]))
                .toList();
        int strata = Math.min(STRATA, rising.size());
        return new ScaleMixture(IntStream.range(0, strata)
                .parallel()
                .mapToObj(s -> rising.subList(s * rising.size() / strata, (s + 1) * rising.size() / strata))
                .flatMap(stratum -> {
                    int middle = stratum.get(stratum.size() / 2);
                    Total compound = Fourier.compound(counts.get(middle), amounts.get(middle), GRID, NEGLIGIBLE_TAIL);
                    return stratum.stream()
                            .map(i -> new ScaleMixture.Member(
                                    1.0 / expected.length, expected[i] / expected[middle], compound));
                })
                .toList());
    }
}
