package io.ratestream.actuarial.maturity;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.actuarial.table.Estimate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UncertainCountTest {
    /** R 4: {@code qnbinom(c(0.025, 0.975), size = 1 / variation, mu = mean)}. */
    @ParameterizedTest
    @CsvSource({
        "0, 0.1, 0, 0",
        "0.01, 0.5, 0, 0",
        "7.5, 0, 3, 13",
        "20, 0.04, 10, 33",
        "3, 10, 0, 30",
        "250000, 0.0001, 245027, 255021"
    })
    void theIntervalIsThatOfANegativeBinomial(double mean, double variation, double lower, double upper) {
        assertThat(new UncertainCount(mean, variation).estimate()).isEqualTo(new Estimate(mean, lower, upper));
    }
}
