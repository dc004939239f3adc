package io.ratestream.actuarial.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratestream.actuarial.inference.Gaussian;
import io.ratestream.actuarial.inference.GaussianMixture;
import io.ratestream.actuarial.inference.Seeds;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.actuarial.statistics.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The short cuts for many rows, against the plain sum. */
class ExponentialSumTest {
    private static final int ROWS = 10_001;
    private static final double[] POINT = {-3, 0.02, -0.01, 0.3, 0.1};

    private final Design design = Design.of(PlanReader.read(
                    "{name: t, currency: EUR, frequency: {}, factors: {A: {step: 1}, B: {step: 1}, C: {levels: [x, y, rare]}}}",
                    "t")
            .coverages()
            .get(0)
            .frequency()
            .terms());
    private final List<Cell> cells = new ArrayList<>();
    private final double[] claims = new double[ROWS];
    private final double[] exposure = new double[ROWS];

    ExponentialSumTest() {
        Random random = new Random(1);
        for (int row = 0; row < ROWS; row++) {
            cells.add(Cell.of(random.nextInt(60), random.nextInt(60), row % 200 == 0 ? 2 : random.nextInt(2)));
            exposure[row] = random.nextDouble();
            claims[row] = random.nextDouble() < 0.08 * exposure[row] ? 1 : 0;
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, -1})
    void manyRowsGiveTheSumOfTheirParts(int sign) {
        List<Likelihood> parts = new ArrayList<>();
        for (int from = 0; from < ROWS; from += 500) {
            parts.add(sum(sign, from, Math.min(ROWS, from + 500)));
        }
        Expansion expected = Expansion.of(WeightedSum.ofAll(parts), POINT);
        Expansion whole = Expansion.of(sum(sign, 0, ROWS), POINT);

        assertThat(sum(sign, 0, ROWS).value(POINT)).isCloseTo(expected.value(), within(1e-6));
        assertThat(whole.value()).isCloseTo(expected.value(), within(1e-6));
        assertThat(whole.gradient()).containsExactly(expected.gradient(), within(1e-5));
        for (int i = 0; i < POINT.length; i++) {
            assertThat(whole.information()[i]).containsExactly(expected.information()[i], within(1e-4));
        }
    }

    @Test
    void aSampleOfTheRowsKeepsTheSkewOfAThinLevel() {
        Likelihood exact = sum(1, 0, ROWS);
        Expansion at = Expansion.of(exact, POINT);
        double[][] covariance = Cholesky.damped(at.information()).inverse();
        Likelihood near = exact.near(POINT, () -> covariance);
        GaussianMixture posterior = GaussianMixture.of(Gaussian.of(POINT, covariance));
        var random = Seeds.generator(2);
        double error = 0;
        double skew = 0;
        for (int draw = 0; draw < 200; draw++) {
            double[] point = posterior.draw(random);
            double change = exact.value(point) - at.value();
            error += Math.abs(near.value(point) - near.value(POINT) - change) / 200;
            skew += Math.abs(at.quadratic().value(point) - change) / 200;
        }

        assertThat(near.cost()).isLessThan(exact.cost() / 5);
        assertThat(skew).isGreaterThan(0.1);
        assertThat(error).isLessThan(0.01);
    }

    private Likelihood sum(int sign, int from, int to) {
        return new ExponentialSum(
                design,
                Rows.of(design, cells.subList(from, to)),
                sign,
                Arrays.copyOfRange(claims, from, to),
                Arrays.copyOfRange(exposure, from, to));
    }
}
