package io.ratestream.actuarial.maturity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ratestream.actuarial.event.ClaimStatus;
import io.ratestream.actuarial.statistics.Incurred;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;

class DevelopmentPatternTest {
    private static Incurred open(int day, long amount) {
        return new Incurred(day, ClaimStatus.OPEN, amount);
    }

    private static Incurred closed(int day, long amount) {
        return new Incurred(day, ClaimStatus.CLOSED, amount);
    }

    /** Twenty quick claims that grow by a tenth, and twenty slow ones that double. */
    private static Movements quickAndSlow() {
        Movements movements = new Movements();
        movements.add(0, List.of(open(0, 100), closed(20, 110)), 100, 20);
        movements.add(0, List.of(open(0, 100), open(25, 160), closed(50, 200)), 100, 20);
        return movements;
    }

    @Test
    void factorsAreForTheClaimsStillOpen() {
        DevelopmentPattern pattern = DevelopmentPattern.learn(List.of(quickAndSlow()));
        assertThat(pattern.factor(0)).isCloseTo(310.0 / 200, within(1e-12));
        assertThat(pattern.factor(30)).isCloseTo(200.0 / 160, within(1e-12));
        assertThat(pattern.factor(45)).isCloseTo(1.125, within(1e-12));
        assertThat(pattern.factor(60)).isEqualTo(1);
        assertThat(pattern.factor(100_000)).isEqualTo(1);
    }

    @Test
    void recentClaimsOfWhichOnlyTheQuickHaveClosedDoNotBiasIt() {
        Movements recent = new Movements();
        recent.add(60, List.of(open(60, 100), closed(80, 110)), 100, 500);
        recent.add(60, List.of(open(60, 100), open(85, 160)), 100, 500);
        assertThat(DevelopmentPattern.learn(List.of(quickAndSlow(), recent)).factor(0))
                .isCloseTo(310.0 / 200, within(1e-12));
    }

    @Test
    void claimsThatCloseAtNilLowerTheFactor() {
        Movements movements = quickAndSlow();
        movements.add(0, List.of(open(0, 100), closed(10, 0)), 100, 20);
        assertThat(DevelopmentPattern.learn(List.of(movements)).factor(0)).isCloseTo(310.0 / 300, within(1e-12));
    }

    @Test
    void aCorrectedKeyingErrorTeachesNothing() {
        Movements miskeyed = quickAndSlow();
        miskeyed.add(0, List.of(open(0, 100_000), open(3, 100), closed(20, 110)), 100, 1);
        Movements clean = quickAndSlow();
        clean.add(0, List.of(open(0, 100), closed(20, 110)), 100, 1);
        assertThat(DevelopmentPattern.learn(List.of(miskeyed)).agreesWith(DevelopmentPattern.learn(List.of(clean))))
                .isTrue();
    }

    @Test
    void aSnapshotWithoutRevisionsTeachesNothing() {
        Movements movements = new Movements();
        movements.add(0, List.of(open(10, 100)), 500, 1000);
        assertThat(DevelopmentPattern.learn(List.of(movements))).isSameAs(DevelopmentPattern.NONE);
    }

    @Test
    void recoversTheFactorAndKnowsItsOwnError() {
        SplittableRandom random = new SplittableRandom(2);
        SummaryStatistics factors = new SummaryStatistics();
        SummaryStatistics statedErrors = new SummaryStatistics();
        OpenAmounts justReported = new OpenAmounts();
        justReported.add(0, 1);
        for (int run = 0; run < 400; run++) {
            Movements movements = new Movements();
            for (int claim = 0; claim < 300; claim++) {
                int reported = random.nextInt(400);
                double amount = random.nextDouble(500, 5000);
                List<Incurred> history = new ArrayList<>(List.of(open(reported, (long) amount)));
                int reviews = random.nextInt(1, 4);
                for (int review = 1; review <= reviews && reported + 30 * review <= 400; review++) {
                    amount *= random.nextDouble(0.7, 1.7);
                    int day = reported + 30 * review;
                    history.add(review == reviews ? closed(day, (long) amount) : open(day, (long) amount));
                }
                movements.add(reported, history, 400, 1);
            }
            DevelopmentPattern pattern = DevelopmentPattern.learn(List.of(movements));
            factors.addValue(pattern.factor(0));
            statedErrors.addValue(pattern.standardError(justReported));
        }
        assertThat(factors.getMean()).isCloseTo((1.2 + 1.44 + 1.728) / 3, within(0.007));
        assertThat(statedErrors.getMean()).isCloseTo(factors.getStandardDeviation(), withinPercentage(11));
    }
}
