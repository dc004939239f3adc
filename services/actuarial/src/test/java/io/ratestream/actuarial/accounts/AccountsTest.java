package io.ratestream.actuarial.accounts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.ClaimStatus;
import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.ledger.Ledger;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.actuarial.rating.Book;
import io.ratestream.actuarial.statistics.Statistics;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;

class AccountsTest {
    private static final LocalDate AS_OF = LocalDate.of(2024, 12, 31);

    /** A book's accounts and their results. */
    private record Rated(Scheme scheme, SortedMap<String, Scheme.Result> results) {
        static Rated of(String accounts, String more, List<Event> events) {
            Plan plan = PlanReader.read(
                    "name: p\ncurrency: EUR\nfrequency: {family: poisson, factors: []}\nseverity: {family: gamma, factors: []}\naccounts: "
                            + accounts + "\n" + more,
                    "plan.yaml");
            Ledger ledger = new Ledger(plan);
            events.forEach(ledger::add);
            AccountBook book = new AccountBook(null);
            ledger.forEachAccountShare(book);
            Coverage coverage = plan.coverages().get(0);
            Map<String, Statistics> statistics = ledger.statistics(Plan.ALL);
            AccountTariff tariff = new AccountTariff(
                    plan, coverage, statistics, AS_OF, Book.of(plan, coverage, statistics, AS_OF, null));
            Scheme scheme = book.scheme(plan.accounts(), Plan.ALL, tariff);
            SortedMap<String, Scheme.Result> results = new TreeMap<>();
            book.records(Plan.ALL).forEach((id, record) -> results.put(id, scheme.rate(tariff.history(record))));
            return new Rated(scheme, results);
        }

        double average() {
            return results.values().stream()
                            .mapToDouble(result -> result.expected() * result.modifier())
                            .sum()
                    / results.values().stream()
                            .mapToDouble(Scheme.Result::expected)
                            .sum();
        }
    }

    @Test
    void aStatedVarianceAndFadingGiveTheTextbookModifier() {
        List<Event> events = List.of(
                year("A", 2023),
                year("A", 2024),
                year("B", 2023),
                year("B", 2024),
                claim("1", "A", 2023, 900),
                claim("2", "A", 2024, 1_100),
                claim("3", "A", 2024, 1_000));
        Scheme.Result a =
                Rated.of("{variance: 0.5, fading: 0.8}", "", events).results().get("A");
        double weighted = a.expected() / 2 * 1.8;
        assertThat(a.actual()).isEqualTo(3);
        assertThat(a.frequencyModifier()).isCloseTo((2 + 2.8) / (2 + weighted), within(1e-12));
        assertThat(a.credibility()).isCloseTo(weighted / (2 + weighted), within(1e-12));
        // The 2.5% and 97.5% points of Gamma(4.8, 4.8), from the series of the incomplete gamma function.
        assertThat(a.lower() / a.modifier()).isCloseTo(0.31516, within(1e-3));
        assertThat(a.upper() / a.modifier()).isCloseTo(2.07313, within(1e-3));
    }

    @Test
    void hiddenDifferencesAreLearnedAndModifiersAverageOneWithinTheirLimits() {
        Rated rated = Rated.of("{floor: 0.8, ceiling: 1.5}", "", book(1, 0.5, 0.4));
        assertThat(rated.scheme().credibility().variance()).isCloseTo(0.5, within(0.1));
        assertThat(rated.scheme().credibility().fading()).isGreaterThan(0.85);
        assertThat(rated.scheme().credibility().sizeVariance()).isBetween(0.08, 0.2);
        assertThat(rated.results().values().stream()
                        .mapToDouble(Scheme.Result::modifier)
                        .summaryStatistics())
                .satisfies(
                        all -> assertThat(List.of(all.getMin(), all.getMax())).containsExactly(0.8, 1.5));
        assertThat(rated.average()).isCloseTo(1, within(1e-3));
    }

    @Test
    void likeAccountsStayWithinTwoPercentOfTheTariff() {
        for (int seed = 0; seed < 3; seed++) {
            assertThat(Rated.of("{}", "", book(seed, 0, 0)).results().values())
                    .allMatch(result -> Math.abs(result.modifier() - 1) < 0.02)
                    .allMatch(result -> result.upper() - result.lower() < 0.8);
        }
    }

    @Test
    void aBookTooThinToShowDifferencesMovesNoPriceYetItsIntervalsCoverTheTruth() {
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(4L);
        var proneness = AhrensDieterMarsagliaTsangGammaSampler.of(random, 1 / 0.3, 0.3);
        List<Event> events = new ArrayList<>();
        Map<String, Double> truth = new TreeMap<>();
        for (int number = 0; number < 500; number++) {
            String account = "A" + number + "-";
            truth.put(account, proneness.sample());
            events.add(year(account, 2024));
            for (int left = PoissonSampler.of(random, 0.1 * truth.get(account)).sample(); left > 0; left--) {
                events.add(claim("C" + events.size(), account, 2024, 1_000));
            }
        }
        SortedMap<String, Scheme.Result> results = Rated.of("{}", "", events).results();
        assertThat(results.values()).allMatch(result -> result.credibility() < 0.002);
        assertThat(truth.entrySet().stream()
                        .filter(own -> results.get(own.getKey()).lower() < own.getValue()
                                && own.getValue() < results.get(own.getKey()).upper()))
                .hasSizeGreaterThan(425);
    }

    @Test
    void aVoidedClaimAndAMoveBetweenAccountsLeaveNoTrace() {
        List<Event> events = List.of(year("A", 2024), year("B", 2024), claim("1", "A", 2024, 900));
        List<Event> disturbed = new ArrayList<>(events);
        disturbed.add(claim("2", "B", 2024, 5_000));
        disturbed.add(new ClaimEvent(
                "2", 1, "B2024", null, null, null, null, null, ClaimStatus.VOID, List.of(), null, null, 1));
        disturbed.add(
                0,
                new ExposureEvent("A2024", "", -1, false, "all", Map.of(), List.of(), null, null, 1.0, "2024")
                        .withAccount("B"));
        assertThat(Rated.of("{variance: 1}", "", disturbed).results())
                .isEqualTo(Rated.of("{variance: 1}", "", events).results());
    }

    @Test
    void recentCoverIsExpectedToShowOnlyTheClaimsReportedByNow() {
        List<Event> events = List.of(year("old", 2020), year("new", 2024), claim("1", "old", 2020, 900));
        SortedMap<String, Scheme.Result> results = Rated.of("{}", "experience: {lateReports: {mean: 1 year}}\n", events)
                .results();
        // An exponential delay, averaged over a year, has reported 1/e of the claims. Of 2020's it has reported 98.8%.
        assertThat(results.get("new").expected() / results.get("old").expected())
                .isCloseTo(0.372, within(0.01));
    }

    /** Four years of 1,500 accounts, at half a claim a year. */
    private static List<Event> book(long seed, double variance, double severitySd) {
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(seed);
        var normal = ZigguratSampler.NormalizedGaussian.of(random);
        List<Event> events = new ArrayList<>();
        for (int account = 0; account < 1_500; account++) {
            double proneness = variance == 0
                    ? 1
                    : AhrensDieterMarsagliaTsangGammaSampler.of(random, 1 / variance, variance)
                            .sample();
            double cost = 1_000 * Math.exp(severitySd * normal.sample());
            for (int year = 2021; year <= 2024; year++) {
                events.add(year("A" + account + "-", year));
                for (int left = PoissonSampler.of(random, proneness / 2).sample(); left > 0; left--) {
                    events.add(claim(
                            "C" + events.size(), "A" + account + "-", year, cost * Math.exp(0.7 * normal.sample())));
                }
            }
        }
        return events;
    }

    /** Each renewal is a policy of its own. */
    private static ExposureEvent year(String account, int year) {
        return new ExposureEvent(
                        account + year,
                        "",
                        0,
                        false,
                        "all",
                        Map.of(),
                        List.of(),
                        null,
                        null,
                        1.0,
                        Integer.toString(year))
                .withAccount(account);
    }

    private static ClaimEvent claim(String id, String account, int year, double euros) {
        return new ClaimEvent(
                id,
                0,
                account + year,
                null,
                null,
                null,
                null,
                null,
                ClaimStatus.CLOSED,
                List.of(),
                Math.round(100 * euros),
                null,
                1);
    }
}
