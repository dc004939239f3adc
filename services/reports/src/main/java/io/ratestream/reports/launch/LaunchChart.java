package io.ratestream.reports.launch;

import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.avro.Estimate;
import io.ratestream.avro.OwnExperience;
import io.ratestream.avro.RateTable;
import java.util.Arrays;

/** The launch month by month, with each interval drawn against the truth. Plain lines, for a terminal or a log. */
public record LaunchChart(double truth) {
    private static final String COLUMNS = "%5s %7s %9s %5s %13s %5s  %s";
    private static final int WIDTH = 29;

    // The ends of the axis, as multiples of the truth.
    private static final double LEFT = 0.5;
    private static final double RIGHT = 1.3;

    public String heading(String territory) {
        String label = "true: " + Numbers.fixed(truth, 0);
        return """
                %s's pure premium in EUR. Reported is losses so far over exposure; Own is
                the weight of its own claims, against those of the mature territories.

                %s
                """.formatted(
                        territory,
                        COLUMNS.formatted(
                                "Month",
                                "Claims",
                                "Reported",
                                "Rate",
                                "95% interval",
                                "Own",
                                " ".repeat(column(truth) - label.length() / 2) + label));
    }

    public String line(int month, RateTable table) {
        OwnExperience own = table.getExperience();
        Estimate rate = table.getOverall().getPurePremium();
        return COLUMNS.formatted(
                month,
                Numbers.count(own.getClaims()),
                own.getExposure() > 0 ? Numbers.fixed(own.getLosses() / own.getExposure(), 0) : "-",
                Numbers.fixed(rate.getMean(), 0),
                interval(rate),
                Numbers.percent(table.getFrequency().getBorrowing().getLevel().getCredibility(), 0),
                drawn(rate));
    }

    static String interval(Estimate rate) {
        return Numbers.fixed(rate.getLower(), 0) + " to " + Numbers.fixed(rate.getUpper(), 0);
    }

    /** As in {@code ----o--|-}. An arrow marks an interval that runs off the axis. */
    String drawn(Estimate rate) {
        char[] line = new char[WIDTH];
        Arrays.fill(line, ' ');
        Arrays.fill(line, column(rate.getLower()), column(rate.getUpper()) + 1, '-');
        line[column(truth)] = '|';
        line[column(rate.getMean())] = 'o';
        if (rate.getLower() < LEFT * truth) {
            line[0] = '<';
        }
        if (rate.getUpper() > RIGHT * truth) {
            line[WIDTH - 1] = '>';
        }
        return new String(line).stripTrailing();
    }

    private int column(double rate) {
        double along = (rate / truth - LEFT) / (RIGHT - LEFT);
        return (int) Math.round(Math.max(0, Math.min(1, along)) * (WIDTH - 1));
    }
}
