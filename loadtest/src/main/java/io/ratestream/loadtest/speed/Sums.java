package io.ratestream.loadtest.speed;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.statistics.Entry;
import io.ratestream.actuarial.statistics.Statistics;
import java.util.Collection;

/** The DSL job's aggregate: Poisson and gamma statistics of some policies. Money is in minor units. */
record Sums(long policies, long days, long claims, long amounts, double squares, double logs) {
    static final Sums ZERO = new Sums(0, 0, 0, 0, 0, 0);

    static Sums ofPolicy(long days) {
        return new Sums(1, days, 0, 0, 0, 0);
    }

    static Sums ofClaim(long amount) {
        return new Sums(0, 0, 1, amount, (double) amount * amount, Math.log((double) amount));
    }

    /** The same totals, from the service's statistics. */
    static Sums of(Collection<Statistics> book) {
        long[] totals = new long[3];
        for (Statistics statistics : book) {
            statistics.forEach((entry, weight) -> {
                if (entry instanceof Entry.InForce change) {
                    totals[0] -= weight * change.day();
                } else if (entry instanceof Entry.Claims claim
                        && claim.incurred().counts()) {
                    totals[1] += weight;
                    totals[2] += weight * claim.incurred().amount();
                }
            });
        }
        return new Sums(0, totals[0], totals[1], totals[2], 0, 0);
    }

    Sums plus(Sums other) {
        return add(other, 1);
    }

    Sums minus(Sums other) {
        return add(other, -1);
    }

    private Sums add(Sums other, int sign) {
        return new Sums(
                policies + sign * other.policies,
                days + sign * other.days,
                claims + sign * other.claims,
                amounts + sign * other.amounts,
                squares + sign * other.squares,
                logs + sign * other.logs);
    }

    /** The exact totals, on which two jobs must agree. */
    String check() {
        return days + " days, " + claims + " claims, " + amounts + " cents";
    }

    void write(ByteWriter out) {
        out.signed(policies).signed(days).signed(claims).signed(amounts);
        out.unsigned(Double.doubleToLongBits(squares)).unsigned(Double.doubleToLongBits(logs));
    }

    static Sums read(ByteReader in) {
        return new Sums(
                in.signed(),
                in.signed(),
                in.signed(),
                in.signed(),
                Double.longBitsToDouble(in.unsigned()),
                Double.longBitsToDouble(in.unsigned()));
    }
}
