package io.ratestream.actuarial.statistics;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** When a territory's claims became known. It counts claim events that are not void. Immutable. */
public final class ReportDays {
    private static final int YEAR = 365;
    private static final int FIELDS = 3;

    /** Takes each day in order. */
    public interface Visitor {
        /** Of the claims, {@code yearLate} were reported a year or more after their loss. */
        void visit(int day, int claims, int yearLate);
    }

    private final int[] rows;
    private final long undated;
    private final long withoutReportDate;

    /** Those of several territories together. */
    public static ReportDays sum(Collection<Statistics> territories) {
        Tally tally = new Tally();
        for (Statistics statistics : territories) {
            ReportDays own = statistics.reportDays();
            own.forEach(tally::add);
            tally.undated += own.undated;
            tally.withoutReportDate += own.withoutReportDate;
        }
        return new ReportDays(tally);
    }

    static ReportDays of(Statistics statistics) {
        Tally tally = new Tally();
        statistics.forEachClaim((claims, events) -> {
            if (!claims.incurred().isVoid()) {
                tally.add(claims.occurrence(), events);
            }
        });
        return new ReportDays(tally);
    }

    private ReportDays(Tally tally) {
        SortedMap<Integer, long[]> byDay = new TreeMap<>(tally.byDay);
        undated = tally.undated;
        withoutReportDate = tally.withoutReportDate;
        rows = new int[FIELDS * byDay.size()];
        int at = 0;
        for (Map.Entry<Integer, long[]> day : byDay.entrySet()) {
            rows[at++] = day.getKey();
            rows[at++] = (int) Math.min(Integer.MAX_VALUE, day.getValue()[0]);
            rows[at++] = (int) Math.min(Integer.MAX_VALUE, day.getValue()[1]);
        }
    }

    public void forEach(Visitor visitor) {
        for (int at = 0; at < rows.length; at += FIELDS) {
            visitor.visit(rows[at], rows[at + 1], rows[at + 2]);
        }
    }

    /** The claims with neither a loss nor a report date, which are on no day. */
    public long undated() {
        return undated;
    }

    /** The claims that stand on their loss date for want of a report date. */
    public long withoutReportDate() {
        return withoutReportDate;
    }

    private static final class Tally {
        final Map<Integer, long[]> byDay = new HashMap<>();
        long undated;
        long withoutReportDate;

        void add(Occurrence claim, long events) {
            if (claim.knownFrom() == Days.UNKNOWN) {
                undated += events;
                return;
            }
            withoutReportDate += claim.reportDay() == Days.UNKNOWN ? events : 0;
            boolean yearLate = claim.lossDay() != Days.UNKNOWN && claim.reportDay() - claim.lossDay() >= YEAR;
            add(claim.knownFrom(), events, yearLate ? events : 0);
        }

        void add(int day, long claims, long yearLate) {
            long[] counts = byDay.computeIfAbsent(day, unused -> new long[2]);
            counts[0] += claims;
            counts[1] += yearLate;
        }
    }
}
