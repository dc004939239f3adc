package io.ratestream.actuarial.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HierarchyTest {
    private static final int STEPS = 400;

    @ParameterizedTest
    @CsvSource({"0, 0", "-2.5, 0.4", "8, -3", "15, 6"})
    void isTheStatedPriorWithItsMeanAndSpreadIntegratedOut(double intercept, double slope) {
        double[] gradient = new double[2];
        double remainder = Hierarchy.remainder(2).differentiate(new double[] {intercept, slope}, gradient, null);

        assertThat(remainder).isCloseTo(overNormal(intercept, 10, 5) + overNormal(slope, 4, 1), within(1e-3));
        assertThat(gradient[0])
                .isCloseTo(
                        (overNormal(intercept + 1e-3, 10, 5) - overNormal(intercept - 1e-3, 10, 5)) / 2e-3,
                        within(1e-3));
        assertThat(gradient[1])
                .isCloseTo((overNormal(slope + 1e-3, 4, 1) - overNormal(slope - 1e-3, 4, 1)) / 2e-3, within(1e-3));
    }

    /** The density of x = m + s·z by the midpoint rule over s and z, over that of the normal with its variance. */
    private static double overNormal(double x, double meanVariance, double top) {
        NormalDistribution mean = NormalDistribution.of(0, Math.sqrt(meanVariance));
        NormalDistribution standard = NormalDistribution.of(0, 1);
        double density = 0;
        for (int i = 0; i < STEPS; i++) {
            for (int j = 0; j < STEPS; j++) {
                double z = 16 * (j + 0.5) / STEPS - 8;
                density += mean.density(x - z * top * (i + 0.5) / STEPS) * standard.density(z) * 16 / STEPS / STEPS;
            }
        }
        return Math.log(density)
                - NormalDistribution.of(0, Math.sqrt(meanVariance + top * top / 3))
                        .logDensity(x);
    }
}
