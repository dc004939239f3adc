package io.ratestream.actuarial.aggregate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ratestream.actuarial.inference.Seeds;
import io.ratestream.actuarial.severity.ClaimSize;
import io.ratestream.actuarial.severity.GammaSize;
import io.ratestream.actuarial.severity.LognormalSize;
import io.ratestream.actuarial.severity.ParetoSize;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.DiscreteDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.PascalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LossesTest {

    private static final double UNLIMITED = Double.POSITIVE_INFINITY;

    /** Given their number, gamma claims have a gamma total, so the exact distribution is a sum over the count. */
    @ParameterizedTest
    @CsvSource({"2, 0, SIMULATION", "2, 0, FFT", "300, 0, FFT", "300, 20, FFT", "20000, 0, FFT"})
    void matchesTheExactCompoundGamma(double claims, int shape, Losses.Method method) {
        DiscreteDistribution count =
                shape == 0 ? PoissonDistribution.of(claims) : PascalDistribution.of(shape, shape / (shape + claims));
        Losses losses = losses(
                method, new Scenario(claims, count.getVariance(), parts(claims, new GammaSize(1000, 0.5), UNLIMITED)));
        assertThat(losses.mean()).isCloseTo(1000 * claims, withinPercentage(1e-6));
        assertThat(losses.sd()).isCloseTo(1000 * Math.sqrt(2 * claims + count.getVariance()), withinPercentage(1e-6));
        for (double probability : new double[] {0.5, 0.9, 0.995}) {
            double quantile = losses.quantile(probability);
            double beyond = 0;
            double meanBeyond = 0;
            for (int n = Math.max(1, count.inverseCumulativeProbability(1e-9)),
                            last = count.inverseSurvivalProbability(1e-9);
                    n <= last;
                    n++) {
                beyond += count.probability(n)
                        * GammaDistribution.of(n / 2.0, 2000).survivalProbability(quantile);
                meanBeyond += count.probability(n)
                        * 1000
                        * n
                        * GammaDistribution.of(n / 2.0 + 1, 2000).survivalProbability(quantile);
            }
            assertThat(beyond).isCloseTo(1 - probability, withinPercentage(4));
            assertThat(losses.tailMean(probability)).isCloseTo(meanBeyond / beyond, within(0.05 * losses.sd()));
        }
    }

    @Test
    void theTransformAgreesWithSimulationOnHeavyTailsUnderUncertainParameters() {
        Scenario[] scenarios = IntStream.range(0, 200)
                .mapToObj(i -> {
                    double claims = 8 + i * 37 % 200 / 50.0;
                    return new Scenario(
                            claims, 1.5 * claims, parts(claims, new LognormalSize(7 + i / 500.0, 1.8), 1e6));
                })
                .toArray(Scenario[]::new);
        Losses simulated = losses(Losses.Method.SIMULATION, scenarios);
        Losses transformed = losses(Losses.Method.FFT, scenarios);
        for (double probability : new double[] {0.5, 0.9, 0.99}) {
            assertThat(transformed.quantile(probability))
                    .isCloseTo(simulated.quantile(probability), withinPercentage(2));
            assertThat(transformed.tailMean(probability))
                    .isCloseTo(simulated.tailMean(probability), withinPercentage(2));
        }
        assertThat(transformed.stopLoss(0, UNLIMITED)).isCloseTo(simulated.mean(), withinPercentage(0.2));
    }

    /** The drawn tail has nothing to do with the expected total, and the middle of every five is the light one. */
    @Test
    void aTailThatOnlySomeDrawsHaveIsNotLostBetweenTheStrata() {
        Scenario[] scenarios = IntStream.range(0, 200)
                .mapToObj(i -> {
                    double sd = i % 5 == 0 ? 1.8 : 0.5;
                    return new Scenario(30, 30, parts(30, new LognormalSize(7 + i / 2000.0 - sd * sd / 2, sd), 1e9));
                })
                .toArray(Scenario[]::new);

        assertThat(losses(Losses.Method.FFT, scenarios).quantile(0.995))
                .isCloseTo(losses(Losses.Method.SIMULATION, scenarios).quantile(0.995), withinPercentage(3));
    }

    @Test
    void aLayerOnParetoClaimsCostsItsIntegral() {
        Losses losses = losses(Losses.Method.FFT, new Scenario(4, 4, parts(4, new ParetoSize(2, 100), 1000)));
        Losses.LayerCost layer = losses.layer(200, 300);
        assertThat(layer.claims()).isCloseTo(1, within(1e-9));
        assertThat(layer.probability()).isCloseTo(1 - Math.exp(-1), within(1e-9));
        assertThat(layer.cost()).isCloseTo(4 * 100 * 100 * (1 / 200.0 - 1 / 500.0), within(1e-6));
        assertThat(losses.layer(500, UNLIMITED).cost())
                .isCloseTo(4 * 100 * 100 * (1 / 500.0 - 1 / 1000.0), within(1e-6));
        assertThat(losses.layer(1000, UNLIMITED).cost()).isZero();
    }

    private static List<ClaimMix.Part> parts(double claims, ClaimSize size, double limit) {
        return List.of(new ClaimMix.Part(claims, size, limit));
    }

    private static Losses losses(Losses.Method method, Scenario... scenarios) {
        return new Losses(List.of(scenarios), false, Seeds.generator(1), method);
    }
}
