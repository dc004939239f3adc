package io.ratestream.api.tables;

import io.javalin.http.Header;
import io.javalin.http.HttpStatus;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.api.http.Call;
import io.ratestream.api.http.Problem;
import io.ratestream.api.http.Router;
import io.ratestream.api.http.Scope;
import io.ratestream.avro.FitStatus;
import io.ratestream.avro.RateTable;
import io.ratestream.avro.ServiceStatus;
import io.ratestream.client.RateTables;
import io.ratestream.client.Stamped;
import io.ratestream.control.status.StatusBoard;
import io.ratestream.reports.export.Export;
import io.ratestream.reports.export.ExportedTable;
import io.ratestream.reports.tables.BookBalance;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.Predicate;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** The routes that give tables: in full, in summary and as files. */
public final class TableRoutes {
    static final String TABLE = "/v1/tables/{coverage}/{territory}";

    private record Withheld(String coverage, String territory, String reason) {}

    private record Listing(List<RateTable> tables, List<Withheld> withheld) {}

    private record Overview(
            String plan,
            Instant at,
            @Nullable Instant heardAt,
            boolean releaseControl,
            boolean shapes,
            boolean accounts,
            List<Summary> tables,
            List<FitStatus> fits,
            List<BookBalance> balance) {}

    private final String plan;
    private final Catalogue catalogue;
    private final StatusBoard board;
    /** GeoJSON, or null when the plan has none. */
    private final @Nullable String shapes;

    private final boolean accounts;
    private final Clock clock;

    public TableRoutes(
            String plan,
            Catalogue catalogue,
            StatusBoard board,
            @Nullable String shapes,
            boolean accounts,
            Clock clock) {
        this.plan = plan;
        this.catalogue = catalogue;
        this.board = board;
        this.shapes = shapes;
        this.accounts = accounts;
        this.clock = clock;
    }

    public void addTo(Router router) {
        router.get("/v1/tables", Scope.QUOTE, this::list, "source", "coverage");
        router.get("/v1/summary", this::summary, "source", "coverage");
        router.get(
                "/v1/balance",
                call -> call.reply(Map.of("balance", BookBalance.of(tables(call)))),
                "source",
                "coverage");
        router.get("/v1/export", Scope.QUOTE, call -> export(call, plan, tables(call)), "source", "coverage", "format");
        router.get("/v1/shapes", this::shapes);
        router.get(TABLE, Scope.QUOTE, call -> call.reply(table(call)), "source", "version", "at");
        router.get(TABLE + "/export", Scope.QUOTE, this::exportOne, "source", "version", "at", "format");
    }

    private void list(Call call) throws IOException {
        List<RateTable> tables = tables(call);
        List<Withheld> withheld = board.withheld().stream()
                .filter(fit -> covers(call).test(fit.getCoverage()))
                .filter(fit -> catalogue
                        .source(call.query())
                        .table(fit.getCoverage(), fit.getTerritory())
                        .isEmpty())
                .map(fit -> new Withheld(fit.getCoverage(), fit.getTerritory(), fit.getReason()))
                .toList();
        call.reply(new Listing(tables, withheld));
    }

    private void summary(Call call) throws IOException {
        call.reply(new Overview(
                plan,
                clock.instant(),
                board.service().map(ServiceStatus::getHeardAt).orElse(null),
                catalogue.hasReleases(),
                shapes != null,
                accounts,
                stamped(call).stream().map(Summary::of).toList(),
                board.fits().stream()
                        .filter(fit -> covers(call).test(fit.getCoverage()))
                        .toList(),
                BookBalance.of(tables(call))));
    }

    private void shapes(Call call) {
        if (shapes == null) {
            throw new Problem(HttpStatus.NOT_FOUND, "the plan has no shapes");
        }
        call.context().contentType("application/geo+json").result(shapes.getBytes(StandardCharsets.UTF_8));
    }

    private void exportOne(Call call) throws IOException {
        RateTable table = table(call);
        export(
                call,
                String.join("-", plan, table.getCoverage(), table.getTerritory(), "v" + table.getVersion()),
                List.of(table));
    }

    private static void export(Call call, String name, List<RateTable> tables) throws IOException {
        Export format = call.query().choice("format", "csv", "xlsx").equals("csv") ? Export.CSV : Export.XLSX;
        String file = name.replaceAll("[^A-Za-z0-9._-]", "_") + "." + format.extension();
        // The header needs every table. A large book's rows would fill the heap, so they wait on disk, compressed.
        Path spool = Files.createTempFile("ratestream-export", null);
        try {
            double error = write(format, tables, spool);
            call.context()
                    .header("Ratestream-Largest-Error", Numbers.fixed(error, 6))
                    .contentType(format.mediaType())
                    .header(Header.CONTENT_DISPOSITION, "attachment; filename=\"" + file + "\"");
            try (InputStream in = new InflaterInputStream(Files.newInputStream(spool))) {
                in.transferTo(call.context().outputStream());
            }
        } finally {
            Files.delete(spool);
        }
    }

    /** Returns the largest error of any table's rows against a quote. */
    private static double write(Export format, List<RateTable> tables, Path spool) throws IOException {
        DoubleAccumulator error = new DoubleAccumulator(Math::max, 0);
        try (OutputStream out = new BufferedOutputStream(new DeflaterOutputStream(Files.newOutputStream(spool)))) {
            format.write(
                    () -> tables.stream()
                            .map(table -> {
                                ExportedTable exported = new ExportedTable(table);
                                error.accumulate(exported.largestError());
                                return exported;
                            })
                            .iterator(),
                    out);
        }
        return error.get();
    }

    private RateTable table(Call call) {
        return catalogue.table(call.key(), call.query()).value();
    }

    private List<RateTable> tables(Call call) {
        return stamped(call).stream().map(Stamped::value).toList();
    }

    private List<Stamped<RateTable>> stamped(Call call) {
        RateTables source = catalogue.source(call.query());
        call.query().text("coverage").ifPresent(catalogue::requireCoverage);
        return source.keys().stream()
                .filter(key -> covers(call).test(key.coverage()))
                .flatMap(key -> source.stamped(key).stream())
                .toList();
    }

    private static Predicate<String> covers(Call call) {
        return coverage -> call.query().text("coverage").orElse(coverage).equals(coverage);
    }
}
