package io.ratestream.actuarial.maturity;

import io.ratestream.actuarial.table.PatternPoint;
import io.ratestream.actuarial.table.PatternSource;
import io.ratestream.actuarial.table.ReportingDelay;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The share F(d) of claims that are reported within d days, or months, of their loss.
 *
 * <p>Design. Only claims already reported can be seen, so recent losses show only their short delays: the data are
 * right-truncated. The estimator runs backwards from the longest delay, {@code F(d-1) = F(d) (1 - n(d) / R(d))}, where
 * n(d) claims had delay d, and R(d) had a delay of d or less and a loss old enough for d to have shown (Lynden-Bell's
 * estimator). {@code 1 / (1 - n/R)} is the chain ladder's factor on the triangle of counts, which need not be built.
 * The steps are uncorrelated, and the logarithm of each has Greenwood's variance {@code n / (R (R - n))}.
 *
 * <p>The chain ladder lets one very late claim, in a corner of the triangle with few others, move the whole book. So
 * where fewer than {@code max(20, sqrt(N))} of the N claims are old enough to show a delay, its step is shrunk in
 * proportion. Nothing can be learned of delays longer than the book is old.
 */
public final class ReportingPattern {
    /** Every claim is known on the day of its loss. */
    public static final ReportingPattern IMMEDIATE =
            new ReportingPattern(PatternSource.NONE, Grain.DAY, 0, 0, new double[0], new double[0]);

    /** With fewer claims that carry both dates, nothing is learned. */
    public static final int FEWEST_CLAIMS = 30;

    private static final int FEWEST_OLD_ENOUGH = 20;

    /** Under 1% of exponential delays are longer than this many times their mean. */
    private static final int MEAN_DELAYS_TO_MATURE = 5;

    /** A stated pattern ends once less than this is still to come. */
    private static final double NEGLIGIBLE = 1e-9;

    private final PatternSource source;
    private final Grain grain;
    private final long claims;
    private final int oldestLoss;
    private final double[] shares;

    /** At d, the variance of {@code log(F(d) / F(d+1))}. */
    private final double[] stepVariances;

    private ReportingPattern(
            PatternSource source, Grain grain, long claims, int oldestLoss, double[] shares, double[] stepVariances) {
        this.source = source;
        this.grain = grain;
        this.claims = claims;
        this.oldestLoss = oldestLoss;
        this.shares = shares;
        this.stepVariances = stepVariances;
    }

    /** A pattern that is taken as certain, from its share by days since the loss. */
    public static ReportingPattern stated(IntToDoubleFunction shareByDay) {
        int length = 0;
        while (length < Grain.DAY.longestLag() && shareByDay.applyAsDouble(length) < 1 - NEGLIGIBLE) {
            length++;
        }
        double[] shares = new double[length];
        Arrays.setAll(shares, shareByDay);
        return new ReportingPattern(PatternSource.PLAN, Grain.DAY, 0, 0, shares, new double[length]);
    }

    /** Learns from claims reported by the end of {@code valuationDay}. */
    public static ReportingPattern learn(Collection<Reports> book, int valuationDay) {
        long claims = book.stream().mapToLong(Reports::claims).sum();
        if (claims < FEWEST_CLAIMS) {
            return IMMEDIATE;
        }
        Grain grain = Reports.grainOf(book);
        long[] withDelay = new long[grain.longestLag() + 1];
        long[] withAge = new long[withDelay.length];
        for (Reports reports : book) {
            reports.forEach((loss, report, count) -> {
                withDelay[grain.lag(loss, report)] += count;
                withAge[grain.lag(loss, valuationDay)] += count;
            });
        }
        return chainLadder(grain, claims, withDelay, withAge);
    }

    private static ReportingPattern chainLadder(Grain grain, long claims, long[] withDelay, long[] withAge) {
        int longest = lastUsed(withDelay);
        double[] shares = new double[longest];
        double[] variances = new double[longest];
        double fullCredit = Math.max(FEWEST_OLD_ENOUGH, Math.sqrt((double) claims));
        long oldEnough = Arrays.stream(withAge, longest + 1, withAge.length).sum();
        long slower = 0;
        double share = 1;
        for (int delay = longest; delay > 0; delay--) {
            oldEnough += withAge[delay];
            long reported = withDelay[delay];
            long atRisk = oldEnough - slower;
            slower += reported;
            if (reported > 0) {
                // A step to zero would deny the quicker claims that are too recent to be at risk here.
                double base = (double) (atRisk == reported && slower < claims ? atRisk + 1 : atRisk);
                double hazard = (double) reported / base * Math.min(1, (double) oldEnough / fullCredit);
                share *= 1 - hazard;
                variances[delay - 1] = hazard < 1 ? hazard * hazard / ((double) reported * (1 - hazard)) : 0;
            }
            shares[delay - 1] = share;
        }
        return new ReportingPattern(PatternSource.LEARNED, grain, claims, lastUsed(withAge), shares, variances);
    }

    private static int lastUsed(long[] counts) {
        int last = counts.length - 1;
        while (counts[last] == 0) {
            last--;
        }
        return last;
    }

    /** Whether both give the same share at every lag. */
    public boolean agreesWith(ReportingPattern other) {
        return grain == other.grain && Arrays.equals(shares, other.shares);
    }

    public PatternSource source() {
        return source;
    }

    public Grain grain() {
        return grain;
    }

    /** Whether it was learned from a book so young that a material share of delays cannot have shown yet. */
    public boolean isCutShort() {
        return source == PatternSource.LEARNED && oldestLoss < MEAN_DELAYS_TO_MATURE * meanLag();
    }

    /** The pattern as a table shows it. */
    public ReportingDelay summary() {
        List<PatternPoint> points = source == PatternSource.NONE
                ? List.of()
                : grain.landmarks(shares.length)
                        .mapToObj(lag -> new PatternPoint(lag, share(lag), share(lag) * logSd(lag)))
                        .toList();
        return new ReportingDelay(source, claims, grain == Grain.DAY ? "days" : "months", meanLag(), points);
    }

    /** The first lag by which every claim is reported. */
    public int completeAt() {
        return shares.length;
    }

    public double share(int lag) {
        return lag < shares.length ? shares[lag] : 1;
    }

    private double meanLag() {
        return shares.length - Arrays.stream(shares).sum();
    }

    /** The standard error of the logarithm of {@link #share}. */
    public double logSd(int lag) {
        return Math.sqrt(Arrays.stream(stepVariances, Math.min(lag, shares.length), shares.length)
                .sum());
    }

    /** The standard error that the pattern gives to the logarithm of a whole book's frequency. */
    public double logSdOfBook(Collection<Reports> book, int valuationDay) {
        double[] claimsByLag = new double[shares.length + 1];
        for (Reports reports : book) {
            reports.forEach((loss, report, count) ->
                    claimsByLag[Math.min(shares.length, grain.lag(loss, valuationDay))] += count);
        }
        return logSdOfSum(claimsByLag, Arrays.stream(claimsByLag).sum());
    }

    /**
     * The standard error of the logarithm of a sum of exposure times share reported, by the delta method.
     *
     * @param byLag the terms of that sum by lag; those from {@link #completeAt} on may be left off
     * @param total the whole sum
     */
    public double logSdOfSum(double[] byLag, double total) {
        double affected = 0;
        double variance = 0;
        for (int lag = 0; lag < stepVariances.length; lag++) {
            affected += lag < byLag.length ? byLag[lag] : 0;
            variance += stepVariances[lag] * affected * affected;
        }
        return total > 0 ? Math.sqrt(variance) / total : 0;
    }
}
