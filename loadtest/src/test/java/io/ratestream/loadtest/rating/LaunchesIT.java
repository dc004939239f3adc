package io.ratestream.loadtest.rating;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratestream.loadtest.rating.Launches.Launch;
import io.ratestream.simulator.Amounts;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class LaunchesIT {
    private static final int LAUNCHES = 1200;

    @Test
    void intervalsCoverThePurePremiumWithGammaAmounts() {
        assertCalibrated(Launches.alike(Amounts.LIGHT, LAUNCHES, 1));
    }

    @Test
    void intervalsCoverThePurePremiumWithHeavyTailedAmounts() {
        assertCalibrated(Launches.alike(Amounts.HEAVY, LAUNCHES, 1));
    }

    @Test
    void aTerritoryAtTwiceItsDonorsFrequencyIsFlaggedAndRatedNearTheTruth() {
        assertThat(Launches.doubled(LAUNCHES / 2, 1).stream().collect(Collectors.groupingBy(Launch::donors)))
                .hasSize(3)
                .allSatisfy((donors, launches) -> assertThat(Launches.share(launches, Launch::flaggedAndWithinAFifth))
                        .isGreaterThanOrEqualTo(0.9));
    }

    private static void assertCalibrated(List<Launch> launches) {
        assertThat(Launches.share(launches, Launch::coversOverall)).isBetween(0.92, 0.98);
        assertThat(Launches.share(launches, Launch::coversBaseRisk)).isBetween(0.92, 0.98);
        assertThat(launches.stream().mapToDouble(Launch::premiumOverTruth).sum() / launches.size())
                .isCloseTo(1, within(0.05));
        assertThat(Launches.share(launches, Launch::flagged)).isLessThan(0.05);
    }
}
