package io.ratestream.actuarial.spatial;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.actuarial.aggregate.Horizon;
import io.ratestream.actuarial.aggregate.Portfolio;
import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.ClaimStatus;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.ledger.Ledger;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.actuarial.rating.Book;
import io.ratestream.actuarial.rating.Fit;
import io.ratestream.actuarial.rating.Rating;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.table.RateTable;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;

/** A small book of summarised rows with one factor, Fuel, rated through the ledger and the engine. */
final class MapBook {
    private final Plan plan;
    private final Ledger ledger;
    private int rows;

    /** Takes the plan's keys from {@code frequency} on. */
    MapBook(String yaml) {
        plan = PlanReader.read(
                "name: m\ncurrency: EUR\nfactors: {Fuel: {levels: [Petrol, Diesel]}}\n" + yaml, "m.yaml");
        ledger = new Ledger(plan);
    }

    MapBook add(String territory, double exposure, int claims) {
        return add(territory, null, false, exposure, claims, null);
    }

    /** The year and the losses may be null. */
    MapBook add(String territory, Integer year, boolean diesel, double exposure, int claims, Double losses) {
        String id = "row" + rows++;
        Map<String, String> fuel = Map.of("Fuel", diesel ? "Diesel" : "Petrol");
        String period = year == null ? null : year.toString();
        ledger.add(new ExposureEvent(id, "s", 1, false, territory, fuel, List.of(), null, null, exposure, period));
        if (claims > 0) {
            Long cents = losses == null ? null : Math.round(100 * losses);
            ledger.add(new ClaimEvent(
                    id, 1, id, "s", null, null, null, null, ClaimStatus.CLOSED, List.of(), cents, null, claims));
        }
        return this;
    }

    Book book(Book previous) {
        return Book.of(
                plan, plan.coverages().get(0), ledger.statistics(Plan.ALL), LocalDate.of(2024, 12, 31), previous);
    }

    Rating rating(Book book, String territory) {
        return book.rate(territory, ledger.statistics(Plan.ALL).getOrDefault(territory, Statistics.EMPTY));
    }

    RateTable table(Book book, String territory) {
        Rating rating = rating(book, territory);
        assertThat(rating).isInstanceOf(Rating.Rated.class);
        return ((Rating.Rated) rating).table();
    }

    RateTable table(String territory) {
        return table(book(null), territory);
    }

    Portfolio nextYear(Book book, String territory) {
        Fit fit = book.fit(territory, ledger.statistics(Plan.ALL).get(territory), plan.inference());
        return fit.portfolio(plan.coverages().get(0), new Horizon(12, fit.yearsInForce()));
    }
}
