package io.ratestream.reports.monitor;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.ratestream.actuarial.monitoring.DriftTest;
import io.ratestream.actuarial.monitoring.Performance;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How some tables have fared, as of one date.
 *
 * @param totals for each coverage with several territories, all of them together. This shows a drift that each alone is
 *     too small to
 */
public record MonitorReport(
        String plan,
        String currency,
        LocalDate asOf,
        List<Monitored> tables,
        List<Monitored> totals,
        List<Unmonitored> unmonitored) {

    /** One table, or a coverage's total, which has no territory, version or table date. */
    public record Monitored(
            String coverage,
            @Nullable String territory,
            @Nullable Long version,
            @Nullable LocalDate tableAsOf,
            @JsonUnwrapped Performance performance,
            List<String> notes) {

        public DriftTest.Drift drift() {
            return performance.test().drift();
        }
    }

    public record Unmonitored(String coverage, String territory, String reason) {}

    /** How many tables and totals signal this. */
    public long count(DriftTest.Drift drift) {
        return all().filter(one -> one.drift() == drift).count();
    }

    Stream<Monitored> all() {
        return Stream.concat(totals.stream(), tables.stream());
    }
}
