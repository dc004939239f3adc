package io.ratestream.actuarial.completeness;

import io.ratestream.actuarial.plan.Exclusions;
import io.ratestream.actuarial.statistics.Days;
import io.ratestream.actuarial.statistics.Entry;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.statistics.Term;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/** The policy-days that a book earned over any stretch of days. Excluded days, and exposure without dates, earn none. */
final class EarnedExposure {
    // The days on which the policies in force change, how many there are from each, and what was earned before it.
    private final int[] days;
    private final double[] inForce;
    private final double[] earned;
    private final int firstDay;

    /** @param lastDay a period that is still running on this day is taken to hold its exposure to date */
    EarnedExposure(Collection<Statistics> book, Exclusions exclusions, int lastDay) {
        Map<Integer, Double> changes = new HashMap<>();
        Entry.Visitor cover = new Cover(changes, lastDay);
        book.forEach(statistics -> statistics.forEach((entry, weight) -> entry.accept(cover, weight)));
        firstDay = changes.keySet().stream().mapToInt(day -> day).min().orElse(Integer.MAX_VALUE);
        for (Exclusions.DayRange range : exclusions.dates()) {
            changes.putIfAbsent(Math.toIntExact(range.first()), 0.0);
            changes.putIfAbsent(Math.toIntExact(range.last() + 1), 0.0);
        }
        days = changes.keySet().stream().mapToInt(day -> day).sorted().toArray();
        inForce = new double[days.length];
        earned = new double[days.length];
        double policies = 0;
        for (int i = 0; i < days.length; i++) {
            policies += changes.getOrDefault(days[i], 0.0);
            inForce[i] = exclusions.coversDay(days[i]) ? 0 : Math.max(0, policies);
            earned[i] = i == 0 ? 0 : earned[i - 1] + inForce[i - 1] * (days[i] - days[i - 1]);
        }
    }

    /** The day on which cover first began, excluded or not. The largest int if there is none. */
    int firstDay() {
        return firstDay;
    }

    /** What was earned after the one day, through the end of the other. */
    double between(int after, int through) {
        return before(through + 1) - before(after + 1);
    }

    private double before(int day) {
        int found = Arrays.binarySearch(days, day);
        int i = found >= 0 ? found : -found - 2;
        return i < 0 ? 0 : earned[i] + inForce[i] * (day - days[i]);
    }

    /** Adds up, by day, the changes in the policies in force. */
    private record Cover(Map<Integer, Double> changes, int lastDay) implements Entry.Visitor {
        @Override
        public void inForce(Entry.InForce change, long weight) {
            changes.merge(change.day(), (double) weight, Double::sum);
        }

        @Override
        public void earned(Entry.Earned earned, long weight) {
            Term.Amount amount = new Term.Amount(weight, earned.period());
            if (!amount.isTimeless() && amount.start() <= lastDay) {
                int until = Math.min(amount.end(), lastDay + 1);
                double policies = amount.earnedBy(lastDay) * Days.PER_YEAR / (until - amount.start());
                changes.merge(amount.start(), policies, Double::sum);
                changes.merge(until, -policies, Double::sum);
            }
        }

        /** Their exposure is also stated as one of the two kinds above. */
        @Override
        public void segments(Entry.Segments group, long weight) {}

        @Override
        public void claims(Entry.Claims claims, long weight) {}

        @Override
        public void premium(Entry.Premium premium, long weight) {}
    }
}
