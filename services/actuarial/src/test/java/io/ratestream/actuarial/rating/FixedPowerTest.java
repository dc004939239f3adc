package io.ratestream.actuarial.rating;

import static io.ratestream.actuarial.rating.Simulated.table;
import static io.ratestream.actuarial.rating.Simulated.territory;
import static io.ratestream.actuarial.rating.Simulated.usualPlan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.table.Donor;
import io.ratestream.actuarial.table.Loan;
import io.ratestream.actuarial.table.PowerRate;
import io.ratestream.actuarial.table.RateModel;
import io.ratestream.actuarial.table.RateTable;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class FixedPowerTest {
    private static final String ALONE = "borrowing: {donors: none}";

    @Property(tries = 8, seed = "1")
    void powerZeroIsStandingAlone(@ForAll long seed, @ForAll @IntRange(min = 10, max = 600) int claims) {
        Map<String, Statistics> book = Map.of("new", territory(seed, claims, 1), "old", territory(seed + 1, 900, 1.4));

        assertSameModels(table(usualPlan("borrowing: {power: 0}"), book, "new"), table(usualPlan(ALONE), book, "new"));
    }

    /** The larger territories are mature, and so are taken out of their own donor group before they borrow. */
    @Property(tries = 8, seed = "2")
    void powerOneIsPooling(@ForAll long seed, @ForAll @IntRange(min = 1, max = 600) int claims) {
        Map<String, Statistics> book = Map.of(
                "new",
                territory(seed, claims, 1),
                "a",
                territory(seed + 1, 500, 1.4),
                "b",
                territory(seed + 2, 700, 0.8));
        Statistics pooled = Statistics.sum(List.copyOf(book.values()));

        assertSameModels(
                table(usualPlan("borrowing: {power: 1}"), book, "new"),
                table(usualPlan(ALONE), Map.of("all", pooled), "all"));
    }

    @Test
    void eachListedDonorHasItsOwnPower() {
        Statistics own = territory(1, 80, 1);
        Statistics a = territory(2, 300, 1.4);
        Map<String, Statistics> book = Map.of("new", own, "a", a, "b", territory(3, 400, 0.5));

        RateTable table = table(usualPlan("territories: {new: {donors: [a, b], power: [1, 0]}}"), book, "new");

        assertSameModels(table, table(usualPlan(ALONE), Map.of("all", own.plus(a)), "all"));
        assertThat(table.frequency().borrowing().donors())
                .extracting(Donor::territory, Donor::power)
                .containsExactlyInAnyOrder(tuple("a", 1.0), tuple("b", 0.0));
    }

    @Test
    void theRateIsTheConjugatePosteriorWithoutFactors() {
        Statistics own = new Simulated.Rows()
                .addTotal("private", 25, 80, 300, 40, 40_000)
                .statistics();
        Statistics donor = new Simulated.Rows()
                .addTotal("private", 25, 80, 5000, 400, 400_000)
                .statistics();

        RateTable table = table(
                Simulated.plan("frequency: {family: poisson, factors: [], prior: flat}\nborrowing: {power: 0.25}"),
                Map.of("new", own, "old", donor),
                "new");

        // Gamma(40 + 100, 300 + 1250), whose limits by R's qgamma are 0.075981 and 0.105886.
        assertThat(table.overall().frequency().mean()).isCloseTo(140.0 / 1550, within(5e-5));
        assertThat(table.overall().frequency().lower()).isCloseTo(0.075981, within(4e-4));
        assertThat(table.overall().frequency().upper()).isCloseTo(0.105886, within(4e-4));
        Loan loan = table.frequency().borrowing().level();
        assertThat(loan.worthClaims()).isCloseTo(100, within(1e-9));
        assertThat(loan.worthYears()).isCloseTo(1250, within(1e-9));
        assertThat(loan.credibility()).isCloseTo(300.0 / 1550, within(1e-9));
        for (PowerRate at : table.frequency().borrowing().sensitivity()) {
            // At the mode, the claims not explained balance the pull of the weak prior, N(-2, 25).
            double unexplained = 40 + 400 * at.power() - (300 + 5000 * at.power()) * at.rate();
            assertThat(unexplained).isCloseTo((Math.log(at.rate()) + 2) / 25, within(1e-8));
        }
    }

    @Test
    void aCeilingScalesEveryPowerDown() {
        Map<String, Statistics> book = Map.of("new", territory(1, 60, 1), "old", territory(2, 900, 1.4));

        RateTable capped = table(usualPlan("borrowing: {power: 0.5, maxClaims: 100}"), book, "new");

        Loan loan = capped.frequency().borrowing().level();
        assertThat(loan.worthClaims()).isCloseTo(100, within(1e-9));
        assertSameModels(capped, table(usualPlan("borrowing: {power: " + loan.power() + "}"), book, "new"));
    }

    @Test
    void aCeilingAboveThePriorsWorthChangesNothing() {
        Map<String, Statistics> book = Map.of("new", territory(1, 60, 1), "old", territory(2, 900, 1.4));

        assertSameModels(
                table(usualPlan("borrowing: {power: 0.5, maxClaims: 5000}"), book, "new"),
                table(usualPlan("borrowing: {power: 0.5}"), book, "new"));
    }

    private static void assertSameModels(RateTable actual, RateTable expected) {
        assertSame(actual.frequency(), expected.frequency());
        assertSame(actual.severity(), expected.severity());
    }

    private static void assertSame(RateModel actual, RateModel expected) {
        assertThat(List.of(actual.coefficients(), actual.posterior()))
                .usingRecursiveComparison()
                .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-6, Double.class)
                .isEqualTo(List.of(expected.coefficients(), expected.posterior()));
    }
}
