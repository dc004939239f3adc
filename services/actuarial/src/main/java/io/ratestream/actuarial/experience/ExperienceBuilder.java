package io.ratestream.actuarial.experience;

import io.ratestream.actuarial.event.ClaimStatus;
import io.ratestream.actuarial.statistics.Cell;
import io.ratestream.actuarial.statistics.Days;
import io.ratestream.actuarial.statistics.Entry;
import io.ratestream.actuarial.statistics.Incurred;
import io.ratestream.actuarial.statistics.Occurrence;
import io.ratestream.actuarial.statistics.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Turns the entries of one territory's statistics into its experience at a valuation day. */
final class ExperienceBuilder {
    private static final class CellSums {
        long days;
        double years;
        long claims;
        long policiesInForce;
        double latestPeriodRate;
        int latestPeriodStart = Days.UNKNOWN;
    }

    private final int day;
    private final double minorUnits;
    private final Map<Cell, CellSums> cells = new HashMap<>();
    private final List<Experience.SegmentGroup> segments = new ArrayList<>();
    private final List<Experience.Loss> losses = new ArrayList<>();
    private int latestPeriodStart = Days.UNKNOWN;
    private double amounts;
    private long unknownAmounts;
    private long openClaims;
    private long nilClaims;
    private long voidClaims;
    private long futureClaims;

    ExperienceBuilder(int day, double minorUnits) {
        this.day = day;
        this.minorUnits = minorUnits;
    }

    void add(Entry entry, long weight) {
        if (entry instanceof Entry.InForce change && change.day() <= day) {
            CellSums sums = sums(entry);
            sums.days += weight * (day + 1L - change.day());
            sums.policiesInForce += weight;
        } else if (entry instanceof Entry.Earned earned) {
            addEarned(sums(entry), new Term.Amount(weight, earned.period()));
        } else if (entry instanceof Entry.Segments group) {
            addSegments(group, weight);
        } else if (entry instanceof Entry.Claims claims) {
            addClaims(claims, weight);
        }
    }

    private void addEarned(CellSums sums, Term.Amount amount) {
        double years = amount.earnedBy(day);
        sums.years += years;
        if (years > 0 && amount.start() >= sums.latestPeriodStart) {
            sums.latestPeriodStart = amount.start();
            sums.latestPeriodRate = amount.period() == null
                    ? years
                    : years * 12 / amount.period().months();
            latestPeriodStart = Math.max(latestPeriodStart, amount.start());
        }
    }

    private void addSegments(Entry.Segments group, long weight) {
        double years = group.term().earnedBy(day);
        if (years > 0) {
            int claims = 0;
            for (Occurrence claim : group.claims()) {
                claims += claim.knownFrom() <= day ? claim.count() : 0;
            }
            segments.add(new Experience.SegmentGroup(group.cell(), years, claims, (double) weight));
        }
    }

    private void addClaims(Entry.Claims claims, long weight) {
        Incurred incurred = claims.incurred();
        long count = weight * claims.occurrence().count();
        if (incurred.isVoid()) {
            voidClaims += count;
        } else if (claims.countsFrom() > day) {
            futureClaims += count;
        } else if (incurred.isNil()) {
            nilClaims += count;
        } else {
            sums(claims).claims += count;
            openClaims += incurred.status() == ClaimStatus.OPEN ? count : 0;
            if (incurred.hasAmount()) {
                amounts += (double) weight * incurred.amount();
                losses.add(new Experience.Loss(
                        claims.cell(), claims.occurrence().count(), incurred.amount() / minorUnits, (double) weight));
            } else {
                unknownAmounts += count;
            }
        }
    }

    private CellSums sums(Entry entry) {
        return cells.computeIfAbsent(entry.cell(), unused -> new CellSums());
    }

    Experience build() {
        List<Experience.CellCount> counts = new ArrayList<>();
        List<Experience.InForce> inForce = new ArrayList<>();
        double exposure = 0;
        long claims = 0;
        for (Map.Entry<Cell, CellSums> cell : new TreeMap<>(cells).entrySet()) {
            CellSums sums = cell.getValue();
            double years = sums.years + sums.days / Days.PER_YEAR;
            if (years > 0) {
                counts.add(new Experience.CellCount(cell.getKey(), years, (double) sums.claims));
            }
            double rate =
                    sums.policiesInForce + (sums.latestPeriodStart == latestPeriodStart ? sums.latestPeriodRate : 0);
            if (rate > 0) {
                inForce.add(new Experience.InForce(cell.getKey(), rate));
            }
            exposure += years;
            claims += sums.claims;
        }
        Experience.Totals totals = new Experience.Totals(
                exposure,
                claims,
                amounts / minorUnits,
                unknownAmounts,
                openClaims,
                nilClaims,
                voidClaims,
                futureClaims);
        return new Experience(totals, counts, segments, losses, inForce);
    }
}
