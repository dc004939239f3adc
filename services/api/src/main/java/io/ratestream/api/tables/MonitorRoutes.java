package io.ratestream.api.tables;

import static io.ratestream.api.tables.TableRoutes.TABLE;

import io.ratestream.api.http.Bulkhead;
import io.ratestream.api.http.Call;
import io.ratestream.api.http.Fields;
import io.ratestream.api.http.Problem;
import io.ratestream.api.http.Router;
import io.ratestream.avro.RateTable;
import io.ratestream.client.RateTables;
import io.ratestream.client.TableKey;
import io.ratestream.reports.monitor.MonitorReport;
import io.ratestream.reports.monitor.TableMonitor;
import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.Function;

/** The routes that set tables against the claims that have come since. */
public final class MonitorRoutes {
    private static final int AT_ONCE = 4;

    private final Catalogue catalogue;
    private final Function<LocalDate, TableMonitor> book;
    private final Bulkhead reports = new Bulkhead(AT_ONCE, "monitoring reports");

    /** The whole book's report is costly, so it lasts as long as the reading that it was made from. */
    private final Map<TableMonitor, MonitorReport> overviews = Collections.synchronizedMap(new WeakHashMap<>());

    /** {@code book} values the service's statistics at a date. */
    public MonitorRoutes(Catalogue catalogue, Function<LocalDate, TableMonitor> book) {
        this.catalogue = catalogue;
        this.book = book;
    }

    public void addTo(Router router) {
        router.get("/v1/monitoring", this::all);
        router.get(TABLE + "/monitoring", this::one, "version", "since");
    }

    private void all(Call call) throws IOException {
        RateTables inForce = catalogue.inForce();
        call.reply(reports.run(() -> overviews.computeIfAbsent(monitor(), monitor -> monitor.overview(inForce.all()))));
    }

    private void one(Call call) throws IOException {
        Fields query = call.query();
        TableKey key = call.key();
        Optional<LocalDate> since = query.time("since").map(time -> LocalDate.ofInstant(time, ZoneOffset.UTC));
        boolean pinned = query.number("version").isPresent();
        RateTable table = (pinned ? catalogue.table(key, query) : catalogue.current(catalogue.inForce(), key)).value();
        call.reply(reports.run(() -> {
            TableMonitor monitor = monitor();
            LocalDate from = since.orElse(pinned ? table.getAsOf() : monitor.sinceInForce(table));
            return monitor.report(List.of(table), key::equals, unused -> from);
        }));
    }

    private TableMonitor monitor() {
        return book.apply(TableMonitor.valuationDate(catalogue.latestTables())
                .orElseThrow(() -> Problem.unavailable("there are no tables yet")));
    }
}
