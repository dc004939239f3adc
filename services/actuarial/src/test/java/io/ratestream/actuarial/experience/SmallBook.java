package io.ratestream.actuarial.experience;

import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.ClaimStatus;
import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.ledger.Ledger;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.actuarial.statistics.Statistics;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A one-territory book without rating factors, written event by event. */
final class SmallBook {
    final Plan plan;
    private final Ledger ledger;
    private int claims;

    SmallBook(String experience) {
        this("poisson", experience);
    }

    SmallBook(String family, String experience) {
        plan = PlanReader.read("""
                name: small
                currency: EUR
                factors: {}
                frequency: {family: %s}
                severity: {family: gamma, cap: 5000}
                experience: {%s}
                """.formatted(family, experience), "small.yaml");
        ledger = new Ledger(plan);
    }

    SmallBook policy(String id, String start, String end) {
        return add(new ExposureEvent(id, "", 0, false, "all", Map.of(), List.of(), date(start), date(end), null, null));
    }

    SmallBook earned(String id, double years, @Nullable String period) {
        return add(new ExposureEvent(id, "", 0, false, "all", Map.of(), List.of(), null, null, years, period));
    }

    SmallBook closed(String policy, @Nullable String loss, @Nullable String report, long euros, String... tags) {
        return claim("closed" + ++claims, 0, policy, loss, report, report, ClaimStatus.CLOSED, euros, tags);
    }

    SmallBook claim(
            String id,
            long revision,
            String policy,
            @Nullable String loss,
            @Nullable String report,
            @Nullable String valued,
            ClaimStatus status,
            long euros,
            String... tags) {
        return add(new ClaimEvent(
                id,
                revision,
                policy,
                null,
                null,
                date(loss),
                date(report),
                date(valued),
                status,
                List.of(tags),
                100 * euros,
                null,
                1));
    }

    private SmallBook add(Event event) {
        ledger.add(event);
        return this;
    }

    Map<String, Statistics> statistics() {
        return ledger.statistics(Plan.ALL);
    }

    Statistics own() {
        return statistics().getOrDefault("all", Statistics.EMPTY);
    }

    Valuation valuation(String asOf) {
        return Valuation.of(plan, plan.coverages().get(0), statistics(), LocalDate.parse(asOf));
    }

    Appraisal appraise(String asOf) {
        return valuation(asOf).appraise(own());
    }

    private static @Nullable LocalDate date(@Nullable String text) {
        return text == null ? null : LocalDate.parse(text);
    }
}
