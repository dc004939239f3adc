package io.ratestream.loadtest.map;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class MapRecoveryIT {
    /** One book has only 16 period effects, which err together, so coverage is counted over ten. */
    @Test
    void trueEffectsAreRecoveredWithCalibratedIntervals() {
        Map<String, Recovery> recoveries = MapRecovery.run(10, "bym2");

        assertThat(recoveries)
                .hasSize(4)
                .allSatisfy((effect, recovery) ->
                        assertThat(recovery.coverage()).as(effect).isBetween(0.90, 0.98));
        assertThat(recoveries.get("Frequency, spatial").correlation()).isGreaterThan(0.8);
        assertThat(recoveries.get("Frequency, period").correlation()).isGreaterThan(0.9);
        assertThat(recoveries.get("Severity, spatial").correlation()).isGreaterThan(0.5);
        assertThat(recoveries.get("Severity, period").correlation()).isGreaterThan(0.9);
    }
}
