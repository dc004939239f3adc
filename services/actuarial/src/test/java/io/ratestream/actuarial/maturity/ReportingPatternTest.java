package io.ratestream.actuarial.maturity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ratestream.actuarial.statistics.Days;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;

class ReportingPatternTest {
    private static final LocalDate JANUARY = LocalDate.of(2023, 1, 1);

    /** The textbook: volume-weighted factors on the cumulative triangle, turned into shares of the last column. */
    private static double[] chainLadder(int[][] increments) {
        int size = increments.length;
        int[][] cumulative = new int[size][];
        for (int origin = 0; origin < size; origin++) {
            cumulative[origin] = increments[origin].clone();
            Arrays.parallelPrefix(cumulative[origin], Integer::sum);
        }
        double[] shares = new double[size];
        shares[size - 1] = 1;
        for (int lag = size - 2; lag >= 0; lag--) {
            double before = 0;
            double after = 0;
            for (int origin = 0; origin + lag + 1 < size; origin++) {
                before += cumulative[origin][lag];
                after += cumulative[origin][lag + 1];
            }
            shares[lag] = shares[lag + 1] * before / after;
        }
        return shares;
    }

    @Property(seed = "4", tries = 60)
    void equalsTheChainLadderOnCounts(
            @ForAll long seed, @ForAll @IntRange(min = 2, max = 14) int size, @ForAll Grain grain) {
        SplittableRandom random = new SplittableRandom(seed);
        int[][] triangle = new int[size][];
        List<Reports> book = List.of(new Reports(), new Reports());
        for (int origin = 0; origin < size; origin++) {
            triangle[origin] = new int[size - origin];
            for (int lag = 0; origin + lag < size; lag++) {
                triangle[origin][lag] = lag == 0 ? random.nextInt(60, 120) : random.nextInt(30 / lag);
                book.get(random.nextInt(2)).add(day(grain, origin), day(grain, origin + lag), triangle[origin][lag]);
            }
        }
        ReportingPattern pattern = ReportingPattern.learn(book, day(grain, size) - 1);
        double[] expected = chainLadder(triangle);
        assertThat(pattern.grain()).isEqualTo(grain);
        for (int lag = 0; lag < size; lag++) {
            assertThat(pattern.share(lag)).isCloseTo(expected[lag], within(1e-12));
        }
    }

    private static int day(Grain grain, int index) {
        return Days.of(grain == Grain.DAY ? JANUARY.plusDays(index) : JANUARY.plusMonths(index));
    }

    @Test
    void recoversTheDelayOfAGrowingBookAndKnowsItsOwnError() {
        SplittableRandom random = new SplittableRandom(1);
        SummaryStatistics logShares = new SummaryStatistics();
        SummaryStatistics logSums = new SummaryStatistics();
        SummaryStatistics statedShareErrors = new SummaryStatistics();
        SummaryStatistics statedSumErrors = new SummaryStatistics();
        for (int run = 0; run < 400; run++) {
            Reports reports = new Reports();
            for (int claim = 0; claim < 1500; claim++) {
                int loss = (int) (400 * Math.sqrt(random.nextDouble()));
                int report = loss + random.nextInt(120);
                if (report < 400) {
                    reports.add(loss, report, 1);
                }
            }
            ReportingPattern pattern = ReportingPattern.learn(List.of(reports), 399);
            logShares.addValue(Math.log(pattern.share(29)));
            statedShareErrors.addValue(pattern.logSd(29));
            double[] lastQuarter = new double[90];
            Arrays.setAll(lastQuarter, pattern::share);
            double sum = Arrays.stream(lastQuarter).sum();
            logSums.addValue(Math.log(sum));
            statedSumErrors.addValue(pattern.logSdOfSum(lastQuarter, sum));
        }
        // A quarter of delays are under 30 days; among the claims seen so far it is a third.
        assertThat(Math.exp(logShares.getMean())).isCloseTo(0.25, within(0.003));
        assertThat(statedShareErrors.getMean()).isCloseTo(logShares.getStandardDeviation(), withinPercentage(11));
        assertThat(statedSumErrors.getMean()).isCloseTo(logSums.getStandardDeviation(), withinPercentage(11));
    }

    @Test
    void oneVeryLateClaimInAThinCornerBarelyMovesTheBook() {
        Reports reports = new Reports();
        reports.add(0, 3000, 1);
        for (int loss = 2000; loss < 3000; loss++) {
            reports.add(loss, loss, 10);
        }
        assertThat(ReportingPattern.learn(List.of(reports), 3000).share(365)).isBetween(0.99, 0.9999);
    }

    @Test
    void slowOldClaimsDoNotRuleOutQuickNewOnes() {
        Reports reports = new Reports();
        reports.add(0, 100, 50);
        reports.add(95, 96, 50);
        assertThat(ReportingPattern.learn(List.of(reports), 100).share(1)).isPositive();
    }

    @Test
    void datesAtMonthEndsAreMonthsToo() {
        Reports reports = new Reports();
        reports.add(Days.of(LocalDate.of(2024, 1, 31)), Days.of(LocalDate.of(2024, 2, 29)), 40);
        assertThat(Reports.grainOf(List.of(reports, new Reports()))).isEqualTo(Grain.MONTH);
    }

    @Test
    void aFewClaimsTeachNothing() {
        Reports reports = new Reports();
        reports.add(0, 50, ReportingPattern.FEWEST_CLAIMS - 1);
        assertThat(ReportingPattern.learn(List.of(reports), 100)).isSameAs(ReportingPattern.IMMEDIATE);
    }
}
