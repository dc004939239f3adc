package io.ratestream.simulator;

import java.time.LocalDate;

/**
 * Compound yearly change in the true rates, by loss date.
 *
 * @param anchor the date at which a territory's rates are those of {@link Territory#truth()}
 * @param frequency 0.02 for 2% more claims each year
 * @param severity 0.05 for claims that cost 5% more each year
 */
public record Trend(LocalDate anchor, double frequency, double severity) {
    public static final Trend NONE = new Trend(LocalDate.EPOCH, 0, 0);

    public Trend {
        Require.positive("One plus the frequency trend", 1 + frequency);
        Require.positive("One plus the severity trend", 1 + severity);
    }

    /** A rate at the anchor, brought to a date. */
    public TrueRate bring(TrueRate rate, LocalDate date) {
        double day = (double) date.toEpochDay();
        return new TrueRate(rate.frequency() * frequencyFactor(day), rate.severity() * severityFactor(day));
    }

    double frequencyFactor(double epochDay) {
        return factor(frequency, epochDay);
    }

    double severityFactor(double epochDay) {
        return factor(severity, epochDay);
    }

    private double factor(double rate, double epochDay) {
        return rate == 0 ? 1 : Math.pow(1 + rate, (epochDay - anchor.toEpochDay()) / Scenario.DAYS_A_YEAR);
    }
}
