package io.ratestream.loadtest.map;

import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.ClaimStatus;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.ledger.Ledger;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.actuarial.rating.Book;
import io.ratestream.actuarial.rating.Rating;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.table.RateTable;
import io.ratestream.simulator.PostcodeBook;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;

/** A simulated book of postcodes, taken through the ledger to its statistics. */
record SimulatedMap(Plan plan, Map<String, Statistics> statistics) {

    /** Takes further keys of the plan's map, as indented lines. */
    static SimulatedMap of(PostcodeBook book, boolean withSeverity, String mapKeys) {
        Plan plan = PlanReader.read(book.plan("postcodes", withSeverity) + mapKeys, "postcodes.yaml");
        Ledger ledger = new Ledger(plan);
        int number = 0;
        for (PostcodeBook.Row row : book.rows()) {
            String id = Integer.toString(number++);
            Map<String, String> factors = Map.of("Age", row.age(), "Fuel", row.fuel());
            String year = Integer.toString(row.year());
            ledger.add(new ExposureEvent(
                    id, year, 1, false, row.postcode(), factors, List.of(), null, null, row.exposure(), year));
            if (row.claims() > 0) {
                long cents = Math.round(100 * row.losses());
                ledger.add(new ClaimEvent(
                        id,
                        1,
                        id,
                        year,
                        null,
                        null,
                        null,
                        null,
                        ClaimStatus.CLOSED,
                        List.of(),
                        cents,
                        null,
                        row.claims()));
            }
        }
        return new SimulatedMap(plan, ledger.statistics(Plan.ALL));
    }

    /** Fits the map from nothing, as the service does on its timer, and writes every territory's table. */
    List<RateTable> refit() {
        LocalDate asOf = LocalDate.of(PostcodeBook.LAST_YEAR, 12, 31);
        Book book = Book.of(plan, plan.coverages().get(0), statistics, asOf, null);
        return book.territories().stream()
                .map(territory -> book.rate(territory, statistics.getOrDefault(territory, Statistics.EMPTY)))
                .map(rating -> {
                    if (rating instanceof Rating.Rated rated) {
                        return rated.table();
                    }
                    throw new IllegalStateException("A territory has no table: " + rating);
                })
                .toList();
    }
}
