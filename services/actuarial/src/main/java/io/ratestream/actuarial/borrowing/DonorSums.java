package io.ratestream.actuarial.borrowing;

import io.ratestream.actuarial.model.Expansion;
import io.ratestream.actuarial.model.Regression;
import io.ratestream.actuarial.model.Support;
import io.ratestream.actuarial.numerics.Matrices;

/** Sums over territories at one point of a {@link JointMode}. A territory can be taken out of a copy again. */
final class DonorSums {
    private final Regression regression;

    /** What the likelihoods are divided by. */
    private final double scale;

    /** The information about the parameters, were the territories' levels known. */
    final double[][] known;

    /** About the shared parameters, with each territory's level eliminated. */
    final double[] gradient;

    final double[][] information;
    double claims;
    double squaredClaims;
    private double observations;
    private double pearson;

    /** The effective number of levels. A free one counts in full. */
    private double credibilities;

    DonorSums(Regression regression, double scale) {
        this.regression = regression;
        this.scale = scale;
        int size = regression.family().dimension();
        known = new double[size][size];
        gradient = new double[size];
        information = new double[size][size];
    }

    DonorSums copy() {
        DonorSums copy = new DonorSums(regression, scale);
        Matrices.add(copy.known, known, 1);
        Matrices.add(copy.gradient, gradient, 1);
        Matrices.add(copy.information, information, 1);
        copy.claims = claims;
        copy.squaredClaims = squaredClaims;
        copy.observations = observations;
        copy.pearson = pearson;
        copy.credibilities = credibilities;
        return copy;
    }

    /** Adds a territory, given its likelihood's expansion and profile at a dispersion of 1, or takes it out. */
    void add(Summary territory, Expansion at, Profile profile, int sign) {
        Matrices.add(known, at.information(), sign / scale);
        Matrices.add(gradient, profile.gradient, sign / scale);
        Matrices.add(information, profile.information, sign / scale);
        Support support = territory.support();
        claims += sign * support.claims();
        squaredClaims += sign * support.claims() * support.claims();
        observations += sign * support.observations();
        credibilities += sign * profile.centre[0];
        pearson += regression.family().isQuasi() ? sign * territory.likelihood().pearson(at.point()) : 0;
    }

    /** Pearson's; 1 unless the family is quasi. */
    double dispersion() {
        return regression.family().isQuasi() ? Regression.dispersion(Math.max(0, pearson), degreesOfFreedom()) : 1;
    }

    /** The covariates of the central risk. */
    double[] direction() {
        return Matrices.scaled(known[0], 1 / known[0][0]);
    }

    /** The totals, with the information in one claim taken at this dispersion. */
    Consensus.Basis basis(double dispersion) {
        return new Consensus.Basis(
                claims, known[0][0] * (scale / dispersion) / claims, dispersion(), degreesOfFreedom());
    }

    private double degreesOfFreedom() {
        return Math.max(0, regression.degreesOfFreedom(observations) - Math.max(0, credibilities - 1));
    }
}
