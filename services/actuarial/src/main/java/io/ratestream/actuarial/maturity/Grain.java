package io.ratestream.actuarial.maturity;

import java.time.LocalDate;
import java.util.stream.IntStream;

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

    /** The lags at which a table shows a pattern: closer together at first, and ending on {@code last}. */
    IntStream landmarks(int last) {
        IntStream all = this == DAY
                ? IntStream.concat(
                        IntStream.of(0, 7, 14, 30, 60, 90, 120, 180, 270, 365, 548),
                        IntStream.of(2, 3, 4, 5, 7, 10, 15, 20, 30).map(years -> 365 * years))
                : IntStream.iterate(0, month -> month < last, month -> month + (month < 72 ? 1 : 12));
        return IntStream.concat(all.filter(lag -> lag < last), IntStream.of(last));
    }

    private static int month(int day) {
        LocalDate date = LocalDate.ofEpochDay(day);
        return 12 * date.getYear() + date.getMonthValue();
    }
}
