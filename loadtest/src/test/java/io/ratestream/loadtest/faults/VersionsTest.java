package io.ratestream.loadtest.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.avro.RateTable;
import java.util.Map;
import org.junit.jupiter.api.Test;

class VersionsTest {
    private final Versions versions = new Versions();

    @Test
    void aVersionGivenAgainAfterARestoreIsNoticed() {
        Versions.Pass before = versions.ofCurrentTables();
        before.see("all/a", table(1, "EUR"));
        before.see("all/a", table(3, "EUR"));
        Map<String, Long> seen = versions.highest();
        assertThat(versions.violations()).isEmpty();

        Versions.Pass history = versions.ofHistory();
        history.see("all/a", table(1, "USD"));
        versions.requireReached(history, seen);
        history.see("all/a", table(3, "EUR"));

        assertThat(versions.violations())
                .containsExactly(
                        "version 1 of all/a has two contents",
                        "the history of all/a lacks version 3",
                        "all/a went from version 1 to 3 in its history");
    }

    private static RateTable table(long version, String currency) {
        RateTable table = new RateTable();
        table.setVersion(version);
        table.setCurrency(currency);
        return table;
    }
}
