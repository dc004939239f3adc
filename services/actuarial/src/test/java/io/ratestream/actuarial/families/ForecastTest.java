package io.ratestream.actuarial.families;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ratestream.actuarial.aggregate.Forecast;
import io.ratestream.actuarial.aggregate.Horizon;
import io.ratestream.actuarial.aggregate.Losses;
import io.ratestream.actuarial.plan.Inference;
import io.ratestream.actuarial.rating.Book;
import io.ratestream.actuarial.table.AnnualLoss;
import io.ratestream.actuarial.table.LargeLossLoad;
import io.ratestream.actuarial.table.RateTable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForecastTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GAMMA     | 400 | family: gamma, factors: [Use]
            LOGNORMAL | 300 | family: lognormal, factors: [Use], cap: 5000
            LOGNORMAL | 300 | family: gamma, cap: 4000, limit: 50000, tail: pareto
            PARETO    | 300 | family: pareto, factors: [Use], limit: 100000
            PARETO    | 20  | family: pareto
            """)
    void aTablesPercentilesAgreeWithTheFullForecast(Known known, int claims, String severity) {
        Books books = new Books("frequency: {factors: []}\nseverity: {" + severity + "}")
                .with("t", known.simulate(claims, 1));
        AnnualLoss brief = Objects.requireNonNull(books.table("t").annualLoss());
        Losses full = Objects.requireNonNull(forecast(books, claims, "t").losses());
        assertThat(brief.p50()).isCloseTo(full.quantile(0.5), withinPercentage(2));
        assertThat(brief.p90()).isCloseTo(full.quantile(0.9), withinPercentage(2));
        assertThat(brief.p995()).isCloseTo(full.quantile(0.995), withinPercentage(4));
        if (brief.mean() != null) {
            assertThat(brief.mean()).isCloseTo(full.mean(), withinPercentage(1));
        }
    }

    /** A rate from n claims has a variance of 1/n on the log scale, however many territories borrow it. */
    @Test
    void territoriesThatShareADonorDoNotAverageItsErrorAway() {
        Books books = new Books("frequency: {factors: []}\nborrowing: {donors: [d], power: 1}")
                .with("d", Known.GAMMA.simulate(100, 1));
        double variance = 4000 + 4000 * 4000 / 100.0;
        assertThat(forecast(books, 1000, "a", "b", "c", "e").claims().sd())
                .isCloseTo(Math.sqrt(variance), withinPercentage(4));
    }

    @Test
    void territoriesThatStandAloneAreIndependent() {
        Books books = new Books("frequency: {factors: []}\nborrowing: {donors: none}")
                .with("a", Known.GAMMA.simulate(100, 1))
                .with("b", Known.GAMMA.simulate(100, 1));
        assertThat(forecast(books, 1000, "a", "b").claims().sd())
                .isCloseTo(Math.sqrt(2 * (1000 + 1000 * 1000 / 100.0)), withinPercentage(4));
    }

    @Test
    void aParetoTailRecoversItsShapeAndPricesCoverAboveTheLargestClaim() {
        List<Policy> policies = IntStream.range(0, 1000)
                .mapToObj(i -> new Policy(false, 0, 1, List.of(1000 * Math.pow((i + 0.5) / 1000, -1 / 1.5))))
                .toList();
        Books books = new Books("frequency: {factors: []}\nseverity: {cap: 5000, limit: 1000000, tail: pareto}")
                .with("t", policies);
        LargeLossLoad load = Objects.requireNonNull(books.table("t").largeLosses());
        assertThat(load.factor()).isCloseTo(limitedMean(1e6) / limitedMean(5000), withinPercentage(2));
        Losses.LayerCost layer =
                Objects.requireNonNull(forecast(books, 1000, "t").losses()).layer(200_000, 800_000);
        double atTheTrueShape = 1000 * (limitedMean(1e6) - limitedMean(200_000));
        assertThat(layer.cost()).isBetween(atTheTrueShape, 1.5 * atTheTrueShape);
    }

    /** Of a Pareto with shape 1.5 above 1,000. */
    private static double limitedMean(double limit) {
        return 3000 - 2000 * Math.sqrt(1000 / limit);
    }

    private static Forecast forecast(Books books, double yearsEach, String... territories) {
        Book book = books.book();
        return Forecast.of(
                Stream.of(territories)
                        .map(name -> book.fit(name, books.statistics(name), Inference.AUTO)
                                .portfolio(books.plan().coverages().get(0), new Horizon(12, yearsEach)))
                        .toList(),
                book.largeClaims());
    }

    /** With a tenth of the claims above the cap, treating capped amounts as whole ones would be far out. */
    @ParameterizedTest
    @CsvSource({"cap: 6000", "cap: 26000", "limit: 6000"})
    void aCappedLognormalQuotesTheInsuredMean(String ceiling) {
        LogNormalDistribution truth = LogNormalDistribution.of(Math.log(1000), 1.4);
        double[] amounts = IntStream.range(0, 4000)
                .mapToDouble(i -> truth.inverseCumulativeProbability((i + 0.5) / 4000))
                .toArray();
        double limit = ceiling.startsWith("limit") ? 6000 : Double.POSITIVE_INFINITY;
        RateTable table = new Books("frequency: {factors: []}\nseverity: {family: lognormal, " + ceiling + "}")
                .with(
                        "t",
                        Arrays.stream(amounts)
                                .mapToObj(amount -> new Policy(false, 0, 1, List.of(amount)))
                                .toList())
                .table("t");

        assertThat(table.overall().severity().mean())
                .isCloseTo(
                        Arrays.stream(amounts)
                                .map(amount -> Math.min(amount, limit))
                                .average()
                                .orElseThrow(),
                        withinPercentage(0.5));
        assertThat(table.severity().coefficients().get(1).mean()).isCloseTo(1.4, withinPercentage(0.5));
    }
}
