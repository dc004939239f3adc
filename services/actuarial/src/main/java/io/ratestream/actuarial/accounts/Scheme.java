package io.ratestream.actuarial.accounts;

import io.ratestream.actuarial.plan.AccountsSpec;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.statistics.distribution.GammaDistribution;

/**
 * All that turns an account's history into its modifier.
 *
 * @param balance multiplies every modifier before the floor and ceiling, so that they average 1
 * @param plausibleVariance takes the place of the credibility's in intervals: see {@link Survey#plausibleVariance}
 */
public record Scheme(AccountsSpec spec, Credibility credibility, double balance, double plausibleVariance) {
    /** Intervals are of a gamma distribution, tabulated at this spacing in the logarithm of its shape. */
    private static final double SHAPE_SPACING = 0.002;

    private static final double LEAST_UNCERTAINTY = 1e-6;
    private static final Map<Long, double[]> INTERVALS = new ConcurrentHashMap<>();

    /**
     * One account's result.
     *
     * @param actual its claims, without fading
     * @param expected the claims that the tariff expected to have been reported, without fading
     * @param credibility the share of the frequency modifier that its own record decides
     * @param modifier the product of the two modifiers and the balance, between the floor and the ceiling
     * @param lower with {@code upper}, the 95% interval of the account's true ratio to the tariff, to which no floor or ceiling applies
     */
    public record Result(
            double actual,
            double expected,
            double credibility,
            double frequencyModifier,
            double severityModifier,
            double modifier,
            double lower,
            double upper) {}

    public Result rate(History history) {
        double frequency = credibility.frequencyModifier(history);
        double severity = credibility.severityModifier(history);
        double balanced = balance * frequency * severity;
        Credibility plausible = credibility.withVariance(plausibleVariance);
        double centre = balance * plausible.frequencyModifier(history) * severity;
        double uncertainty = Math.max(LEAST_UNCERTAINTY, plausible.uncertainty(history));
        double[] interval =
                INTERVALS.computeIfAbsent(Math.round(-Math.log(uncertainty) / SHAPE_SPACING), Scheme::interval);
        return new Result(
                history.total(History.Year::claims),
                history.total(History.Year::expected),
                credibility.ofFrequency(history),
                frequency,
                severity,
                spec.limit(balanced),
                Math.min(balanced, centre * interval[0]),
                Math.max(balanced, centre * interval[1]));
    }

    private static double[] interval(long place) {
        double shape = Math.exp((double) place * SHAPE_SPACING);
        GammaDistribution ratio = GammaDistribution.of(shape, 1 / shape);
        return new double[] {ratio.inverseCumulativeProbability(0.025), ratio.inverseCumulativeProbability(0.975)};
    }
}
