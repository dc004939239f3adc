package io.ratestream.actuarial.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratestream.actuarial.model.Family;
import io.ratestream.actuarial.model.Likelihood;
import io.ratestream.actuarial.model.Prior;
import io.ratestream.actuarial.model.WeightedSum;
import io.ratestream.actuarial.plan.Inference;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.actuarial.rating.Models;
import org.junit.jupiter.api.Test;

/** What is done, unasked, with a good and with a hopeless approximation of a standard normal posterior. */
class SamplerTest {
    private static final Family ONE_COEFFICIENT = Models.of(
                    PlanReader.read("name: t\ncurrency: EUR\nfrequency: {}", "t.yaml")
                            .coverages()
                            .get(0))
            .frequency()
            .family();

    private record Normal(double mean, double variance, int cost) implements Likelihood {
        @Override
        public double value(double[] point) {
            return -Math.pow(point[0] - mean, 2) / (2 * variance);
        }

        @Override
        public double differentiate(double[] point, double[] gradient, double[][] information) {
            gradient[0] -= (point[0] - mean) / variance;
            if (information != null) {
                information[0][0] += 1 / variance;
            }
            return value(point);
        }
    }

    @Test
    void aGoodApproximationNeedsOnlyTheShortSample() {
        Posterior posterior = sample(new Normal(0, 1, 1), 1);

        assertThat(posterior.diagnostics().method()).isEqualTo("importance-sampling");
        assertThat(posterior.diagnostics().draws()).isEqualTo(600);
    }

    @Test
    void mcmcTakesOverWhenTheCheckFails() {
        Posterior posterior = sample(new Normal(30, 1e-2, 1), 1);

        assertThat(posterior.diagnostics().method()).isEqualTo("mcmc");
        assertThat(posterior.diagnostics().paretoK()).isGreaterThan(0.7);
        assertThat(posterior.coefficients().get(0).mean()).isCloseTo(0, within(0.06));
        assertThat(posterior.coefficients().get(0).sd()).isCloseTo(1, within(0.05));
    }

    @Test
    void aModelTooLargeForMcmcOwnsUpToItsFailedCheck() {
        Posterior posterior = sample(new Normal(30, 1e-2, 1), 1_000_000);

        assertThat(posterior.diagnostics().method()).isEqualTo("laplace");
        assertThat(posterior.diagnostics().paretoK()).isGreaterThan(0.7);
    }

    private static Posterior sample(Normal approximated, int cost) {
        Prior vague = Prior.normal(new double[] {1}, 0, 1e6, new double[1], new double[1][1]);
        Normal exact = new Normal(0, 1, cost);
        return new Sampler(
                        ONE_COEFFICIENT,
                        WeightedSum.of(exact, 1),
                        Approximation.of(approximated, vague, new double[1]),
                        exact)
                .posterior(Inference.AUTO);
    }
}
