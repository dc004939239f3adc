package io.ratestream.cli.tables;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.tariff.Tariff;
import io.ratestream.avro.AccountModifier;
import io.ratestream.avro.RateTable;
import io.ratestream.cli.options.TablesFile;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.intake.book.PlanFile;
import io.ratestream.intake.files.Row;
import io.ratestream.intake.files.RowCounts;
import io.ratestream.intake.tariff.AccountRisks;
import io.ratestream.intake.tariff.Cautions;
import io.ratestream.intake.tariff.PricedFile;
import io.ratestream.intake.tariff.RiskRows;
import io.ratestream.intake.tariff.TableRisks;
import io.ratestream.intake.tariff.TariffFile;
import io.ratestream.intake.tariff.TariffRisks;
import io.ratestream.reports.tables.QuotedRisk;
import io.ratestream.reports.tables.SavedTables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prices a file of risks from saved tables. The file is checked whole first, so the output is complete or empty. */
@Command(
        name = "quote",
        description = {
            "Price risks from saved tables or a tariff, with no service and no plan.",
            "Each risk comes back as CSV with frequency, severity, purePremium, purePremiumLower and purePremiumUpper:"
                    + " posterior means for one year, and a 95%% interval. Tables with loadings add technicalPremium."
                    + " If any price is doubtful, a caution column says why."
        },
        footer = {"", "Example:", "  ratestream quote --tables tables.json --risks risks.csv > quotes.csv"})
public final class QuoteCommand implements Callable<Integer> {
    @Option(names = "--tables", paramLabel = "JSON", description = TablesFile.DESCRIPTION)
    private @Nullable Path tablesFile;

    @Option(
            names = "--tariff",
            paramLabel = "FILE",
            description = "Or the output of 'tariff'. Each risk then comes back with purePremium and premium.")
    private @Nullable Path tariffFile;

    @Option(
            names = "--modifiers",
            paramLabel = "FILE",
            description = "The output of 'modifiers', to apply to the tables' price of each risk that has an account.")
    private @Nullable Path modifiersFile;

    @Option(
            names = "--risks",
            required = true,
            paramLabel = "FILE",
            description = "CSV, TSV or xlsx, with a territory column and one for each factor. Other columns are kept.")
    private Path risksFile = Path.of("");

    @Option(
            names = "--territory",
            paramLabel = "NAME",
            description = "The territory of risks that have no such column.")
    private @Nullable String territory;

    @Option(
            names = "--coverage",
            paramLabel = "NAME",
            description = "The coverage of risks that have no such column. Default: a line for each.")
    private @Nullable String coverage;

    @Option(
            names = "--plan",
            paramLabel = "FILE",
            description =
                    "A plan whose 'files' section says how to read the risks, and whose 'columns' name their territory and account.")
    private @Nullable Path plan;

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public Integer call() throws IOException {
        if ((tablesFile == null) == (tariffFile == null)) {
            throw new BadInputException("give either --tables or --tariff");
        }
        if (modifiersFile != null && tariffFile != null) {
            throw new BadInputException(
                    "modifiers are relative to the tables, so --modifiers needs --tables, not --tariff");
        }
        var given = new RiskRows.Given(territory, coverage, plan == null ? null : PlanFile.read(plan));
        if (tablesFile != null) {
            fromTables(TablesFile.read(tablesFile), given);
        } else if (tariffFile != null) {
            Tariff tariff = TariffFile.tariff(tariffFile, given.files(), null, terminal::warn);
            TariffRisks.quote(risksFile, tariff, tariffFile.toString(), given, terminal.out(), terminal);
        }
        return 0;
    }

    private void fromTables(SavedTables tables, RiskRows.Given given) throws IOException {
        TableRisks risks = new TableRisks(risksFile, tables.all(), tables.reasons(), given);
        PricedFile file = new PricedFile(risks.file(), terminal);
        AccountRisks accounts = modifiersFile == null
                ? null
                : new AccountRisks(modifiersFile, risks.file(), given.plan(), terminal::warn);
        BiFunction<Row, RateTable, @Nullable AccountModifier> account =
                (row, table) -> accounts == null ? null : accounts.find(row, table.getCoverage());
        Cautions cautions = new Cautions();
        RowCounts counts = file.check(row -> risks.price(row, (table, risk) -> {
                    var unused = account.apply(row, table);
                    List<String> found = new ArrayList<>(risks.rows().filled(row, risk.keySet()));
                    found.addAll(tables.point(table, risk).cautions());
                    return found;
                })
                .forEach(found -> cautions.add(row, found)));
        file.quote(
                terminal.out(),
                counts,
                risks.rows(),
                QuotedRisk.columns(tables, risks.rows().addsCoverage(), cautions.any(), accounts != null),
                row -> risks.price(
                        row,
                        (table, risk) -> QuotedRisk.of(
                                tables.quoter(table),
                                risk,
                                account.apply(row, table),
                                risks.rows().filled(row, risk.keySet()))));
        cautions.warn(terminal);
    }
}
