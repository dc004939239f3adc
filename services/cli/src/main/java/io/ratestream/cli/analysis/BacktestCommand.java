package io.ratestream.cli.analysis;

import io.ratestream.actuarial.backtest.Protocol;
import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.plan.Borrowing;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.cli.options.BookSource;
import io.ratestream.cli.options.CoverageOption;
import io.ratestream.cli.options.ReportOption;
import io.ratestream.cli.terminal.FormatOption;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.intake.book.LoadedBook;
import io.ratestream.reports.backtest.BacktestJson;
import io.ratestream.reports.backtest.BacktestReport;
import io.ratestream.reports.backtest.BacktestResult;
import io.ratestream.reports.backtest.BookBacktest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Shows, on the user's own files, how well each way of borrowing would have rated a new territory. */
@Command(
        name = "backtest",
        modelTransformer = BookSource.ExposuresOptional.class,
        header = "Test borrowing on your own book, by pretending that each territory is new.",
        description = "Holds out half of a territory's policies, gives it back a few claims from the other half, and"
                + " scores six methods on the held-out half: own data alone, donors alone, power 0.5, Bühlmann-Straub,"
                + " a mixed model and learned powers. Territories too small to split are hidden whole, a quarter at a time."
                + " It uses the plan's factors, families and priors, but not its donors or map.")
public final class BacktestCommand implements Callable<Integer> {
    private static final int MOST_SPLITS = 1000;

    @Mixin
    private BookSource options = new BookSource();

    @Mixin
    private CoverageOption coverages = new CoverageOption();

    @Option(
            names = "--sizes",
            split = ",",
            paramLabel = "N",
            defaultValue = "0,25,100,400,1600",
            description = "The claims to give back. Default: ${DEFAULT-VALUE}.")
    private List<Integer> sizes = new ArrayList<>();

    @Option(names = "--splits", paramLabel = "N", description = "Random splits of each territory. Default: 10.")
    private int splits = 10;

    @Option(names = "--seed", paramLabel = "N", description = "Chooses the splits. Default: 1.")
    private long seed = 1;

    @Option(
            names = "--min-claims",
            paramLabel = "N",
            description = "The claims that a territory needs to be split. Default: 400.")
    private int fewestClaims = 400;

    @Option(
            names = "--donors",
            paramLabel = "all|mature|largest",
            description =
                    "Borrow from every other territory, the mature ones or the largest. Default: all, or mature if the plan chooses its donors.")
    private Protocol.@Nullable Donors donors;

    @Mixin
    private ReportOption report = new ReportOption();

    @Mixin
    private FormatOption format = new FormatOption();

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() throws IOException {
        report.check();
        Plan plan = options.plan();
        Protocol protocol = protocol(plan);
        List<Coverage> chosen = coverages.chosen(plan);
        BookBacktest backtest = new BookBacktest();
        LoadedBook loaded = options.load(plan, terminal, backtest::gather);
        loaded.report(terminal);
        List<BacktestResult> results = backtest.run(loaded, chosen, protocol, terminal);
        if (results.isEmpty()) {
            throw new BadInputException("there is nothing to test. It takes a territory with "
                    + Numbers.count(Math.max(fewestClaims, 2L * protocol.sizes().get(0)), "claim")
                    + " (see --min-claims and --sizes), and another to be its donor (see --donors)");
        }
        if (format.json()) {
            terminal.json(BacktestJson.of(results));
        } else {
            BacktestReport.summary(results).print(terminal.out());
        }
        report.write(terminal, () -> BacktestReport.html(plan.name(), loaded.asOf(), results));
        return 0;
    }

    private Protocol protocol(Plan plan) {
        if (splits < 2 || splits > MOST_SPLITS) {
            throw new BadInputException("--splits must be from 2, which a standard error needs, to " + MOST_SPLITS);
        }
        if (fewestClaims < 1 || sizes.isEmpty() || sizes.stream().anyMatch(size -> size < 0)) {
            throw new BadInputException("--min-claims must be at least 1, and each of --sizes at least 0");
        }
        Protocol.Donors usual =
                plan.borrowing().donors() instanceof Borrowing.All ? Protocol.Donors.ALL : Protocol.Donors.MATURE;
        return new Protocol(
                sizes.stream().distinct().sorted().toList(),
                splits,
                seed,
                fewestClaims,
                Objects.requireNonNullElse(donors, usual));
    }
}
