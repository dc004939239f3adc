package io.ratestream.actuarial.comparison;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LiftTest {

    /** The curve has one corner, at three quarters of the exposure and a quarter of the claims. */
    @Test
    void giniIsTakenOnCumulativeExposureAndTiesShareAStep() {
        Lift lift = Lift.of(
                Stream.of(new Lift.Step(2, 10, 6, 5), new Lift.Step(0.5, 20, 0, 2), new Lift.Step(0.5, 10, 2, 1)));
        assertThat(lift.gini()).isCloseTo(0.5, within(1e-12));
        assertThat(lift.steps()).containsExactly(new Lift.Step(0.5, 30, 2, 3), new Lift.Step(2, 10, 6, 5));
        assertThat(lift.lorenz()).contains(new Lift.Share(0.75, 0.25));
    }
}
