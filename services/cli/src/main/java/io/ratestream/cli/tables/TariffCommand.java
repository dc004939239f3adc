package io.ratestream.cli.tables;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.plan.Decimals;
import io.ratestream.actuarial.tariff.Dislocation;
import io.ratestream.actuarial.tariff.Tariff;
import io.ratestream.actuarial.tariff.TariffLine;
import io.ratestream.cli.options.ReportOption;
import io.ratestream.cli.options.TablesFile;
import io.ratestream.cli.terminal.FormatOption;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.intake.book.PlanFile;
import io.ratestream.intake.files.OutputFile;
import io.ratestream.intake.files.RowCounts;
import io.ratestream.intake.tariff.Fills;
import io.ratestream.intake.tariff.PricedFile;
import io.ratestream.intake.tariff.Renewals;
import io.ratestream.intake.tariff.RiskRows;
import io.ratestream.intake.tariff.TableRisks;
import io.ratestream.intake.tariff.TariffFile;
import io.ratestream.reports.export.Export;
import io.ratestream.reports.json.Json;
import io.ratestream.reports.page.Page;
import io.ratestream.reports.tables.SavedTables;
import io.ratestream.reports.tariff.Exhibit;
import io.ratestream.reports.tariff.RateChange;
import io.ratestream.reports.tariff.TariffWorkbook;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** Turns saved tables into a tariff, and compares it with the one in force. Every input is checked before anything is written. */
@Command(
        name = "tariff",
        header = "Turn tables into a rounded, balanced tariff, and compare it with the current one.",
        description =
                "Gives one set of relativities with a factor for each territory. Selected values take the place of"
                        + " indicated ones, and the base rate restores the total. 'quote --tariff' prices from the result.",
        footer = {
            "",
            "Examples:",
            "  ratestream tariff --tables tables.json --output tariff.xlsx --report exhibit.html",
            "  ratestream tariff --tables tables.json --selections selected.csv --output new.xlsx \\",
            "    --current old.xlsx --policies in-force.csv --max-rise 15%% --dislocation renewals.csv"
        })
public final class TariffCommand implements Callable<Integer> {
    private static final int MOST_DECIMALS = 10;

    @Option(names = "--tables", required = true, paramLabel = "JSON", description = TablesFile.DESCRIPTION)
    private Path tablesFile = Path.of("");

    @Option(names = "--output", paramLabel = "FILE", description = "Write the tariff to this .xlsx or .csv file.")
    private @Nullable Path output;

    @Option(names = "--by-territory", description = "Give each territory a base rate and relativities of its own.")
    private boolean byTerritory;

    @Option(
            names = "--selections",
            paramLabel = "FILE",
            description =
                    "Values to use in place of the indicated: a table with factor, level, value and reason, and optionally coverage and territory.")
    private @Nullable Path selections;

    @Option(
            names = "--decimals",
            paramLabel = "N",
            description = "Round relativities to so many decimals, keeping two digits at least. Default: 3.")
    private int decimals = 3;

    @Option(
            names = "--policies",
            paramLabel = "FILE",
            description =
                    "The policies in force, one to a row, as for 'quote'. Default: the tables' samples of their business.")
    private @Nullable Path policies;

    @Option(names = "--current", paramLabel = "FILE", description = "The tariff in force, in the form of --output.")
    private @Nullable Path currentFile;

    @Option(
            names = "--max-rise",
            paramLabel = "SHARE",
            converter = Share.class,
            description = "Cap a renewal's rise, as in 15%%.")
    private @Nullable BigDecimal maxRise;

    @Option(names = "--max-fall", paramLabel = "SHARE", converter = Share.class, description = "Cap a renewal's fall.")
    private @Nullable BigDecimal maxFall;

    @Option(
            names = "--dislocation",
            paramLabel = "FILE",
            description = "Write each policy with its current, proposed and capped premium to this CSV file.")
    private @Nullable Path dislocationFile;

    @Option(
            names = "--plan",
            paramLabel = "FILE",
            description =
                    "A plan whose 'files' section says how to read these files, and whose 'columns' name the policies' territory.")
    private @Nullable Path plan;

    @Mixin
    private final ReportOption report = new ReportOption();

    @Mixin
    private final FormatOption format = new FormatOption();

    @Mixin
    private final Terminal terminal = new Terminal();

    /** What {@code --format json} prints. */
    record Document(
            String currency,
            List<TariffLine> lines,
            List<RateChange.Balanced> baseRates,
            Dislocation.@Nullable Summary dislocation) {}

    /** Reads {@code 15%} or {@code 0.15}. */
    static final class Share implements ITypeConverter<BigDecimal> {
        @Override
        public BigDecimal convert(String text) {
            boolean percent = text.endsWith("%");
            double number = Decimals.parse(
                    percent ? text.substring(0, text.length() - 1).strip() : text);
            if (!(number >= 0) || (!percent && number >= 1)) {
                throw new TypeConversionException(Spelling.quote(text) + " is not a share such as 15% or 0.15");
            }
            return BigDecimal.valueOf(number).movePointLeft(percent ? 2 : 0);
        }
    }

    @Override
    public Integer call() throws IOException {
        checkOptions();
        Export form = output == null ? Export.CSV : Export.of(output);
        var given = new RiskRows.Given(null, null, plan == null ? null : PlanFile.read(plan));
        SavedTables tables = TablesFile.read(tablesFile);
        tables.withheld()
                .forEach((key, reason) -> terminal.warn(key + " is left out, as its table is withheld: " + reason));
        TableRisks inForce = policies == null ? null : new TableRisks(policies, tables.all(), tables.reasons(), given);
        RateChange change = new RateChange(
                tables.quoters().values(),
                byTerritory,
                indicated -> selections == null
                        ? List.of()
                        : TariffFile.selections(selections, given.files(), indicated, terminal::warn),
                decimals,
                inForce == null ? null : business(inForce, tables));
        Tariff tariff = change.tariff();
        byte[] workbook = output == null ? new byte[0] : TariffWorkbook.write(tariff, form);
        Tariff current = currentFile == null
                ? null
                : TariffFile.tariff(currentFile, given.files(), tariff.currency(), terminal::warn);
        Dislocation.Summary dislocation =
                inForce == null || current == null ? null : dislocate(inForce, current, tariff, given);

        if (output != null) {
            OutputFile.write(output, terminal, file -> Files.write(file, workbook));
        }
        Exhibit exhibit = new Exhibit(change, current, dislocation);
        Page page = exhibit.page();
        report.write(terminal, () -> page.html(exhibit.title(), exhibit.subtitle()));
        if (format.json()) {
            terminal.json(Json.tree(
                    new Document(tariff.currency().getCurrencyCode(), tariff.lines(), change.balanced(), dislocation)));
            exhibit.warnings().forEach(terminal::warn);
        } else {
            page.print(terminal.out());
            if (output == null) {
                terminal.note(
                        "Add --output tariff.xlsx for the tariff, and --report exhibit.html for every relativity beside its experience.");
            }
        }
        return 0;
    }

    private void checkOptions() {
        report.check();
        if (decimals < 0 || decimals > MOST_DECIMALS) {
            throw new BadInputException("--decimals must be from 0 to " + MOST_DECIMALS);
        } else if ((maxRise != null || maxFall != null || dislocationFile != null)
                && (currentFile == null || policies == null)) {
            throw new BadInputException("--max-rise, --max-fall and --dislocation need both --current and --policies");
        }
        for (Path written :
                Stream.of(output, dislocationFile).filter(Objects::nonNull).toList()) {
            if (Stream.of(output, dislocationFile, policies, currentFile, selections, tablesFile)
                            .filter(other -> other != null
                                    && other.toAbsolutePath()
                                            .normalize()
                                            .equals(written.toAbsolutePath().normalize()))
                            .count()
                    > 1) {
                throw new BadInputException(written + " is named twice, and would be overwritten");
            }
        }
    }

    private RateChange.Business business(TableRisks risks, SavedTables tables) {
        PricedFile inForce = new PricedFile(risks.file(), terminal);
        Fills fills = new Fills();
        RowCounts counts = inForce.check(row -> {
            risks.price(row, tables::point);
            fills.add(risks.rows().filled(row));
        });
        if (counts.read() == 0) {
            throw new BadInputException(inForce.file().name() + ": there are no policies in it");
        }
        inForce.report(counts);
        fills.warn(inForce);
        return visitor -> inForce.check(row -> risks.price(row, (table, risk) -> {
            visitor.risk(tables.quoter(table), risk, 1);
            return risk;
        }));
    }

    private Dislocation.Summary dislocate(TableRisks inForce, Tariff current, Tariff proposed, RiskRows.Given given) {
        Dislocation dislocation = new Dislocation(maxRise, maxFall);
        Renewals renewals =
                new Renewals(new PricedFile(inForce.file(), terminal), current, proposed, given, dislocation);
        if (dislocationFile != null) {
            OutputFile.write(dislocationFile, terminal, renewals::writeTo);
        }
        return dislocation.summary();
    }
}
