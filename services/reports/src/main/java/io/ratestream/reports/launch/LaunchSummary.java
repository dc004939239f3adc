package io.ratestream.reports.launch;

import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.avro.Estimate;
import io.ratestream.avro.RateTable;
import io.ratestream.reports.explain.WalkText;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/**
 * The demo's closing text, worded from the figures that it produced.
 *
 * @param truths each territory's true pure premium
 * @param borrowed the launched territory's table before it had any event
 * @param last its table at the end
 * @param book every territory's table at the end
 */
public record LaunchSummary(
        ToDoubleFunction<String> truths,
        int months,
        RateTable borrowed,
        RateTable last,
        List<RateTable> book,
        long events) {

    public String text() {
        return "Summary: " + Numbers.count(events, "event") + " went through Kafka.\n\n"
                + territories()
                + "\n" + last.getTerritory() + ", from what is reported to its rate:\n\n"
                + WalkText.steps(last)
                + "\n" + verdict("Borrowed at launch", borrowed)
                + verdict("After " + Numbers.count(months, "month"), last);
    }

    private TextTable territories() {
        TextTable text =
                new TextTable().indent(2).left("Territory", "Stage").right("Claims", "Rate", "95% interval", "True");
        for (RateTable table : book) {
            Estimate rate = table.getOverall().getPurePremium();
            text.row(
                    table.getTerritory(),
                    table.getStage().name().toLowerCase(Locale.ROOT),
                    Numbers.count(table.getExperience().getClaims()),
                    Numbers.fixed(rate.getMean(), 0),
                    LaunchChart.interval(rate),
                    Numbers.fixed(truths.applyAsDouble(table.getTerritory()), 0));
        }
        return text;
    }

    private String verdict(String when, RateTable table) {
        Estimate rate = table.getOverall().getPurePremium();
        double truth = truths.applyAsDouble(last.getTerritory());
        boolean inside = rate.getLower() <= truth && truth <= rate.getUpper();
        return "%s: %s, %s from the truth, which is %s %s.\n"
                .formatted(
                        when,
                        Numbers.fixed(rate.getMean(), 0),
                        Numbers.change(rate.getMean() / truth - 1, 1),
                        inside ? "within" : "outside",
                        LaunchChart.interval(rate));
    }
}
