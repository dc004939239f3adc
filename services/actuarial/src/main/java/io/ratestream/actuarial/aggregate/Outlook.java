package io.ratestream.actuarial.aggregate;

import io.ratestream.actuarial.borrowing.PartFit;
import io.ratestream.actuarial.frequency.Counts;
import io.ratestream.actuarial.model.Family;
import io.ratestream.actuarial.severity.LargeClaims;
import io.ratestream.actuarial.table.AnnualLoss;
import io.ratestream.actuarial.table.Coefficient;
import io.ratestream.actuarial.table.Estimate;
import io.ratestream.actuarial.table.Rates;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The percentiles of next year's total that a table carries: a {@link Forecast} cut down to a fraction of a millisecond.
 *
 * <p>One transform is done, at the centre of the posterior. The uncertainty of the frequency goes into the count, as a
 * negative binomial, and that of the severity scales the result, as a lognormal. Both are read from the intervals of the
 * average rates. Nothing is simulated, so the figures move smoothly from one version of a table to the next.
 */
public final class Outlook {

    private static final int GRID = 1024;
    private static final double NEGLIGIBLE_TAIL = 1e-3;
    private static final int GROUPS = 2;

    /** The severity's scale is taken at this many standard scores on either side of zero, and this far apart. */
    private static final int NODES = 10;

    private static final double NODE_STEP = 0.35;
    private static final double INTERVAL_SCORES = 2 * 1.959964;

    private Outlook() {}

    /**
     * Next year's total for a portfolio, or null without a severity model.
     *
     * @param rates the portfolio's average rates
     */
    public static @Nullable AnnualLoss of(Portfolio portfolio, double years, Rates rates, @Nullable LargeClaims large) {
        PartFit severity = portfolio.severity();
        if (severity == null) {
            return null;
        }
        Scenario scenario = portfolio.scenario(
                centre(portfolio.frequency()),
                portfolio.costs(GROUPS),
                centre(severity),
                large == null ? null : large.typical());
        double claims = years * rates.frequency().mean();
        double overdispersion = (scenario.variance() - scenario.claims()) / Math.pow(scenario.claims(), 2);
        double uncertainty = Math.expm1(Math.pow(logSd(rates.frequency()), 2));
        Counts count =
                Counts.withMoments(claims, claims + claims * claims * ((1 + overdispersion) * (1 + uncertainty) - 1));
        ClaimMix claim = scenario.claim();
        Total total = Fourier.compound(count, claim, GRID, NEGLIGIBLE_TAIL);
        Estimate cost = rates.severity();
        if (cost != null) {
            total = scaled(total, cost.mean() / claim.mean(), logSd(cost));
        }
        return new AnnualLoss(
                years,
                claims,
                cost == null ? null : claims * cost.mean(),
                total.quantile(0.5),
                total.quantile(0.75),
                total.quantile(0.9),
                total.quantile(0.95),
                total.quantile(0.99),
                total.quantile(0.995));
    }

    /** A draw at the middle of the posterior. Extras are fitted as logarithms, and their own means can be far out. */
    private static double[] centre(PartFit fit) {
        Family family = fit.regression().family();
        List<Coefficient> coefficients = fit.posterior().coefficients();
        return IntStream.range(0, coefficients.size())
                .mapToDouble(i -> i >= family.design().size() && i < family.dimension()
                        ? (Math.log(coefficients.get(i).lower())
                                        + Math.log(coefficients.get(i).upper()))
                                / 2
                        : coefficients.get(i).mean())
                .toArray();
    }

    private static double logSd(Estimate estimate) {
        return Math.log(estimate.upper() / estimate.lower()) / INTERVAL_SCORES;
    }

    private static Total scaled(Total total, double mean, double logSd) {
        double weights = IntStream.rangeClosed(-NODES, NODES)
                .mapToDouble(Outlook::nodeWeight)
                .sum();
        List<ScaleMixture.Member> members = new ArrayList<>();
        for (int node = -NODES; node <= NODES; node++) {
            double scale = mean * Math.exp(logSd * (node * NODE_STEP - logSd / 2));
            members.add(new ScaleMixture.Member(nodeWeight(node) / weights, scale, total));
        }
        return new ScaleMixture(members);
    }

    private static double nodeWeight(int node) {
        return Math.exp(-Math.pow(node * NODE_STEP, 2) / 2);
    }
}
