package io.ratestream.actuarial.maturity;

import java.time.LocalDate;
import java.util.Arrays;

/** The loss and report days of one territory's reported claims: what it tells of the reporting delay. */
public final class Reports {
    private static final int FIELDS = 3;
    private static final int MONTH_END = 1;

    private int[] rows = new int[0];
    private int size;
    private long claims;

    /** Bit d is set while every date is the d-th of its month, and bit 0 while every date is a month's last. */
    private int sharedDayOfMonth = -1;

    interface Visitor {
        void visit(int lossDay, int reportDay, int claims);
    }

    /** Adds claims that were reported by the valuation date. */
    public void add(int lossDay, int reportDay, long count) {
        if (size == rows.length) {
            rows = Arrays.copyOf(rows, Math.max(8 * FIELDS, 2 * size));
        }
        rows[size++] = lossDay;
        rows[size++] = reportDay;
        rows[size++] = (int) Math.min(Integer.MAX_VALUE, count);
        claims += rows[size - 1];
        if (sharedDayOfMonth != 0) {
            sharedDayOfMonth &= dayOfMonth(lossDay) & dayOfMonth(reportDay);
        }
    }

    private static int dayOfMonth(int day) {
        LocalDate date = LocalDate.ofEpochDay(day);
        return (1 << date.getDayOfMonth()) | (date.getDayOfMonth() == date.lengthOfMonth() ? MONTH_END : 0);
    }

    public long claims() {
        return claims;
    }

    /** Months when all dates in all territories fall on the same day of the month, and otherwise days. */
    static Grain grainOf(Iterable<Reports> book) {
        int shared = -1;
        for (Reports reports : book) {
            shared &= reports.sharedDayOfMonth;
        }
        return shared == 0 ? Grain.DAY : Grain.MONTH;
    }

    void forEach(Visitor visitor) {
        for (int at = 0; at < size; at += FIELDS) {
            visitor.visit(rows[at], rows[at + 1], rows[at + 2]);
        }
    }
}
