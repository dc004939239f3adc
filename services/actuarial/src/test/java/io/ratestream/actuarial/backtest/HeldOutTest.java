package io.ratestream.actuarial.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.inference.Gaussian;
import io.ratestream.actuarial.inference.GaussianMixture;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.actuarial.rating.Models;
import io.ratestream.actuarial.statistics.Cell;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Two cells, forecast at 0.1 and 0.2 claims a year and 1,000 a claim. The expected figures are R's. */
class HeldOutTest {
    private static final double CERTAIN = 1e-14;
    private static final Models MODELS =
            Models.of(PlanReader.read("""
            name: test
            currency: EUR
            factors: {Use: {levels: [private, business]}}
            frequency: {family: poisson, factors: [Use]}
            severity: {family: gamma, factors: []}
            """, "test.yaml").coverages().get(0));
    private static final HeldOut HELD_OUT = new HeldOut(
            MODELS,
            new Experience(
                    new Experience.Totals(400, 60, 72_000, 0, 0, 0, 0, 0),
                    List.of(
                            new Experience.CellCount(Cell.of(0), 300, 24),
                            new Experience.CellCount(Cell.of(1), 100, 36)),
                    List.of(),
                    List.of(new Experience.Loss(Cell.of(0), 1, 1500, 24), new Experience.Loss(Cell.of(1), 1, 1000, 36)),
                    List.of()));

    @Test
    void scoresFrequency() {
        Score score = score(CERTAIN).get(Measure.FREQUENCY);

        // 1000 * sum(poisson()$dev.resids(c(24, 36), c(30, 20), 1)) / 60
        assertThat(score.deviance()).isCloseTo(193.4958, within(1e-3));
        assertThat(score.squaredError())
                .isCloseTo((300 * 0.02 * 0.02 + 100 * 0.16 * 0.16) / 400 / (0.15 * 0.15), within(1e-9));
        assertThat(score.actualOverExpected()).isCloseTo(1.2, within(1e-9));
        // The curve passes through (0.75, 0.4).
        assertThat(score.gini()).isCloseTo(0.35, within(1e-9));
        // ppois(59, 50) + dpois(60, 50) / 2
        assertThat(score.rank()).isCloseTo(0.9178, within(1e-3));
    }

    @Test
    void anUncertainRateWidensThePredictiveInterval() {
        // The same probability, integrated over a lognormal mean of 50 with log-sd 0.3.
        assertThat(score(0.09).get(Measure.FREQUENCY).rank()).isCloseTo(0.7569, within(2e-3));
    }

    @Test
    void scoresPurePremium() {
        Score score = score(CERTAIN).get(Measure.PURE_PREMIUM);

        // Tweedie deviance at power 1.5, over the dispersion 1250 / sqrt(180) that compound Poisson losses imply.
        assertThat(score.deviance()).isCloseTo(137.6660, within(1e-3));
        assertThat(score.actualOverExpected()).isCloseTo(1.44, within(1e-9));
        assertThat(score.gini()).isCloseTo(0.25, within(1e-9));
        // pgamma(72000, shape = 40, scale = 1250)
        assertThat(score.rank()).isCloseTo(0.993901, within(1e-5));
        assertThat(score.covered()).isFalse();
    }

    private static Map<Measure, Score> score(double levelVariance) {
        Gaussian frequency = Gaussian.of(
                new double[] {Math.log(0.1) - levelVariance / 2, Math.log(2)},
                new double[][] {{levelVariance, 0}, {0, CERTAIN}});
        Gaussian severity = Gaussian.of(new double[] {Math.log(1000)}, new double[][] {{CERTAIN}});
        return HELD_OUT.score(new Forecast(GaussianMixture.of(frequency), GaussianMixture.of(severity)));
    }
}
