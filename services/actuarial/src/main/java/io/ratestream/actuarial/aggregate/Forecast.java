package io.ratestream.actuarial.aggregate;

import io.ratestream.actuarial.borrowing.PartFit;
import io.ratestream.actuarial.inference.Seeds;
import io.ratestream.actuarial.model.Unfittable;
import io.ratestream.actuarial.severity.LargeClaims;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * The posterior predictive distribution of a coming period, for one territory or several.
 *
 * <p>Each draw of the parameters holds for a whole period, so their uncertainty does not average away. Territories share
 * the draw of the large-loss load and the {@linkplain SharedError error of their donors}.
 *
 * @param losses null unless every territory has a severity model
 */
public record Forecast(ClaimCount claims, @Nullable Losses losses) {

    private static final long SEED = 0x616767726567L;

    /** Draws times territories, which bounds the time and memory of a large book. */
    private static final int WORK = 40_000;

    private static final int FEWEST_DRAWS = 400;
    private static final int MOST_DRAWS = 8000;
    private static final int MOST_GROUPS = 12;
    private static final int GROUPS_IN_ALL = 120;

    /** More claims than any book has, which only a posterior without information can predict. */
    private static final double MOST_CLAIMS = 1e9;

    /**
     * Forecasts the sum of some portfolios under one coverage.
     *
     * @param large the book's large claims; null without a cap
     * @throws Unfittable if the posterior is too vague to give a distribution
     */
    public static Forecast of(List<Portfolio> portfolios, @Nullable LargeClaims large) {
        UniformRandomProvider random = Seeds.generator(SEED);
        int draws = Math.max(FEWEST_DRAWS, Math.min(MOST_DRAWS, WORK / portfolios.size()));
        int groups = Math.max(1, Math.min(MOST_GROUPS, GROUPS_IN_ALL / portfolios.size()));
        boolean priced = portfolios.stream().allMatch(portfolio -> portfolio.severity() != null);
        List<LargeClaims.Excess> tails = large == null
                ? List.of()
                : Stream.generate(() -> large.draw(random)).limit(draws).toList();

        SharedError inCounts = new SharedError(draws, random);
        SharedError inAmounts = new SharedError(draws, random);
        boolean lacksMean = false;
        List<List<Scenario>> byPortfolio = new ArrayList<>();
        for (Portfolio portfolio : portfolios) {
            Costs costs = priced ? portfolio.costs(groups) : null;
            PartFit severity = portfolio.severity();
            List<double[]> counts = inCounts.draws(
                    portfolio.frequency(),
                    portfolio.level(portfolio.frequency()),
                    portfolio.drift(portfolio.frequency()));
            List<double[]> amounts = severity == null
                    ? counts
                    : inAmounts.draws(severity, portfolio.level(severity), portfolio.drift(severity));
            lacksMean |= costs != null && costs.lacksMean();
            byPortfolio.add(IntStream.range(0, draws)
                    .parallel()
                    .mapToObj(i -> portfolio.scenario(
                            counts.get(i), costs, amounts.get(i), tails.isEmpty() ? null : tails.get(i)))
                    .toList());
        }
        List<Scenario> scenarios = IntStream.range(0, draws)
                .mapToObj(i ->
                        Scenario.sum(byPortfolio.stream().map(own -> own.get(i)).toList()))
                .toList();
        if (!scenarios.stream().allMatch(scenario -> scenario.claims() > 0 && scenario.claims() < MOST_CLAIMS)) {
            throw new Unfittable("some posterior draws expect more than a billion claims, or none at all;"
                    + " check the exposure, or use a donor or prior: weak");
        }
        ClaimCount claims =
                new ClaimCount(scenarios.stream().map(Scenario::count).toList());
        return new Forecast(claims, priced ? new Losses(scenarios, lacksMean, random) : null);
    }
}
