package io.ratestream.actuarial.latent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LaplaceTest {
    private static final double[] CLAIMS = {0, 7, 2, 15, 1, 4, 0, 9};

    /** One effect for each count, whose variance is a share of a square, about a common intercept. */
    private static LatentModel model(boolean withEffects) {
        LatentPrior prior = new LatentPrior();
        int first = withEffects ? prior.nodes(CLAIMS.length) : -CLAIMS.length;
        if (withEffects) {
            int sd = prior.hyperparameter(new Hyperparameter.Deviation(1));
            int share = prior.hyperparameter(new Hyperparameter.Share());
            ToDoubleFunction<double[]> precision = v -> 1 / (v[sd] * v[sd] * v[share]);
            Block block = prior.add(new Block(), precision);
            prior.logDeterminant(v -> CLAIMS.length * Math.log(precision.applyAsDouble(v)));
            for (int i = 0; i < CLAIMS.length; i++) {
                block.add(first + i, first + i, 1);
            }
        }
        Combinations cells = new Combinations();
        cells.term(prior.coefficients(new double[] {0}, new double[][] {{1e-8}}), 1)
                .end();
        Combinations groups = new Combinations();
        Counts counts = new Counts();
        for (int i = 0; i < CLAIMS.length; i++) {
            groups.term(first + i, 1).end();
            counts.row(0, CLAIMS[i], 10);
            counts.endGroup();
        }
        return new LatentModel(prior, counts, groups, cells, new Combinations());
    }

    @Test
    void gradientInTheHyperparametersMatchesFiniteDifferences() {
        Laplace laplace = new Laplace(model(true));
        double step = 1e-2;
        double bySd = laplace.moveTo(new double[] {-0.5 + step, 0.3}) - laplace.moveTo(new double[] {-0.5 - step, 0.3});
        double byShare =
                laplace.moveTo(new double[] {-0.5, 0.3 + step}) - laplace.moveTo(new double[] {-0.5, 0.3 - step});

        laplace.moveTo(new double[] {-0.5, 0.3});

        assertThat(laplace.gradient())
                .containsExactly(new double[] {bySd / (2 * step), byShare / (2 * step)}, within(5e-3));
    }

    /** The log of a Gamma(38, 80) rate: R gives digamma(38) - log(80) = -0.757656 and trigamma(38) = 0.026665. */
    @Test
    void meanIsCorrectedForSkewness() {
        LatentPosterior posterior = model(false).fit().posterior();

        assertThat(posterior.coefficientMean(0)).isCloseTo(-0.757656, within(2e-4));
        assertThat(posterior.coefficientCovariance(0, 0)).isCloseTo(0.026665, within(5e-4));
        assertThat(posterior.effectiveParameters()).isCloseTo(1, within(0.02));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void cubatureHasTheGaussiansMoments(int dimensions) {
        assertThat(moment(dimensions)).isCloseTo(1, within(1e-12));
        for (int i = 0; i < dimensions; i++) {
            assertThat(moment(dimensions, i)).isCloseTo(0, within(1e-12));
            assertThat(moment(dimensions, i, i, i, i)).isCloseTo(3, within(1e-12));
            for (int j = 0; j <= i; j++) {
                assertThat(moment(dimensions, i, j)).isCloseTo(i == j ? 1 : 0, within(1e-12));
                for (int k = 0; k <= j; k++) {
                    assertThat(moment(dimensions, i, j, k)).isCloseTo(0, within(1e-12));
                }
            }
        }
    }

    private static double moment(int dimensions, int... coordinates) {
        double sum = 0;
        for (Cubature.Point point : Cubature.rule(dimensions)) {
            double term = point.weight();
            for (int coordinate : coordinates) {
                term *= point.coordinates().get(coordinate);
            }
            sum += term;
        }
        return sum;
    }
}
