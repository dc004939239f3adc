package io.ratestream.actuarial.experience;

import static io.ratestream.actuarial.event.ClaimStatus.CLOSED;
import static io.ratestream.actuarial.event.ClaimStatus.OPEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratestream.actuarial.event.Period;
import io.ratestream.actuarial.table.PatternSource;
import io.ratestream.actuarial.table.WalkStep;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

class ValuationTest {
    private static final Offset<Double> EXACTLY = within(1e-9);
    private static final double YEAR = 365.25;
    private static final String END = "2023-12-31";

    private static SmallBook oneYear(String experience) {
        return new SmallBook(experience).policy("p", "2023-01-01", "2024-01-01");
    }

    private static Experience.CellCount cell(Appraisal appraisal) {
        assertThat(appraisal.experience().cells()).hasSize(1);
        return appraisal.experience().cells().get(0);
    }

    private static List<Double> amounts(Appraisal appraisal) {
        return appraisal.experience().losses().stream()
                .map(Experience.Loss::amount)
                .toList();
    }

    @Test
    void withoutAPatternExperienceIsFittedAsReported() {
        Appraisal appraisal =
                oneYear("").closed("p", "2023-03-01", "2023-04-01", 700).appraise(END);
        assertThat(cell(appraisal).exposure()).isEqualTo(365 / YEAR);
        assertThat(cell(appraisal).claims()).isEqualTo(1);
        assertThat(amounts(appraisal)).containsExactly(700.0);
        assertThat(appraisal.outstanding().years()).isZero();
    }

    @Test
    void exposureIsScaledByTheShareReported() {
        // 1/10 is reported on the day, 2/10 by the next and so on: the last nine days lack 4.5 days between them.
        Appraisal appraisal = oneYear("lateReports: {shares: {9 days: 100%}}").appraise(END);
        assertThat(cell(appraisal).exposure() * YEAR).isCloseTo(365 - 4.5, EXACTLY);
        assertThat(appraisal.outstanding().years() * YEAR).isCloseTo(4.5, EXACTLY);
        assertThat(appraisal.experience().totals().exposure()).isEqualTo(365 / YEAR);
    }

    @Test
    void aSteadyBookLacksItsMeanDelay() {
        Appraisal appraisal = new SmallBook("lateReports: {mean: 60 days}")
                .policy("p", "2010-01-01", "2030-01-01")
                .appraise(END);
        assertThat(appraisal.outstanding().years() * YEAR).isCloseTo(60, within(1e-6));
    }

    @Test
    void theShareReportedGrowsAsTheDateMovesWithoutEvents() {
        SmallBook book = oneYear("lateReports: {mean: 60 days}");
        assertThat(cell(book.appraise("2024-03-31")).exposure())
                .isGreaterThan(cell(book.appraise(END)).exposure())
                .isLessThan(365 / YEAR);
    }

    @Test
    void aClaimSoonerThanItsPatternAllowsStillHasExposure() {
        Appraisal appraisal = oneYear("lateReports: {shares: {30 days: 0, 60 days: 1}}")
                .closed("p", "2023-01-02", "2023-01-03", 100)
                .appraise("2023-01-10");
        assertThat(cell(appraisal).claims()).isEqualTo(1);
        assertThat(cell(appraisal).exposure()).isPositive();
    }

    @Test
    void exposureGivenByPeriodIsSpreadOverItsDays() {
        Appraisal appraisal = new SmallBook("lateReports: {shares: {9 days: 1}}")
                .earned("p", 92, "2023-Q4")
                .earned("q", 10, null)
                .appraise(END);
        assertThat(cell(appraisal).exposure()).isCloseTo(92 - 4.5 + 10, EXACTLY);
    }

    @Test
    void onlyOpenClaimsDevelopAndTheirAgeRunsFromTheReport() {
        Appraisal appraisal = oneYear("development: {factors: {0 days: 2, 100 days: 1}}")
                .claim("a", 0, "p", "2023-02-01", "2023-12-06", null, OPEN, 1000)
                .claim("b", 0, "p", "2023-03-01", "2023-12-06", null, CLOSED, 1000)
                .appraise(END);
        assertThat(amounts(appraisal)).containsExactly(1750.0, 1000.0);
        assertThat(appraisal.experience().totals().losses()).isEqualTo(2000);
    }

    @Test
    void aClaimReportedYearsLateOrRevisedAfterClosingIsApplied() {
        SmallBook book = oneYear("")
                .claim("late", 0, "p", "2023-02-01", "2031-06-01", "2031-06-01", CLOSED, 300)
                .claim("shut", 0, "p", "2023-03-01", "2023-03-02", "2023-04-01", CLOSED, 1000)
                .claim("shut", 1, "p", "2023-03-01", "2023-03-02", "2030-01-01", CLOSED, 4000);
        assertThat(book.appraise("2031-05-31").experience().totals().futureClaims())
                .isEqualTo(1);
        assertThat(amounts(book.appraise("2031-06-01"))).containsExactly(300.0, 4000.0);
    }

    @Test
    void trendBringsAmountsUpAndExposureDown() {
        Appraisal appraisal = new SmallBook("trend: {severity: 10%, frequency: 0.05, to: 2024-01-01}")
                .policy("p", "2020-01-01", "2020-01-02")
                .closed("p", "2020-01-01", null, 1000)
                .appraise(END);
        assertThat(amounts(appraisal).get(0)).isCloseTo(1464.1, EXACTLY);
        assertThat(cell(appraisal).exposure() * YEAR).isCloseTo(1 / Math.pow(1.05, 4), EXACTLY);
    }

    @Test
    void aSteepTrendKeepsItsPrecision() {
        Appraisal appraisal = new SmallBook("trend: {severity: 200%}")
                .policy("p", "2020-01-01", "2020-01-02")
                .closed("p", "2020-01-01", null, 1000)
                .appraise("2024-01-01");
        assertThat(amounts(appraisal).get(0)).isCloseTo(81_000, within(1e-6));
    }

    @Test
    void anIndexIsFollowedAndThenCarriedOnAtItsLastYearsRate() {
        String index = "{2016-01-01: 50, 2020-01-01: 100, 2024-01-01: 146.41}";
        SmallBook book = new SmallBook("trend: {severity: {index: " + index + "}, to: 4 years}")
                .policy("p", "2016-01-01", "2017-01-01")
                .closed("p", "2016-01-01", null, 1000);
        assertThat(book.valuation("2024-01-01").ratingDate()).isEqualTo("2028-01-01");
        assertThat(amounts(book.appraise("2024-01-01")).get(0)).isCloseTo(2000 * Math.pow(1.1, 8), within(1e-6));
    }

    @Test
    void aHalfLifeDiscountsClaimsAndExposureAlike() {
        Appraisal appraisal = new SmallBook("halfLife: 2 years")
                .policy("p", "2020-01-01", "2020-01-02")
                .closed("p", "2020-01-01", null, 1000)
                .appraise("2024-01-01");
        assertThat(cell(appraisal).claims()).isCloseTo(0.25, EXACTLY);
        assertThat(cell(appraisal).exposure() * YEAR).isCloseTo(0.25, EXACTLY);
        assertThat(appraisal.experience().losses().get(0).weight()).isCloseTo(0.25, EXACTLY);
    }

    @Test
    void claimsOnUndatedExposureAreNotForgottenWithoutIt() {
        Appraisal appraisal = new SmallBook("halfLife: 1 year")
                .earned("p", 10, null)
                .closed("p", "2010-01-01", null, 1000)
                .appraise(END);
        assertThat(cell(appraisal).claims() / cell(appraisal).exposure()).isEqualTo(0.1);
    }

    @Test
    void excludedDaysLoseTheirExposureTooButTaggedClaimsDoNot() {
        Appraisal appraisal = oneYear(
                        "exclude: {dates: [{from: 2023-06-01, through: 2023-06-10}, 2023-07-04], tags: [hail]}")
                .closed("p", "2023-06-10", null, 100)
                .closed("p", "2023-06-11", null, 200)
                .closed("p", "2023-09-01", null, 400, "hail", "roof")
                .appraise(END);
        assertThat(cell(appraisal).exposure() * YEAR).isCloseTo(354, EXACTLY);
        assertThat(amounts(appraisal)).containsExactly(200.0);
        assertThat(appraisal.excludedClaims()).isEqualTo(2);
        assertThat(appraisal.excludedLosses()).isEqualTo(500);
        assertThat(appraisal.experience().totals().claims()).isEqualTo(3);
    }

    @Test
    void segmentsAreAdjustedLikeCells() {
        Appraisal appraisal = new SmallBook(
                        "negative-binomial", "lateReports: {shares: {9 days: 1}}, exclude: {tags: hail}")
                .policy("p", "2023-01-01", "2024-01-01")
                .closed("p", "2023-02-01", "2023-02-02", 100)
                .closed("p", "2023-03-01", "2023-03-02", 100, "hail")
                .closed("p", "2023-12-30", "2024-01-05", 100)
                .appraise(END);
        assertThat(appraisal.experience().segments()).singleElement().satisfies(group -> {
            assertThat(group.claims()).isEqualTo(1);
            assertThat(group.exposure()).isCloseTo(cell(appraisal).exposure(), EXACTLY);
        });
    }

    private static final String EVERYTHING = """
            lateReports: {mean: 45 days}, development: {factors: {0d: 1.5, 2y: 1}}, halfLife: 3 years,
              trend: {frequency: -2%, severity: 6%}, exclude: {dates: {from: 2022-02-01, through: 2022-03-15}}""";

    @Property(seed = "11", tries = 25)
    void theWalkEndsOnWhatIsFittedAndThePeriodsAddUpToIt(
            @ForAll @Size(min = 1, max = 12) List<@IntRange(max = 1000) Integer> starts) {
        SmallBook book = new SmallBook(EVERYTHING).earned("old", 3, "2022").closed("old", null, null, 9000);
        for (int i = 0; i < starts.size(); i++) {
            LocalDate start = LocalDate.of(2021, 1, 1).plusDays(starts.get(i));
            String loss = start.plusDays(20).toString();
            book.policy("p" + i, start.toString(), start.plusYears(1).toString())
                    .claim("o" + i, 0, "p" + i, loss, loss, loss, OPEN, 1000L + 5L * starts.get(i));
        }
        Appraisal appraisal = book.appraise(END);
        Experience.CellCount fitted = cell(appraisal);
        double capped = appraisal.experience().losses().stream()
                .mapToDouble(loss -> loss.weight() * Math.min(5000, loss.amount()))
                .sum();
        assertThat(appraisal.walk())
                .extracting(WalkStep::step)
                .containsExactly(
                        "reported", "exclusions", "late reports", "development", "trend", "forgetting", "capping");
        assertThat(appraisal.walk().get(6).purePremium()).isCloseTo(capped / fitted.exposure(), within(1e-6));
        assertThat(appraisal.experience()).isEqualTo(book.valuation(END).value(book.own()));

        ByPeriod byQuarter = book.valuation(END).byPeriod(book.own(), 3);
        List<Experience.CellCount> parts = byQuarter.periods().values().stream()
                .flatMap(slice -> slice.cells().stream())
                .toList();
        assertThat(byQuarter.periods()).containsKey(Period.parse("2022-Q3"));
        assertThat(parts.stream().mapToDouble(Experience.CellCount::exposure).sum())
                .isCloseTo(fitted.exposure(), EXACTLY);
        assertThat(parts.stream().mapToDouble(Experience.CellCount::claims).sum())
                .isCloseTo(fitted.claims(), EXACTLY);
    }

    @Test
    void patternsAreLearnedByDefaultAndAnEarlierValuationChangesNoFigure() {
        SmallBook book = oneYear("");
        IntStream.range(0, 60).forEach(i -> {
            LocalDate loss = LocalDate.of(2023, 1, 1).plusDays(3L * i);
            String report = loss.plusDays(i % 20).toString();
            book.claim("c" + i, 0, "p", loss.toString(), report, report, OPEN, 100);
            book.claim(
                    "c" + i, 1, "p", loss.toString(), report, loss.plusDays(80).toString(), CLOSED, 150);
        });
        Valuation before = book.valuation(END);
        assertThat(before.patterns().reporting().source()).isEqualTo(PatternSource.LEARNED);
        assertThat(before.patterns().development().factor(0)).isCloseTo(1.5, EXACTLY);
        assertThat(before.appraise(book.own()).errors().frequency()).isPositive();
        assertThat(before.agreesWith(book.valuation(END))).isTrue();
        assertThat(before.agreesWith(book.valuation("2024-01-01"))).isFalse();

        book.closed("p", "2023-01-05", "2023-08-01", 100);
        Valuation after =
                Valuation.of(book.plan, book.plan.coverages().get(0), book.statistics(), LocalDate.parse(END), before);
        assertThat(after.agreesWith(before)).isFalse();
        assertThat(after.appraise(book.own())).isEqualTo(book.appraise(END));
    }

    @Test
    void aYoungSegmentKeepsItsWholeTermForForecasts() {
        SmallBook book = new SmallBook("negative-binomial", "").policy("p", "2023-01-01", "2024-01-01");

        Experience.SegmentGroup group =
                book.appraise("2023-01-31").experience().segments().get(0);

        assertThat(group.exposure()).isEqualTo(31 / 365.25);
        assertThat(group.term()).isEqualTo(365 / 365.25);
    }
}
