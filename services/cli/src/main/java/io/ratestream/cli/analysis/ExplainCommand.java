package io.ratestream.cli.analysis;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Inference;
import io.ratestream.avro.RateTable;
import io.ratestream.cli.options.BookOptions;
import io.ratestream.cli.options.CoverageOption;
import io.ratestream.cli.options.ReportOption;
import io.ratestream.cli.options.TablesFile;
import io.ratestream.cli.terminal.FormatOption;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.client.TableKey;
import io.ratestream.intake.book.LoadedBook;
import io.ratestream.reports.explain.DrawsFile;
import io.ratestream.reports.explain.ExplainedTerritory;
import io.ratestream.reports.page.Page;
import io.ratestream.reports.tables.SavedTables;
import io.ratestream.server.tables.TerritoryTables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** Explains one territory's rates. */
@Command(
        name = "explain",
        header = "Explain one territory's rates: who lent what, and how far it was trusted.",
        description = "Gives the donors and their powers, the prior's worth in claims and years, credibility, any"
                + " conflict with own experience, the rate under other powers, the most similar donors, and the checks"
                + " on the posterior. It rates the files of --plan and --exposures, or reads saved --tables.",
        footer = {
            "",
            "Examples:",
            "  ratestream explain --plan motor.yaml --exposures policies.csv --claims claims.csv --territory north",
            "  ratestream tables --plan motor.yaml --format json | ratestream explain --tables - --territory north"
        },
        modelTransformer = ExplainCommand.FilesOptional.class)
public final class ExplainCommand implements Callable<Integer> {
    private static final List<String> FOR_FILES =
            List.of("--plan", "--exposures", "--claims", "--bad-rows", "--as-of", "--mcmc", "--draws");

    @Mixin
    private BookOptions options = new BookOptions();

    @Option(
            names = "--tables",
            paramLabel = "JSON",
            description = "Explain this output of 'tables' or 'fit' instead of rating files; - for standard input.")
    private @Nullable Path saved;

    @Option(
            names = "--territory",
            paramLabel = "NAME",
            description = "The territory to explain. It may be left out when there is only one.")
    private @Nullable String territory;

    @Mixin
    private CoverageOption coverages = new CoverageOption();

    @Option(names = "--mcmc", description = "Sample the posterior by MCMC, and show the chains' diagnostics.")
    private boolean mcmc;

    @Option(names = "--draws", paramLabel = "FILE", description = "Also write the posterior's draws to this CSV file.")
    private @Nullable Path draws;

    @Mixin
    private ReportOption report = new ReportOption();

    @Mixin
    private FormatOption format = new FormatOption();

    @Mixin
    private Terminal terminal = new Terminal();

    @Spec
    private CommandSpec spec = CommandSpec.create();

    /** Saved tables need no files, so the options that name them are checked here rather than by the parser. */
    static final class FilesOptional implements IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec spec) {
            for (OptionSpec option : List.copyOf(spec.options())) {
                spec.remove(option).addOption(option.toBuilder().required(false).build());
            }
            return spec;
        }
    }

    @Override
    public Integer call() throws IOException {
        report.check();
        ExplainedTerritory explained = explain(spec.commandLine().getParseResult());
        List<RateTable> tables = explained.listing().tables();
        Page page = explained.page();
        format.print(terminal, page, () -> explained.listing().json(explained.balances()));
        report.write(
                terminal,
                () -> page.html(
                        "The rates explained",
                        tables.isEmpty() ? "" : tables.get(0).getPlan()));
        explained.balances().forEach(balance -> balance.warnings().forEach(terminal::warn));
        return draws != null && tables.isEmpty() ? 1 : 0;
    }

    private ExplainedTerritory explain(ParseResult given) throws IOException {
        if (saved != null) {
            FOR_FILES.stream().filter(given::hasMatchedOption).findFirst().ifPresent(option -> {
                throw new BadInputException(option + " is for rating files, and --tables are rated already");
            });
            return fromTables(TablesFile.read(saved));
        } else if (given.hasMatchedOption("--plan") && given.hasMatchedOption("--exposures")) {
            return fromFiles();
        }
        throw new BadInputException("give --plan and --exposures, or --tables");
    }

    private ExplainedTerritory fromTables(SavedTables all) {
        List<TableKey> keys = Stream.concat(all.quoters().keySet().stream(), all.withheld().keySet().stream())
                .toList();
        List<String> chosen = coverages.chosen(
                keys.stream().map(TableKey::coverage).distinct().toList());
        String name = territory(keys.stream()
                .filter(key -> chosen.contains(key.coverage()))
                .map(TableKey::territory)
                .collect(Collectors.toCollection(TreeSet::new)));
        return ExplainedTerritory.of(all, chosen, name);
    }

    private ExplainedTerritory fromFiles() throws IOException {
        List<Coverage> chosen = coverages.chosen(options.plan());
        if (draws != null && chosen.size() > 1) {
            throw new BadInputException("--draws writes one coverage, and the plan has several: add --coverage");
        }
        LoadedBook loaded = options.load(terminal);
        loaded.report(terminal);
        TerritoryTables book = new TerritoryTables(loaded, chosen);
        return book.explain(
                territory(book.territories()),
                mcmc ? Inference.MCMC : options.plan().inference(),
                fit -> {
                    if (draws != null) {
                        terminal.note("Wrote " + Numbers.count(DrawsFile.write(fit, draws), "draw") + " to " + draws);
                    }
                });
    }

    private String territory(SortedSet<String> known) {
        if (territory == null && known.size() == 1) {
            return known.first();
        }
        if (territory == null) {
            throw new BadInputException(
                    known.isEmpty()
                            ? "there is no territory to explain"
                            : "name one of the " + Numbers.count(known.size())
                                    + " territories with --territory, such as " + Spelling.quote(known.first()));
        }
        Spelling.requireAmong("territory", List.of(territory), known);
        return territory;
    }
}
