package io.ratestream.actuarial.plan;

/** How a rate or a price moves with time. */
public sealed interface TrendLine {
    TrendLine LEVEL = new AnnualRate(0);

    /** The logarithm of the level on an epoch day. Only differences between days have a meaning. */
    double logLevel(double day);

    /** Compound growth: 0.05 for 5% a year. */
    record AnnualRate(double rate) implements TrendLine {
        @Override
        public double logLevel(double day) {
            return Math.log1p(rate) * day / TimeSpans.YEAR;
        }
    }

    /**
     * A published index. Growth is steady between its points, and beyond either end it goes on at the rate of the
     * nearest year.
     *
     * @param logs the logarithm of the index by epoch day; two points or more
     */
    record Index(Schedule logs) implements TrendLine {
        @Override
        public double logLevel(double day) {
            double end = Math.max(logs.firstDay(), Math.min(logs.lastDay(), day));
            if (end == day) {
                return logs.at(day);
            }
            double inwards = Math.copySign(Math.min(TimeSpans.YEAR, logs.lastDay() - logs.firstDay()), end - day);
            return logs.at(end) + (day - end) * (logs.at(end + inwards) - logs.at(end)) / inwards;
        }
    }
}
