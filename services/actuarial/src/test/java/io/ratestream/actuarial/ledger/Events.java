package io.ratestream.actuarial.ledger;

import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.ClaimStatus;
import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanReader;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;

/** Short ways to write events for the ledger's tests. */
final class Events {
    /** Glass is rated by segment, so that its statistics hold every kind of entry. */
    static final Plan PLAN = PlanReader.read("""
            name: ledger
            currency: EUR
            factors:
              Age: {bands: [18, 30]}
            frequency: {family: poisson, factors: [Age]}
            coverages:
              liability: {}
              glass:
                frequency: {family: negative-binomial, factors: [Age]}
            """, "ledger.yaml");

    private Events() {}

    static SegmentDraft segment(String policy, String territory) {
        return new SegmentDraft(policy, territory);
    }

    static ClaimDraft claim(String claim, String policy) {
        return new ClaimDraft(claim, policy);
    }

    static Ledger ledgerOf(List<? extends Event> events) {
        Ledger ledger = new Ledger(PLAN);
        events.forEach(ledger::add);
        return ledger;
    }

    static LocalDate date(String text) {
        return text == null ? null : LocalDate.parse(text);
    }

    static final class SegmentDraft {
        private final String policy;
        private final String territory;
        private String id = "";
        private long revision;
        private boolean voided;
        private Map<String, String> factors = Map.of("Age", "40");
        private List<String> coverages = List.of();
        private LocalDate start;
        private LocalDate end;
        private Double years;
        private String period;

        SegmentDraft(String policy, String territory) {
            this.policy = policy;
            this.territory = territory;
        }

        SegmentDraft named(String id, long revision) {
            this.id = id;
            this.revision = revision;
            return this;
        }

        SegmentDraft voided() {
            voided = true;
            return this;
        }

        SegmentDraft factors(Map<String, String> factors) {
            this.factors = factors;
            return this;
        }

        SegmentDraft carrying(String... coverages) {
            this.coverages = List.of(coverages);
            return this;
        }

        SegmentDraft from(String start, String end) {
            this.start = date(start);
            this.end = date(end);
            return this;
        }

        SegmentDraft earned(double years, String period) {
            this.years = years;
            this.period = period;
            return this;
        }

        ExposureEvent event() {
            return new ExposureEvent(
                    policy, id, revision, voided, territory, factors, coverages, start, end, years, period);
        }
    }

    static final class ClaimDraft {
        private final String claim;
        private final String policy;
        private long revision;
        private String segment;
        private String coverage = "liability";
        private LocalDate loss;
        private LocalDate report;
        private LocalDate valued;
        private ClaimStatus status = ClaimStatus.CLOSED;
        private List<String> tags = List.of();
        private Long amount = 100_000L;
        private String currency;
        private int count = 1;

        ClaimDraft(String claim, String policy) {
            this.claim = claim;
            this.policy = policy;
        }

        ClaimDraft revision(long revision) {
            this.revision = revision;
            return this;
        }

        ClaimDraft on(String segment) {
            this.segment = segment;
            return this;
        }

        ClaimDraft under(String coverage) {
            this.coverage = coverage;
            return this;
        }

        ClaimDraft lost(String loss) {
            this.loss = date(loss);
            return this;
        }

        ClaimDraft reported(String report) {
            this.report = date(report);
            return this;
        }

        ClaimDraft valued(String valued) {
            this.valued = date(valued);
            return this;
        }

        ClaimDraft status(ClaimStatus status) {
            this.status = status;
            return this;
        }

        ClaimDraft tags(List<String> tags) {
            this.tags = tags;
            return this;
        }

        ClaimDraft amount(Long amount) {
            this.amount = amount;
            return this;
        }

        ClaimDraft currency(String currency) {
            this.currency = currency;
            return this;
        }

        ClaimDraft count(int count) {
            this.count = count;
            return this;
        }

        ClaimEvent event() {
            return new ClaimEvent(
                    claim, revision, policy, segment, coverage, loss, report, valued, status, tags, amount, currency,
                    count);
        }
    }
}
