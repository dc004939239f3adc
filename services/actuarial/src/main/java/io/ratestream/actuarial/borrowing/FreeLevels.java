package io.ratestream.actuarial.borrowing;

import io.ratestream.actuarial.numerics.Matrices;
import java.util.Arrays;

/** The intercepts of {@link ChosenDonors}, as sums: their average rate, and the evidence on how far they differ. */
final class FreeLevels {
    private final double dispersion;
    private final double claimVariance;
    private int count;

    /** Σ exp(intercept), and Σ of that times the donor's centre. */
    private double rates;

    private final double[] centreByRate;

    /** For each K, with v the variance of a donor's intercept l: Σ log v, Σ 1/v, Σ l/v and Σ l²/v. */
    private final double[][] sums = new double[Grid.SIZE][4];

    FreeLevels(int size, double dispersion, double claimVariance) {
        this.dispersion = dispersion;
        this.claimVariance = claimVariance;
        centreByRate = new double[size];
    }

    FreeLevels copy() {
        FreeLevels copy = new FreeLevels(centreByRate.length, dispersion, claimVariance);
        copy.count = count;
        copy.rates = rates;
        Matrices.add(copy.centreByRate, centreByRate, 1);
        Matrices.add(copy.sums, sums, 1);
        return copy;
    }

    /** Adds a donor, given its profile at a dispersion of 1, or takes it out. */
    void add(double intercept, Profile profile, int sign) {
        count += sign;
        rates += sign * Math.exp(intercept);
        Matrices.add(centreByRate, profile.centre, sign * Math.exp(intercept));
        for (int k = 0; k < Grid.SIZE; k++) {
            double variance = claimVariance / Grid.claims(k) + dispersion / profile.levelInformation;
            double[] own = {Math.log(variance), 1 / variance, intercept / variance, intercept * intercept / variance};
            Matrices.add(sums[k], own, sign);
        }
    }

    int count() {
        return count;
    }

    /** The intercept of the average donor, once the relativities have made this move. */
    double logAverageRate(double[] move) {
        return Math.log(rates / count) - Matrices.dot(centreByRate, move) / rates;
    }

    /** For each K, the log of Π N(l; m, 1/K + 1/n) over the intercepts l, with m integrated out, up to a constant. */
    double[] logEvidence() {
        return Arrays.stream(sums)
                .mapToDouble(sum -> -0.5 * (sum[0] + sum[3] - sum[2] * sum[2] / sum[1] + Math.log(sum[1])))
                .toArray();
    }
}
