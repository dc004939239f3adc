package io.ratestream.actuarial.experience;

import io.ratestream.actuarial.event.ClaimStatus;
import io.ratestream.actuarial.maturity.Movements;
import io.ratestream.actuarial.maturity.OpenAmounts;
import io.ratestream.actuarial.maturity.Reports;
import io.ratestream.actuarial.plan.Exclusions;
import io.ratestream.actuarial.statistics.Days;
import io.ratestream.actuarial.statistics.Entry;
import io.ratestream.actuarial.statistics.Incurred;
import io.ratestream.actuarial.statistics.Occurrence;
import io.ratestream.actuarial.statistics.Statistics;
import java.util.ArrayList;
import java.util.List;

/**
 * What one territory's claims tell the book about reporting and development. It is not changed once gathered, so it
 * can serve every valuation at the same date until the territory's statistics change.
 */
final class Evidence {
    final Reports reports = new Reports();
    final Movements movements = new Movements();
    final OpenAmounts open = new OpenAmounts();

    private final String digest;
    private final int day;
    private final Exclusions exclusions;
    private double amounts;

    Evidence(Statistics statistics, int day, Exclusions exclusions) {
        this.digest = statistics.digest();
        this.day = day;
        this.exclusions = exclusions;
        statistics.forEachClaim(this::add);
    }

    boolean stillHolds(Statistics statistics, int valuationDay, Exclusions planned) {
        return day == valuationDay && digest.equals(statistics.digest()) && exclusions.equals(planned);
    }

    /** The known amounts of the claims that count, in minor units like {@link #open}. */
    double amounts() {
        return amounts;
    }

    private void add(Entry.Claims entry, long events) {
        Occurrence occurrence = entry.occurrence();
        Incurred incurred = entry.incurred();
        if (incurred.isVoid() || entry.countsFrom() > day || Adjuster.excludes(exclusions, occurrence)) {
            return;
        }
        if (incurred.counts() && occurrence.lossDay() != Days.UNKNOWN && occurrence.reportDay() != Days.UNKNOWN) {
            reports.add(occurrence.lossDay(), occurrence.knownFrom(), events * occurrence.count());
        }
        if (incurred.counts() && incurred.hasAmount()) {
            double amount = (double) events * (double) incurred.amount();
            amounts += amount;
            int age = Adjuster.openAge(entry, day);
            if (age >= 0) {
                open.add(age, amount);
            }
        }
        boolean everOpen =
                incurred.status() == ClaimStatus.OPEN || !entry.history().isEmpty();
        if (everOpen && incurred.valuedDay() != Days.UNKNOWN && entry.countsFrom() != Days.UNKNOWN) {
            List<Incurred> valuations = new ArrayList<>(entry.history());
            valuations.add(incurred);
            movements.add(entry.countsFrom(), valuations, day, events);
        }
    }
}
