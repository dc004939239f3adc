package io.ratestream.actuarial.completeness;

import io.ratestream.actuarial.statistics.Days;
import io.ratestream.actuarial.statistics.ReportDays;
import io.ratestream.actuarial.statistics.Statistics;
import java.util.Collection;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The book's latest report date, and the latest that can be believed. A mistyped year puts a claim a year or more after
 * its loss, or after every other claim, so a few such claims do not count. Where they are many, they are the book's way.
 * Either day is {@link Days#UNKNOWN} while no claim has a date.
 */
record LatestReport(int stated, int believed) {
    private static final int YEAR = 365;
    private static final int FEW = 3;
    private static final int FEW_IN = 1_000;
    private static final int AT_MOST_ONE_IN = 10;

    static LatestReport of(Collection<Statistics> book) {
        NavigableMap<Integer, long[]> byDay = new TreeMap<>();
        ReportDays.sum(book).forEach((day, claims, yearLate) -> byDay.put(day, new long[] {claims, yearLate}));
        if (byDay.isEmpty()) {
            return new LatestReport(Days.UNKNOWN, Days.UNKNOWN);
        }
        int stated = byDay.lastKey();
        long claims = byDay.values().stream().mapToLong(counts -> counts[0]).sum();
        long few = Math.min(Math.max(FEW, claims / FEW_IN), claims / AT_MOST_ONE_IN);
        if (byDay.values().stream().mapToLong(counts -> counts[1]).sum() <= few) {
            byDay.values().removeIf(counts -> counts[0] == counts[1]);
        }
        int believed = byDay.lastKey();
        long later = 0;
        int next = believed;
        for (var day : byDay.descendingMap().entrySet()) {
            if (later > few) {
                break;
            }
            // Dates that are all a year apart, as when only the year is known, show no mistake.
            Integer before = byDay.lowerKey(day.getKey());
            if (next - day.getKey() >= YEAR && before != null && 2 * (day.getKey() - before) < YEAR) {
                believed = day.getKey();
            }
            later += day.getValue()[0];
            next = day.getKey();
        }
        return new LatestReport(stated, believed);
    }
}
