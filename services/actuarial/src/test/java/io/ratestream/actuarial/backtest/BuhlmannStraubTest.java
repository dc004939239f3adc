package io.ratestream.actuarial.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratestream.actuarial.backtest.BuhlmannStraub.Observed;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class BuhlmannStraubTest {
    @Test
    void withEqualWeightsItIsBuhlmannsEstimator() {
        BuhlmannStraub model = BuhlmannStraub.ofPeriods(List.of(periods(3, 5, 7), periods(6, 12, 9)));

        // The sample variances are 4 and 9, and that of the means 5 and 9 is 8.
        assertThat(model.within()).isCloseTo(6.5, within(1e-12));
        assertThat(model.between()).isCloseTo(8 - 6.5 / 3, within(1e-12));
        assertThat(model.credibility(3)).isCloseTo(35.0 / 48, within(1e-12));
        assertThat(model.premium(new Observed(3, 5))).isCloseTo(7 - 2 * 35.0 / 48, within(1e-12));
    }

    @Test
    void risksThatDifferLessThanChanceGetNoCredibility() {
        BuhlmannStraub model = BuhlmannStraub.ofPeriods(List.of(periods(1, 9), periods(2, 10)));

        assertThat(model.credibility(2)).isZero();
        assertThat(model.premium(new Observed(2, 5))).isEqualTo(5.5);
    }

    private static List<Observed> periods(double... means) {
        return Arrays.stream(means).mapToObj(mean -> new Observed(1, mean)).toList();
    }
}
