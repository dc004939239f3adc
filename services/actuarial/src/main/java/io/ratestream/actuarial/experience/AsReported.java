package io.ratestream.actuarial.experience;

import io.ratestream.actuarial.event.ClaimStatus;
import io.ratestream.actuarial.event.Period;
import io.ratestream.actuarial.statistics.Cell;
import io.ratestream.actuarial.statistics.Days;
import io.ratestream.actuarial.statistics.Entry;
import io.ratestream.actuarial.statistics.Incurred;
import io.ratestream.actuarial.statistics.Term;
import java.util.ArrayList;
import java.util.List;

/** Tallies a territory before any adjustment: the totals that reconcile with its source, and its business in force. */
final class AsReported {
    private static final int MONTHS_A_YEAR = 12;
    private static final double NEARLY_OVER = 0.9;

    private final int day;
    private final double minorUnits;
    private final List<Experience.InForce> policiesInForce = new ArrayList<>();
    private CellSums latestPeriodRates = new CellSums();
    private int latestPeriodStart = Days.UNKNOWN;
    private long days;
    private double years;
    private double unfinishedYears;
    private long claims;
    private double amounts;
    private long unknownAmounts;
    private long openClaims;
    private long nilClaims;
    private long voidClaims;
    private long futureClaims;

    AsReported(int day, double minorUnits) {
        this.day = day;
        this.minorUnits = minorUnits;
    }

    void earnedDays(long policyDays) {
        days += policyDays;
    }

    void inForce(Cell cell, long policies) {
        if (policies > 0) {
            policiesInForce.add(new Experience.InForce(cell, (double) policies));
        }
    }

    void earned(Cell cell, Term.Amount amount, double earnedYears) {
        years += earnedYears;
        if (amount.start() > latestPeriodStart) {
            latestPeriodStart = amount.start();
            latestPeriodRates = new CellSums();
        }
        if (amount.start() == latestPeriodStart) {
            Period period = amount.period();
            double yearly = period == null ? earnedYears : earnedYears * MONTHS_A_YEAR / period.months();
            latestPeriodRates.add(cell, yearly / passed(amount), 0);
        }
        unfinishedYears += passed(amount) < NEARLY_OVER ? earnedYears : 0;
    }

    private double passed(Term.Amount amount) {
        return amount.isTimeless() ? 1 : Math.min(1, (day + 1.0 - amount.start()) / (amount.end() - amount.start()));
    }

    /** Exposure given for a period of which more than a tenth is still to come. */
    double unfinishedYears() {
        return unfinishedYears;
    }

    /** Tallies claim events, and returns whether they count at the valuation date. */
    boolean count(Entry.Claims entry, long events) {
        Incurred incurred = entry.incurred();
        long count = events * entry.occurrence().count();
        if (incurred.isVoid()) {
            voidClaims += count;
        } else if (entry.countsFrom() > day) {
            futureClaims += count;
        } else if (incurred.isNil()) {
            nilClaims += count;
        } else {
            claims += count;
            openClaims += incurred.status() == ClaimStatus.OPEN ? count : 0;
            if (incurred.hasAmount()) {
                amounts += (double) events * (double) incurred.amount();
            } else {
                unknownAmounts += count;
            }
            return true;
        }
        return false;
    }

    Experience.Totals totals() {
        return new Experience.Totals(
                years + (double) days / Days.PER_YEAR,
                claims,
                amounts / minorUnits,
                unknownAmounts,
                openClaims,
                nilClaims,
                voidClaims,
                futureClaims);
    }

    List<Experience.InForce> businessInForce() {
        policiesInForce.forEach(cell -> latestPeriodRates.add(cell.cell(), cell.exposure(), 0));
        policiesInForce.clear();
        return latestPeriodRates.exposed().stream()
                .map(rate -> new Experience.InForce(rate.cell(), rate.exposure()))
                .toList();
    }
}
