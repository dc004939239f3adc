package io.ratestream.actuarial.families;

import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.ClaimStatus;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.experience.Valuation;
import io.ratestream.actuarial.ledger.Ledger;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.actuarial.rating.Book;
import io.ratestream.actuarial.rating.Rating;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.table.RateTable;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/** Policies taken through the ledger, to be rated under a plan whose factors are Use and Power. */
final class Books {

    private static final LocalDate AS_OF = LocalDate.of(2024, 12, 31);

    private final Plan plan;
    private final Ledger ledger;
    private int ids;

    Books(String models) {
        plan = PlanReader.read("""
                name: test
                currency: EUR
                factors:
                  Use: {levels: [private, business]}
                  Power: {step: 1}
                """ + models, "test.yaml");
        ledger = new Ledger(plan);
    }

    Books with(String territory, List<Policy> policies) {
        for (Policy policy : policies) {
            String id = "P" + ids++;
            Map<String, String> factors =
                    Map.of("Use", policy.business() ? "business" : "private", "Power", "" + policy.power());
            ledger.add(new ExposureEvent(
                    id, "", 0, false, territory, factors, List.of(), null, null, policy.years(), null));
            for (double amount : policy.amounts()) {
                ledger.add(new ClaimEvent(
                        "C" + ids++,
                        0,
                        id,
                        null,
                        null,
                        null,
                        null,
                        null,
                        ClaimStatus.CLOSED,
                        List.of(),
                        Math.round(100 * amount),
                        null,
                        1));
            }
        }
        return this;
    }

    Plan plan() {
        return plan;
    }

    Book book() {
        return Book.of(plan, plan.coverages().get(0), statistics(), AS_OF, null);
    }

    Statistics statistics(String territory) {
        return statistics().getOrDefault(territory, Statistics.EMPTY);
    }

    Experience experience(String territory) {
        return Valuation.of(plan, plan.coverages().get(0), statistics(), AS_OF).value(statistics(territory));
    }

    Rating rating(String territory) {
        return book().rate(territory, statistics(territory));
    }

    RateTable table(String territory) {
        Rating rating = rating(territory);
        if (rating instanceof Rating.Rated rated) {
            return rated.table();
        }
        throw new AssertionError("expected a table, but got " + rating);
    }

    private SortedMap<String, Statistics> statistics() {
        return ledger.statistics(Plan.ALL);
    }
}
