package io.ratestream.actuarial.borrowing;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConflictsTest {
    @ParameterizedTest
    @CsvSource({
        "200, 2, true",
        "200, 0.5, true",
        "200, 1.6, false",
        "20, 2, false",
        "1e6, 1.45, false",
        "1e6, 0.7, false",
        "0, 0, false"
    })
    void aFrequencyIsMaterialOnlyWhenItsOwnClaimsPutItBeyondAHalfAgain(double claims, double ratio, boolean material) {
        assertThat(Conflicts.isSurelyMaterial(claims, ratio)).isEqualTo(material);
    }
}
