package io.ratestream.actuarial.maturity;

import java.time.LocalDate;

/** The unit in which a reporting delay is counted: as fine as the book's dates are. */
public enum Grain {
    DAY(40 * 366),
    /** For books whose dates only name a month. Counting such delays in days would blur the triangle's diagonal. */
    MONTH(40 * 12);

    private final int longestLag;

    Grain(int longestLag) {
        this.longestLag = longestLag;
    }

    /** Forty years. A longer delay is taken to be this long. */
    int longestLag() {
        return longestLag;
    }

    /** The days, or the calendar months, from one epoch day to a later one. */
    public int lag(int from, int to) {
        return Math.min(longestLag, this == DAY ? to - from : month(to) - month(from));
    }

    private static int month(int day) {
        LocalDate date = LocalDate.ofEpochDay(day);
        return 12 * date.getYear() + date.getMonthValue();
    }
}
