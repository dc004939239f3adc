package io.ratestream.reports.backtest;

import io.ratestream.actuarial.backtest.Contender;
import io.ratestream.actuarial.backtest.Measure;
import io.ratestream.actuarial.backtest.SmallLaunches;
import io.ratestream.actuarial.backtest.Standing;
import io.ratestream.actuarial.backtest.Trial;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.reports.page.Page;
import io.ratestream.reports.plot.Axis;
import io.ratestream.reports.plot.Plot;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The backtest for people: its tables for a terminal, and the same with plots as HTML. */
public final class BacktestReport {
    /** The order in which series take their colours. */
    private static final List<Contender> PLOTTED = List.of(
            Contender.LEARNED,
            Contender.BUHLMANN_STRAUB,
            Contender.MIXED_MODEL,
            Contender.HALF_POWER,
            Contender.DONORS_ALONE,
            Contender.OWN_ALONE);

    private static final int MOST_TERRITORIES = 30;
    private static final int USUAL_SIZE = 100;

    private final BacktestResult result;
    private final Measure measure;
    private final List<Integer> sizes;

    private BacktestReport(BacktestResult result, Measure measure) {
        this.result = result;
        this.measure = measure;
        this.sizes = result.sizes(measure);
    }

    public static Page summary(List<BacktestResult> results) {
        Page page = new Page();
        for (BacktestResult result : results) {
            page.paragraph((results.size() > 1 ? result.coverage() + ": " : "") + result.setting());
            for (Measure measure : result.measures()) {
                page.subsection(BacktestResult.title(measure))
                        .table(result.table(measure))
                        .paragraph(result.verdict(measure));
                result.omissions(measure).forEach(page::note);
            }
            writeSmall(result, results.size() > 1, page);
        }
        return page.paragraph(String.join(" ", BacktestResult.KEY));
    }

    public static String html(String plan, LocalDate asOf, List<BacktestResult> results) {
        Page report = new Page();
        for (BacktestResult result : results) {
            for (Measure measure : result.measures()) {
                report.section((results.size() > 1 ? result.coverage() + ": " : "") + BacktestResult.title(measure));
                new BacktestReport(result, measure).write(report);
            }
            writeSmall(result, results.size() > 1, report);
        }
        report.section("How to read this");
        BacktestResult.KEY.forEach(report::paragraph);
        return report.note("Only territories large enough take part at each size, so compare methods within a size,"
                        + " not one size with another.")
                .html("Backtest of " + plan, "How six ways of rating a new territory did, as of " + asOf);
    }

    private static void writeSmall(BacktestResult result, boolean named, Page page) {
        SmallLaunches small = result.small();
        if (small == null) {
            return;
        }
        TextTable table = new TextTable().left("Of", "Method").right("Deviance", "Balance");
        small.rows()
                .forEach(row -> table.row(
                        BacktestResult.title(row.measure()),
                        row.contender().title(),
                        BacktestResult.signed(row.deviance()),
                        Numbers.fixed(row.balance(), 3)));
        page.section((named ? result.coverage() + ": " : "") + "Small territories as launches")
                .paragraph(small.territories() + " territories have the exposure for under "
                        + Numbers.count(result.protocol().fewestClaims(), "claim")
                        + ". A quarter of them at a time were hidden and rated as new. Their "
                        + Numbers.count(small.claims(), "claim")
                        + " alone leave a balance uncertain by about "
                        + Numbers.percent(1 / Math.sqrt((double) small.claims()), 1) + ", and by more for losses.")
                .table(table);
    }

    private void write(Page report) {
        Plot deviance = bySize("Held-out deviance", Axis.linear("Against the donors alone"), Standing::deviance, false)
                .level(0, "")
                .caption("Lower is better. Whiskers are two standard errors. Own data alone is in the table below.");
        Plot coverage = bySize(
                        "Coverage of 90% intervals",
                        Axis.percent("Totals held").including(0.5, 1), Standing::coverage, true)
                .level(0.9, "90%")
                .caption("A method below the line claims more certainty than it has.");
        Plot miss = bySize(
                        "Miss of the territory's total",
                        Axis.percent("Mean of |A/E - 1|").including(0, 0),
                        Standing::miss,
                        true)
                .caption("Lower is better. Some miss remains for any method, as the held-out half is itself random.");
        Plot gini = bySize("Ranking of risks", Axis.linear("Gini"), Standing::gini, true)
                .caption("Higher is better.");
        report.finding(result.verdict(measure))
                .paragraph(result.setting())
                .plots(2, List.of(deviance, coverage, miss, gini))
                .plot(byTerritory())
                .table(result.table(measure));
        result.omissions(measure).forEach(report::note);
    }

    private Plot bySize(String title, Axis vertical, Function<Standing, Standing.Average> figure, boolean withOwn) {
        List<String> labels = sizes.stream().map(size -> Numbers.count(size)).toList();
        Plot plot = Plot.of(title, Axis.categories("Claims given back", labels), vertical)
                .colours(titles());
        for (Contender contender : PLOTTED) {
            List<Standing> rows = result.standings(measure).stream()
                    .filter(s -> s.contender() == contender)
                    .toList();
            if (!rows.isEmpty() && (withOwn || contender != Contender.OWN_ALONE)) {
                double[] places =
                        rows.stream().mapToDouble(s -> sizes.indexOf(s.size())).toArray();
                add(plot, contender, places, rows.stream().map(figure).toList());
            }
        }
        return plot;
    }

    private Plot byTerritory() {
        int size = sizes.stream()
                .min(Comparator.comparingInt(s -> Math.abs(s - USUAL_SIZE)))
                .orElseThrow();
        List<String> names =
                result.territories().stream().limit(MOST_TERRITORIES).toList();
        Plot plot = Plot.of(
                "Deviance by territory, with " + Numbers.count(size, "claim") + " given back",
                Axis.categories("Largest first", names),
                Axis.linear("Against the donors alone"));
        List<List<Standing>> standings = names.stream()
                .map(name -> Standing.of(trials(name, size).toList()))
                .toList();
        for (Contender contender : List.of(Contender.LEARNED, Contender.BUHLMANN_STRAUB, Contender.HALF_POWER)) {
            List<Standing.Average> averages = new ArrayList<>();
            IntStream.Builder places = IntStream.builder();
            for (int i = 0; i < names.size(); i++) {
                for (Standing standing : standings.get(i)) {
                    if (standing.contender() == contender) {
                        places.add(i);
                        averages.add(standing.deviance());
                    }
                }
            }
            if (!averages.isEmpty()) {
                add(plot, contender, places.build().asDoubleStream().toArray(), averages);
            }
        }
        return plot.colours(titles())
                .level(0, "")
                .caption(
                        "The gain is largest where a territory is least like its donors. The donors alone are the line at zero, and own data alone is too far off to draw."
                                + (result.territories().size() > MOST_TERRITORIES
                                        ? " These are the " + MOST_TERRITORIES + " largest territories."
                                        : ""));
    }

    private static List<String> titles() {
        return PLOTTED.stream().map(Contender::title).toList();
    }

    private Stream<Trial> trials(String territory, int size) {
        return result.trials().stream()
                .filter(t -> t.measure() == measure
                        && t.size() == size
                        && t.territory().equals(territory));
    }

    private static void add(Plot plot, Contender contender, double[] places, List<Standing.Average> averages) {
        plot.intervals(contender.title(), places, shifted(averages, 0), shifted(averages, -2), shifted(averages, 2));
    }

    private static double[] shifted(List<Standing.Average> averages, int standardErrors) {
        return averages.stream()
                .mapToDouble(a -> a.mean() + standardErrors * a.standardError())
                .toArray();
    }
}
