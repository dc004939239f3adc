package io.ratestream.actuarial.maturity;

import io.ratestream.actuarial.event.ClaimStatus;
import io.ratestream.actuarial.statistics.Days;
import io.ratestream.actuarial.statistics.Incurred;
import java.util.ArrayList;
import java.util.List;

/**
 * How open claims moved over each 30 days of their age: what a territory tells of development. Age runs from the
 * report. A valuation stands until the next, and only steps that had ended by the valuation date are seen.
 */
public final class Movements {
    public static final int STEP_DAYS = 30;

    /** Forty years. */
    static final int MOST_STEPS = 487;

    /** A valuation this many times the claim's latest amount was a keying error, and teaches nothing. */
    private static final double KEYING_ERROR = 100;

    /**
     * Sums, and sums of products, over the claims open at the start of a step: of the amount then (o), and of the
     * amount at its end if closed (c) or still pending (p).
     */
    static final class Step {
        double claims;
        double o;
        double c;
        double p;
        double oo;
        double cc;
        double pp;
        double oc;
        double op;

        private void add(double opening, double closed, double pending, double weight) {
            claims += weight;
            o += weight * opening;
            c += weight * closed;
            p += weight * pending;
            oo += weight * opening * opening;
            cc += weight * closed * closed;
            pp += weight * pending * pending;
            oc += weight * opening * closed;
            op += weight * opening * pending;
        }

        private void add(Step other) {
            claims += other.claims;
            o += other.o;
            c += other.c;
            p += other.p;
            oo += other.oo;
            cc += other.cc;
            pp += other.pp;
            oc += other.oc;
            op += other.op;
        }

        /** The sum over claims of {@code (c + next * p - factor * o)^2}. Of c and p, one is always zero. */
        double squaredResiduals(double factor, double next) {
            return Math.max(0, cc + next * next * pp + factor * factor * oo - 2 * factor * (oc + next * op));
        }
    }

    private final List<Step> steps = new ArrayList<>();
    private long revisedClaims;

    /**
     * Adds {@code weight} claims with this history. A claim that closes at nil moves to zero, so the factors allow
     * for the open claims that will.
     *
     * @param valuations oldest first; those without a date or an amount are skipped
     */
    public void add(int reportDay, List<Incurred> valuations, int valuationDay, long weight) {
        List<Incurred> usable = usable(valuations);
        if (usable.isEmpty()) {
            return;
        }
        revisedClaims += usable.size() > 1 ? weight : 0;
        int ended = Math.min(MOST_STEPS, (valuationDay - reportDay) / STEP_DAYS);
        int at = 0;
        for (int step = Math.max(0, usable.get(0).valuedDay() - reportDay) / STEP_DAYS; step < ended; step++) {
            at = standing(usable, at, reportDay + step * STEP_DAYS);
            Incurred before = usable.get(at);
            if (before.status() == ClaimStatus.OPEN) {
                Incurred after = usable.get(standing(usable, at, reportDay + (step + 1) * STEP_DAYS));
                double amount = (double) Math.max(0, after.amount());
                boolean open = after.status() == ClaimStatus.OPEN;
                step(step).add((double) Math.max(0, before.amount()), open ? 0 : amount, open ? amount : 0, (double)
                        weight);
            } else if (at == usable.size() - 1) {
                return;
            }
        }
    }

    private static List<Incurred> usable(List<Incurred> valuations) {
        long latest = valuations.get(valuations.size() - 1).amount();
        double ceiling = latest > 0 ? KEYING_ERROR * (double) latest : Double.POSITIVE_INFINITY;
        List<Incurred> usable = new ArrayList<>(valuations.size());
        for (Incurred valuation : valuations) {
            if (valuation.valuedDay() != Days.UNKNOWN
                    && valuation.hasAmount()
                    && !valuation.isVoid()
                    && (double) valuation.amount() < ceiling) {
                usable.add(valuation);
            }
        }
        return usable;
    }

    /** The position of the valuation that stands at the end of a day, searching on from {@code from}. */
    private static int standing(List<Incurred> valuations, int from, int day) {
        int at = from;
        while (at + 1 < valuations.size() && valuations.get(at + 1).valuedDay() <= day) {
            at++;
        }
        return at;
    }

    /** How far through its step an age lies, from 0 to 1. */
    static double partOfStep(int age) {
        return (double) (age % STEP_DAYS) / STEP_DAYS;
    }

    private Step step(int index) {
        while (steps.size() <= index) {
            steps.add(new Step());
        }
        return steps.get(index);
    }

    /** The territories' movements together, summed in the order given. */
    static Movements sum(Iterable<Movements> book) {
        Movements all = new Movements();
        for (Movements movements : book) {
            all.revisedClaims += movements.revisedClaims;
            for (int index = 0; index < movements.steps.size(); index++) {
                all.step(index).add(movements.steps.get(index));
            }
        }
        return all;
    }

    List<Step> steps() {
        return steps;
    }

    long revisedClaims() {
        return revisedClaims;
    }
}
