package io.ratestream.cli.analysis;

import static io.ratestream.cli.options.ServiceOptions.PATIENCE;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.WorkFailedException;
import io.ratestream.actuarial.monitoring.DriftTest.Drift;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.statistics.StatisticsKey;
import io.ratestream.avro.RateTable;
import io.ratestream.cli.options.BookOptions;
import io.ratestream.cli.options.KafkaOptions;
import io.ratestream.cli.options.ReportOption;
import io.ratestream.cli.options.Selection;
import io.ratestream.cli.options.ServiceOptions;
import io.ratestream.cli.options.TablesFile;
import io.ratestream.cli.terminal.FormatOption;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.client.Connection;
import io.ratestream.client.RateTables;
import io.ratestream.client.TableKey;
import io.ratestream.intake.book.LoadedBook;
import io.ratestream.reports.json.Json;
import io.ratestream.reports.monitor.MonitorPage;
import io.ratestream.reports.monitor.MonitorReport;
import io.ratestream.reports.monitor.TableMonitor;
import io.ratestream.reports.page.Page;
import io.ratestream.server.drift.LiveBook;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** Sets tables against the claims that have come since, from files or from a running service. */
@Command(
        name = "monitor",
        header = "Set the claims that have come against those that a table expected, and test for drift.",
        description = "Gives actual against expected by month, territory and factor level, and loss ratios. With"
                + " --exposures it reads files and needs --tables. Otherwise it reads the running service, and takes"
                + " its tables in force unless --tables or --version chooses others.",
        footer = {
            "",
            "Examples:",
            "  ratestream monitor --plan motor.yaml --tables january.json --exposures policies.csv --claims claims.csv",
            "  ratestream monitor --plan motor.yaml --territory north --version 12 --report north.html"
        },
        modelTransformer = ExplainCommand.FilesOptional.class)
public final class MonitorCommand implements Callable<Integer> {
    @Mixin
    private BookOptions files = new BookOptions();

    @Option(
            names = "--tables",
            paramLabel = "JSON",
            description = "Monitor this output of 'fit' or 'tables'; - for standard input.")
    private @Nullable Path saved;

    @Option(names = "--version", paramLabel = "N", description = "Monitor this version of one of the service's tables.")
    private @Nullable Long version;

    @Option(
            names = "--since",
            paramLabel = "DATE",
            converter = BookOptions.IsoDate.class,
            description =
                    "Watch the days after this. Default: the table's valuation date, and for a table in force a year ago at the latest.")
    private @Nullable LocalDate since;

    @Option(names = "--check", description = "Exit with 1 if drift is signalled.")
    private boolean check;

    @Mixin
    private Selection selection = new Selection();

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Mixin
    private ReportOption html = new ReportOption();

    @Mixin
    private FormatOption format = new FormatOption();

    @Mixin
    private Terminal terminal = new Terminal();

    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Override
    public Integer call() throws IOException {
        ParseResult given = spec.commandLine().getParseResult();
        refuseContradictions(given);
        html.check();
        MonitorReport report = given.hasMatchedOption("--exposures") ? fromFiles() : fromService();
        if (report.tables().isEmpty()) {
            throw new BadInputException("nothing can be monitored: "
                    + report.unmonitored().stream()
                            .findFirst()
                            .map(none ->
                                    new TableKey(none.coverage(), none.territory()) + ", for one: " + none.reason())
                            .orElse("there are no tables"));
        }
        Page page = MonitorPage.of(report);
        format.print(terminal, page, () -> Json.tree(report));
        html.write(terminal, () -> page.html("Monitoring of " + report.plan(), "Amounts are in " + report.currency()));
        return check && report.count(Drift.RISE) + report.count(Drift.FALL) > 0 ? 1 : 0;
    }

    private void refuseContradictions(ParseResult given) {
        if (!given.hasMatchedOption("--plan")) {
            throw new BadInputException("give --plan");
        }
        if (saved != null && version != null) {
            throw new BadInputException("give --tables or --version, not both");
        }
        if (given.hasMatchedOption("--exposures") && saved == null) {
            throw new BadInputException("give the tables to monitor as --tables. For those that these files would have"
                    + " given at an earlier date, save the output of 'fit --as-of DATE --format json'.");
        }
        for (String option : List.of("--claims", "--bad-rows", "--as-of")) {
            if (given.hasMatchedOption(option) && !given.hasMatchedOption("--exposures")) {
                throw new BadInputException(option + " is for files, and needs --exposures");
            }
        }
    }

    private MonitorReport fromFiles() {
        List<RateTable> tables = saved();
        LoadedBook loaded = files.load(terminal);
        loaded.report(terminal);
        Map<StatisticsKey, Statistics> book = new HashMap<>();
        loaded.plan()
                .coverages()
                .forEach(coverage -> loaded.statistics(coverage)
                        .forEach((territory, own) -> book.put(new StatisticsKey(coverage.name(), territory), own)));
        return report(new TableMonitor(loaded.plan(), book, loaded.asOf()), tables, RateTable::getAsOf);
    }

    private MonitorReport fromService() {
        ServiceOptions service = new ServiceOptions(files.planFile(), kafka);
        Connection connection = service.connect();
        try (RateTables latest = RateTables.follow(connection)) {
            latest.awaitCaughtUp(PATIENCE);
            TableMonitor monitor = new LiveBook(service.plan(), kafka.connect())
                    .at(TableMonitor.valuationDate(latest.all())
                            .orElseThrow(() -> new WorkFailedException("the service has no tables yet")));
            if (saved != null || version != null) {
                return report(
                        monitor, version == null ? saved() : List.of(pinned(latest, version)), RateTable::getAsOf);
            }
            return report(
                    monitor,
                    service.plan().release() == null ? latest.all() : released(connection),
                    monitor::sinceInForce);
        }
    }

    private MonitorReport report(
            TableMonitor monitor, List<RateTable> tables, Function<RateTable, LocalDate> usualSince) {
        selection.requireAmong(tables.stream().map(TableKey::of).toList());
        return monitor.report(tables, selection::includes, table -> since == null ? usualSince.apply(table) : since);
    }

    private List<RateTable> saved() {
        return TablesFile.read(Objects.requireNonNull(saved)).all();
    }

    private RateTable pinned(RateTables latest, long number) {
        selection.requireAmong(latest.keys());
        List<TableKey> keys = latest.keys().stream().filter(selection::includes).toList();
        if (keys.size() != 1) {
            throw new BadInputException("--version is that of one table; choose it with --territory and --coverage");
        }
        return latest.history().version(keys.get(0), number).value();
    }

    private static List<RateTable> released(Connection connection) {
        try (RateTables released = RateTables.followReleased(connection)) {
            released.awaitCaughtUp(PATIENCE);
            if (released.all().isEmpty()) {
                throw new WorkFailedException("no table has been released yet; choose one with --version");
            }
            return released.all();
        }
    }
}
