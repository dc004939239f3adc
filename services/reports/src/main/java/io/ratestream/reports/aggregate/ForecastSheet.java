package io.ratestream.reports.aggregate;

import static io.ratestream.actuarial.messages.Numbers.fixed;
import static io.ratestream.actuarial.messages.Numbers.percent;
import static io.ratestream.actuarial.messages.Numbers.significant;

import io.ratestream.actuarial.aggregate.ClaimCount;
import io.ratestream.actuarial.aggregate.Layer;
import io.ratestream.actuarial.aggregate.Losses;
import io.ratestream.actuarial.forecasting.CoverageForecast;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.plan.Decimals;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.SeveritySpec;
import io.ratestream.actuarial.plan.Tail;
import io.ratestream.actuarial.severity.GammaSize;
import io.ratestream.reports.page.Page;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.jspecify.annotations.Nullable;

/** Writes one coverage's forecast for a person. */
record ForecastSheet(Plan plan, Request request, CoverageForecast outcome, Page page) {

    private static final double ONE_IN_200 = 0.995;

    void write() {
        Losses losses = outcome.forecast().losses();
        page.section("Summary" + suffix()).finding(summary(losses));
        outcome.notes().forEach(page::paragraph);
        if (losses != null) {
            total(losses);
            reinsurance(losses);
        }
        claims();
    }

    private String summary(@Nullable Losses losses) {
        List<String> territories = outcome.territories();
        String who = territories.size() > 1
                ? "the " + Numbers.count(territories.size()) + " territories together expect "
                : (territories.get(0).equals(Plan.ALL) ? "the book" : territories.get(0)) + " expects ";
        String start = "Over " + Numbers.count(request.months(), "month") + ", on an exposure of "
                + fixed(outcome.exposure(), 1) + " years, " + who
                + significant(outcome.forecast().claims().mean(), 3) + " claims";
        if (losses == null) {
            return start + ".";
        }
        String cost = Double.isFinite(losses.mean())
                ? " costing " + money(losses.mean())
                : ", with a median total of " + money(losses.quantile(0.5));
        return start + cost + " " + plan.currency() + ". One such period in 200 costs more than "
                + money(losses.quantile(ONE_IN_200)) + ".";
    }

    private void total(Losses losses) {
        Optional<GammaSize> matched = losses.matchedGamma();
        Optional<GammaDistribution> gamma = matched.map(size -> GammaDistribution.of(size.shape(), size.scale()));
        page.section("Total loss" + suffix());
        page.paragraph(matched.map(size -> "The mean is " + money(losses.mean()) + " and the standard deviation "
                        + money(losses.sd()) + ". The gamma with those moments has shape "
                        + significant(size.shape(), 4) + " and scale " + money(size.scale()) + ".")
                .orElse(
                        "Pareto amounts without a limit have no finite mean, so neither has the total, nor its TVaR. In "
                                + percent(losses.infiniteMeanProbability(), 2)
                                + " of the posterior draws the shape is 1 or less."
                                + " Set severity.limit to the most that one claim can cost."));
        page.illustrate(report ->
                report.plots(2, LossPlots.of(losses, gamma, plan.currency().getCurrencyCode())));
        List<String> header = List.of("Percentile", "Claims", "Total", "TVaR", "Matched gamma");
        int columns = gamma.isPresent() ? header.size() : header.size() - 2;
        page.table(
                header.subList(0, columns),
                request.percentiles().stream()
                        .map(p -> List.of(
                                        Decimals.plain(p) + "%",
                                        Numbers.count(
                                                outcome.forecast().claims().quantile(p / 100)),
                                        money(losses.quantile(p / 100)),
                                        money(losses.tailMean(p / 100)),
                                        gamma.map(g -> money(g.inverseCumulativeProbability(p / 100)))
                                                .orElse(""))
                                .subList(0, columns))
                        .toList());
        page.note((gamma.isPresent() ? "TVaR is the mean total beyond the percentile. " : "") + "Computed by "
                + (losses.method() == Losses.Method.FFT ? "fast Fourier transform" : "simulation")
                + ", with the uncertainty of every parameter included.");
    }

    private void reinsurance(Losses losses) {
        List<List<String>> rows = new ArrayList<>();
        for (Layer layer : request.layers()) {
            Losses.LayerCost cost = losses.layer(layer.attachment(), layer.width());
            rows.add(cover(
                    layer,
                    "each claim",
                    significant(cost.claims(), 3),
                    cost.probability(),
                    cost.cost(),
                    outcome.burningCost(layer).map(past -> money(past.cost())).orElse("")));
        }
        for (Layer layer : request.stopLosses()) {
            rows.add(cover(
                    layer,
                    "the total",
                    "",
                    losses.survival(layer.attachment()),
                    losses.stopLoss(layer.attachment(), layer.width()),
                    ""));
        }
        if (rows.isEmpty()) {
            return;
        }
        page.section("Reinsurance" + suffix())
                .table(
                        List.of(
                                "Layer",
                                "Applies to",
                                "Claims in it",
                                "Chance of a loss",
                                "Expected cost",
                                "Burning cost",
                                "Rate on line"),
                        rows)
                .note(
                        "The cost is the expected loss to the layer, with unlimited reinstatements and no loading."
                                + (request.layers().isEmpty()
                                        ? ""
                                        : " The burning cost is what the past claims would have cost it, on the same exposure."));
        outcome.cautions(request.layers()).forEach(page::finding);
        SeveritySpec spec = outcome.coverage().severity();
        if (!request.layers().isEmpty() && spec != null && spec.cap() != null && spec.tail() == Tail.OBSERVED) {
            page.note(
                    "Claims above the cap repeat those in the book, so cover above the largest of them costs nothing here."
                            + " Set severity.tail to pareto to price it.");
        }
    }

    private static List<String> cover(
            Layer layer, String basis, String claims, double probability, double cost, String burning) {
        return List.of(
                layer.label(),
                basis,
                claims,
                percent(probability, 2),
                money(cost),
                burning,
                Double.isFinite(layer.width()) ? percent(cost / layer.width(), 2) : "");
    }

    private void claims() {
        ClaimCount claims = outcome.forecast().claims();
        List<CoverageForecast.CountRow> rows = outcome.countRows();
        page.section("Number of claims" + suffix())
                .paragraph("The mean is " + significant(claims.mean(), 4) + " and the standard deviation "
                        + significant(claims.sd(), 3) + ".")
                .illustrate(report -> report.plot(LossPlots.claims(rows)))
                .table(
                        List.of("Claims", "Probability", "Cumulative"),
                        rows.stream()
                                .map(row -> List.of(
                                        Numbers.count(row.from())
                                                + (row.to() == row.from() ? "" : " to " + Numbers.count(row.to())),
                                        fixed(row.probability(), 4),
                                        fixed(row.cumulative(), 4)))
                                .toList());
    }

    private String suffix() {
        return plan.coveragesNamed() ? ", " + outcome.coverage().name() : "";
    }

    private static String money(double amount) {
        return significant(amount, 4);
    }
}
