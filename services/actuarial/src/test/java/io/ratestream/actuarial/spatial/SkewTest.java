package io.ratestream.actuarial.spatial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratestream.actuarial.inference.Gaussian;
import io.ratestream.actuarial.inference.GaussianMixture;
import io.ratestream.actuarial.latent.LatentPosterior.Summary;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SkewTest {
    /** A gamma of shape k has the mean and variance k. */
    @ParameterizedTest
    @ValueSource(doubles = {6, 20, 200})
    void twoGaussiansKeepTheMomentsAndTheIntervalOfAGamma(double shape) {
        GammaDistribution gamma = GammaDistribution.of(shape, 1);
        double lower = gamma.inverseCumulativeProbability(0.025);
        double upper = gamma.inverseCumulativeProbability(0.975);
        var close = within(0.15 * Math.sqrt(shape));

        GaussianMixture mirrored = Skew.intercept(
                Gaussian.of(new double[] {-shape, 1}, new double[][] {{shape, 0.3}, {0.3, 2}}),
                new Summary(-shape, Math.sqrt(shape), -upper, -lower));

        assertThat(mirrored.quantile(0, 0.025)).isCloseTo(-upper, close);
        assertThat(mirrored.quantile(0, 0.975)).isCloseTo(-lower, close);
        assertThat(mirrored.mean()).containsExactly(new double[] {-shape, 1}, within(1e-9));
        assertThat(mirrored.covariance()[0]).containsExactly(new double[] {shape, 0.3}, within(1e-9));
    }
}
