package io.ratestream.cli.analysis;

import io.ratestream.actuarial.aggregate.Layer;
import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.cli.options.BookSource;
import io.ratestream.cli.options.CoverageOption;
import io.ratestream.cli.options.ReportOption;
import io.ratestream.cli.terminal.FormatOption;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.intake.book.LoadedBook;
import io.ratestream.reports.aggregate.Forecasts;
import io.ratestream.reports.aggregate.Request;
import io.ratestream.reports.page.Page;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Forecasts a coming period's total loss from a book's files. */
@Command(
        name = "aggregate",
        modelTransformer = BookSource.ExposuresOptional.class,
        header = "The distribution of a coming period's claims and total loss.",
        description =
                "Gives count probabilities, percentiles, TVaR, the cost of reinsurance layers and a moment-matched"
                        + " gamma for the business in force, with the uncertainty of the rates included.")
public final class AggregateCommand implements Callable<Integer> {

    private static final int MOST_MONTHS = 1200;
    private static final double HIGHEST_PERCENTILE = 99.99;

    @Mixin
    private BookSource options = new BookSource();

    @Option(
            names = "--territory",
            paramLabel = "NAME",
            description = "Forecast this territory; repeat for the sum of several. Default: the whole book.")
    private List<String> territories = new ArrayList<>();

    @Mixin
    private CoverageOption coverages = new CoverageOption();

    @Option(names = "--months", paramLabel = "N", description = "The length of the period. Default: 12.")
    private int months = 12;

    @Option(
            names = "--years",
            paramLabel = "YEARS",
            description =
                    "The exposure that the period will earn in all, in policy-years. Default: that of the business in force.")
    private @Nullable Double years;

    @Option(names = "--percentiles", split = ",", paramLabel = "P", description = "Default: 50,75,90,95,99,99.5.")
    private List<Double> percentiles = new ArrayList<>();

    @Option(
            names = "--layer",
            paramLabel = "WIDTHxsFROM",
            converter = LayerReader.class,
            description =
                    "Price an excess-of-loss layer on each claim, as in 500kxs100k or unlimitedxs1m; repeat for more.")
    private List<Layer> layers = new ArrayList<>();

    @Option(
            names = "--stop-loss",
            paramLabel = "WIDTHxsFROM",
            converter = LayerReader.class,
            description = "Price a layer on the period's total; repeat for more.")
    private List<Layer> stopLosses = new ArrayList<>();

    @Mixin
    private ReportOption report = new ReportOption();

    @Mixin
    private FormatOption format = new FormatOption();

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() throws IOException {
        Request request = request();
        report.check();
        List<Coverage> chosen = coverages.chosen(options.plan());
        LoadedBook loaded = options.load(terminal);
        loaded.report(terminal);
        Forecasts forecasts = new Forecasts(loaded, chosen, territories, years, request, terminal);
        Page page = forecasts.page();
        format.print(terminal, page, forecasts::json);
        report.write(
                terminal,
                () -> page.html(
                        "Aggregate loss: " + loaded.plan().name(),
                        "The " + Numbers.count(months, "month") + " after " + loaded.asOf()));
        return 0;
    }

    private Request request() {
        if (months < 1 || months > MOST_MONTHS) {
            throw new BadInputException("--months must be from 1 to " + MOST_MONTHS);
        }
        if (years != null && !(years > 0 && Double.isFinite(years))) {
            throw new BadInputException("--years must be a number above 0");
        }
        if (!percentiles.stream().allMatch(p -> p >= 1 && p <= HIGHEST_PERCENTILE)) {
            throw new BadInputException(
                    "--percentiles must each be from 1 to " + HIGHEST_PERCENTILE + ", as in 50,99.5");
        }
        List<Double> levels = percentiles.isEmpty()
                ? List.of(50.0, 75.0, 90.0, 95.0, 99.0, 99.5)
                : percentiles.stream().distinct().sorted().toList();
        return new Request(months, levels, layers, stopLosses);
    }
}
