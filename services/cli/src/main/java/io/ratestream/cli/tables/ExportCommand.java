package io.ratestream.cli.tables;

import static io.ratestream.cli.options.ServiceOptions.PATIENCE;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.WorkFailedException;
import io.ratestream.avro.RateTable;
import io.ratestream.cli.options.KafkaOptions;
import io.ratestream.cli.options.Selection;
import io.ratestream.cli.options.ServiceOptions;
import io.ratestream.cli.options.TablesFile;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.client.Connection;
import io.ratestream.client.RateTables;
import io.ratestream.client.TableKey;
import io.ratestream.intake.files.FileFailure;
import io.ratestream.reports.export.Export;
import io.ratestream.reports.export.ExportedTable;
import io.ratestream.reports.tables.SavedTables;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes tables as the flat file that a rating engine imports. */
@Command(
        name = "export",
        description = {
            "Write rate tables as CSV or xlsx, for a rating engine or a spreadsheet.",
            "Each line is a base rate or one level's relativity, with its interval, exposure and observed experience."
        },
        footer = {
            "",
            "Examples:",
            "  ratestream export --tables tables.json --output rates.xlsx",
            "  ratestream export --plan motor.yaml --released --territory north > north.csv"
        })
public final class ExportCommand implements Callable<Integer> {
    private static final double NOTABLE_ERROR = 0.03;

    @Option(names = "--tables", paramLabel = "JSON", description = TablesFile.DESCRIPTION)
    private @Nullable Path tablesFile;

    @Option(names = "--plan", paramLabel = "FILE", description = "Or the plan of a running service.")
    private @Nullable Path planFile;

    @Option(names = "--released", description = "The service's tables in force under release control, not its latest.")
    private boolean released;

    @Option(names = "--version", paramLabel = "N", description = "This version of one of the service's tables.")
    private @Nullable Long version;

    @Mixin
    private final Selection selection = new Selection();

    @Option(
            names = "--output",
            paramLabel = "FILE",
            description = "A .csv or .xlsx file. Default: CSV on standard output.")
    private @Nullable Path output;

    @Mixin
    private final KafkaOptions kafka = new KafkaOptions();

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public Integer call() throws IOException {
        Export format = output == null ? Export.CSV : Export.of(output);
        List<RateTable> tables;
        if (planFile != null && tablesFile == null) {
            tables = published(new ServiceOptions(planFile, kafka));
        } else if (tablesFile != null && planFile == null && !released && version == null) {
            tables = saved(TablesFile.read(tablesFile));
        } else {
            throw new BadInputException("give either --tables or --plan; --released and --version go with --plan");
        }
        if (tables.isEmpty()) {
            throw new WorkFailedException("there are no tables to export");
        }
        List<ExportedTable> exported = Export.prepare(tables);
        if (output == null) {
            Export.writeCsv(exported, terminal.out());
        } else {
            write(output, format, exported);
        }
        stateError(Collections.max(exported, Comparator.comparingDouble(ExportedTable::largestError)));
        return 0;
    }

    private void stateError(ExportedTable worst) {
        String error = Numbers.percent(worst.largestError(), 2) + ", in " + TableKey.of(worst.table());
        if (worst.largestError() > NOTABLE_ERROR) {
            terminal.warn("base rate times relativities misses a quote by up to " + error
                    + ". Quote from the table where that matters.");
        } else {
            terminal.note(
                    "Base rate times relativities adds up to the quotes over each table's sample of its business. The largest error for one risk is "
                            + error + ".");
        }
    }

    private List<RateTable> saved(SavedTables saved) {
        saved.withheld().forEach((key, reason) -> {
            if (selection.includes(key)) {
                terminal.warn(key + " is withheld: " + reason);
            }
        });
        return chosen(saved.all());
    }

    private List<RateTable> published(ServiceOptions service) {
        Connection connection = released ? service.connectForReleases() : service.connect();
        try (RateTables source = released ? RateTables.followReleased(connection) : RateTables.follow(connection)) {
            source.awaitCaughtUp(PATIENCE);
            List<RateTable> tables = chosen(source.all());
            if (version == null) {
                return tables;
            } else if (tables.size() != 1) {
                throw new BadInputException(
                        "--version is that of one table; choose it with --territory and --coverage");
            }
            return List.of(source.history()
                    .version(TableKey.of(tables.get(0)), version)
                    .value());
        }
    }

    private List<RateTable> chosen(List<RateTable> tables) {
        selection.requireAmong(tables.stream().map(TableKey::of).toList());
        return tables.stream()
                .filter(table -> selection.includes(TableKey.of(table)))
                .toList();
    }

    /** The file is made in memory first, so that a failure cannot leave half of it for an engine to import. */
    private void write(Path file, Export format, List<ExportedTable> tables) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        format.write(tables, bytes);
        try {
            Files.write(file, bytes.toByteArray());
        } catch (IOException e) {
            throw FileFailure.of(file, e);
        }
        terminal.note("Wrote " + Numbers.count(tables.size(), "table") + " to " + file + ".");
    }
}
