package io.ratestream.actuarial.severity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratestream.actuarial.experience.Experience.Loss;
import io.ratestream.actuarial.model.Design;
import io.ratestream.actuarial.statistics.Cell;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LognormalLikelihoodTest {
    private static final double CEILING = 900;
    private static final double STEP = 1e-5;
    private static final double[] AMOUNTS = {120, 340, 610, CEILING, CEILING};

    private final LognormalLikelihood likelihood = new LognormalLikelihood(
            Design.of(List.of()),
            DoubleStream.of(AMOUNTS)
                    .mapToObj(amount -> new Loss(Cell.of(), 1, amount, 1))
                    .toList(),
            CEILING);

    @ParameterizedTest
    @CsvSource({"6, 0", "7.5, -0.5", "3, -1"})
    void amountsAtTheCeilingCountAsAtLeastThat(double mu, double logSigma) {
        assertThat(likelihood.value(new double[] {mu, logSigma}) - likelihood.value(new double[] {6.5, 0.2}))
                .isCloseTo(rowByRow(mu, logSigma) - rowByRow(6.5, 0.2), within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"6, 0", "7.5, -0.5", "3, -1"})
    void derivativesMatchFiniteDifferences(double mu, double logSigma) {
        double[] gradient = new double[2];
        double[][] information = new double[2][2];
        likelihood.differentiate(new double[] {mu, logSigma}, gradient, information);
        for (int i = 0; i < 2; i++) {
            double[] above = new double[2];
            double[] below = new double[2];
            double rise = likelihood.differentiate(new double[] {mu + (1 - i) * STEP, logSigma + i * STEP}, above, null)
                    - likelihood.differentiate(new double[] {mu - (1 - i) * STEP, logSigma - i * STEP}, below, null);
            assertThat(gradient[i]).isCloseTo(rise / (2 * STEP), within(1e-5));
            for (int j = 0; j <= i; j++) {
                assertThat(information[i][j]).isCloseTo((below[j] - above[j]) / (2 * STEP), within(1e-5));
            }
        }
    }

    private static double rowByRow(double mu, double logSigma) {
        LogNormalDistribution law = LogNormalDistribution.of(mu, Math.exp(logSigma));
        return DoubleStream.of(AMOUNTS)
                .map(amount -> amount < CEILING ? law.logDensity(amount) : Math.log(law.survivalProbability(amount)))
                .sum();
    }
}
