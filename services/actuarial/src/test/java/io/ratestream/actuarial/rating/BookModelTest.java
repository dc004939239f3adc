package io.ratestream.actuarial.rating;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ratestream.actuarial.inference.Seeds;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PriorKind;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The defaults: every territory lends, and the prior is learned from the book. */
class BookModelTest {
    private static final String COUNTS = "frequency: {family: poisson}\n";

    @ParameterizedTest
    @ValueSource(strings = {"A, B, C, Rare", "Rare, A, B, C"})
    void aLevelWithOnePolicyCostsWhatTheBookDoes(String levels) {
        CellBook book = new CellBook(
                        "factors: {Make: {levels: [" + levels + "]}}\n" + COUNTS + "severity: {factors: [Make]}")
                .add("all", "A", 26_795, 3136, 1016)
                .add("all", "B", 19_578, 2364, 991)
                .add("all", "C", 15_881, 1844, 935)
                .add("all", "Rare", 1, 0, 0);

        assertThat(book.price(book.fit("all"), "Rare")).isCloseTo(116.5, withinPercentage(2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"North", "Launch"})
    void aLevelWithoutDataCostsTheAverageHoweverFarTheOthersDiffer(String territory) {
        CellBook book = new CellBook("factors: {Make: {levels: [A, B, C, New]}}\n" + COUNTS)
                .add("North", "A", 20_000, 1000, 1)
                .add("North", "B", 5000, 1000, 1)
                .add("North", "C", 5000, 1000, 1);

        assertThat(book.price(book.fit(territory), "New")).isCloseTo(0.1, withinPercentage(4));
    }

    @Test
    void aBandWithoutDataLiesBetweenItsNeighbours() {
        CellBook book = new CellBook("factors: {Age: {bands: [20, 30, 40, 50]}}\n" + COUNTS)
                .add("all", "20", 2000, 800, 1)
                .add("all", "40", 4000, 800, 1)
                .add("all", "50", 40_000, 2000, 1);

        assertThat(book.price(book.fit("all"), "30")).isCloseTo(Math.sqrt(0.4 * 0.2), withinPercentage(4));
    }

    @Test
    void theOrderOfLevelsMovesNoPrice() {
        CellBook listed = withInteraction("A, B, C, D", "x, y");
        CellBook reversed = withInteraction("D, C, B, A", "y, x");
        Fitter first = listed.fitter();
        Fitter second = reversed.fitter();
        for (String territory : List.of("T0", "T1", "T3", "Launch")) {
            Fit one = listed.fit(first, territory);
            Fit other = reversed.fit(second, territory);
            for (String risk : List.of("A x", "B y", "C x", "D x", "D y")) {
                assertThat(reversed.price(other, risk))
                        .as(territory + " " + risk)
                        .isCloseTo(listed.price(one, risk), withinPercentage(0.5));
            }
        }
    }

    @Test
    void theClaimThatMakesATerritoryMatureIsLikeTheOneBefore() {
        double[] prices = IntStream.rangeClosed(198, 200)
                .mapToDouble(claims -> {
                    CellBook book = new CellBook(COUNTS + "severity: {}")
                            .add("Growing", "", 1000, claims, 1000)
                            .add("Large", "", 6000, 600, 1000)
                            .add("Middling", "", 1500, 180, 1200)
                            .add("Small", "", 200, 20, 900);
                    return book.price(book.fit("Small"), "");
                })
                .toArray();

        assertThat(prices[1]).isNotEqualTo(prices[0]);
        assertThat(prices[2] / prices[1]).isCloseTo(prices[1] / prices[0], within(0.001));
    }

    @Test
    void territoriesWithoutAClaimLendTheirExposure() {
        CellBook book = new CellBook(COUNTS);
        for (int t = 0; t < 200; t++) {
            book.add("T" + t, "", 5, t % 2, 1);
        }
        Fitter fitter = book.fitter();
        Fit launch = book.fit(fitter, "Launch");

        assertThat(launch.frequency().borrowing().donorCount()).isEqualTo(200);
        assertThat(book.price(launch, "")).isCloseTo(0.1, withinPercentage(0.5));
        assertThat(book.price(book.fit(fitter, "T0"), "") + book.price(book.fit(fitter, "T1"), ""))
                .isCloseTo(0.2, withinPercentage(1));
    }

    @Test
    void aThinBookWithManyLevelsLaunchesAtItsOwnRate() {
        CellBook book = new CellBook("factors: {Make: {levels: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]}}\n" + COUNTS);
        for (int make = 0; make < 12; make++) {
            book.add("North", "" + make, 20, 1 + make % 3, 1).add("South", "" + make, 20, 3 - make % 3, 1);
        }

        assertThat(CellBook.overall(book.fit("Launch")).frequency().mean()).isCloseTo(0.1, withinPercentage(0.5));
    }

    @Test
    void aMemberBorrowsWhatItWouldFromABookWithoutIt() {
        CellBook with = withInteraction("A, B, C, D", "x, y");
        Fitter others = new Fitter(
                with.fitter().models(),
                Stream.of("T0", "T1", "T2").map(with::territory).toList());

        assertThat(with.price(with.fit("T3"), "B y"))
                .isCloseTo(with.price(with.fit(others, "T3"), "B y"), withinPercentage(1));
    }

    @Test
    void aTerritoryIsToldWhenItsPlanGivesItNoDonor() {
        CellBook book = new CellBook(COUNTS + "borrowing: {donors: mature}")
                .add("A", "", 900, 90, 1)
                .add("B", "", 10, 1, 1);

        assertThat(book.fit("B").notes())
                .singleElement()
                .asString()
                .contains("It has no donor", "200 claims", "donors: all");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    ''                                  | ''            | All    | LEARNED
                    'borrowing: {matureAt: 50}'         | ''            | All    | LEARNED
                    'borrowing: {donors: mature}'       | ''            | Mature | WEAK
                    'borrowing: {power: 0.5}'           | ''            | Mature | WEAK
                    ''                                  | 'prior: flat' | Mature | FLAT
                    'borrowing: {donors: all}'          | 'prior: weak' | All    | WEAK
                    'borrowing: {donors: all, power: 1}'| ''            | All    | LEARNED
                    'borrowing: {donors: [A]}'          | 'prior: learned' | Listed | LEARNED
                    """)
    void aPlanThatChoseItsMethodKeepsTheEarlierDefaults(String rule, String prior, String donors, PriorKind expected) {
        Plan plan = Simulated.plan("frequency: {" + prior + "}\n" + rule);

        assertThat(plan.borrowing().donors().getClass().getSimpleName()).isEqualTo(donors);
        assertThat(plan.coverages().get(0).frequency().prior()).isEqualTo(expected);
    }

    @Test
    void aTerritoryWithItsOwnDonorsKeepsItsResultsInADefaultPlan() {
        String own = "factors: {Use: {levels: [x, y]}}\n" + COUNTS + "territories: {B: {donors: [A]}}\n";
        double[] prices = Stream.of(own, own + "borrowing: {donors: mature}")
                .map(plan -> new CellBook(plan)
                        .add("A", "x", 900, 90, 1)
                        .add("A", "y", 20, 5, 1)
                        .add("B", "y", 10, 1, 1))
                .mapToDouble(book -> book.price(book.fit("B"), "y"))
                .toArray();

        assertThat(prices[0]).isEqualTo(prices[1]);
    }

    /** Four territories of 1,500 to 15 claims. Make C is thin, and D has no exposure. */
    private static CellBook withInteraction(String makes, String uses) {
        CellBook book = new CellBook("factors: {Make: {levels: [" + makes + "]}, Use: {levels: [" + uses + "]}}\n"
                + "frequency: {factors: [Make, Use, 'Make:Use']}\nseverity: {factors: [Make]}");
        UniformRandomProvider random = Seeds.generator(3);
        var normal = ZigguratSampler.NormalizedGaussian.of(random);
        double[] sizes = {3000, 800, 150, 30};
        for (int t = 0; t < sizes.length; t++) {
            for (String risk : List.of("A x", "A y", "B x", "B y", "C x", "C y")) {
                double years = sizes[t] * (risk.startsWith("C") ? 0.01 : 1);
                double rate = 0.1 * (risk.startsWith("B") ? 1.5 : 1) * (risk.equals("A y") ? 0.7 : 1);
                book.add(
                        "T" + t,
                        risk,
                        years,
                        Stream.generate(() -> 1000 * Math.exp(normal.sample()))
                                .limit(PoissonSampler.of(random, years * rate).sample())
                                .toList());
            }
        }
        return book;
    }
}
