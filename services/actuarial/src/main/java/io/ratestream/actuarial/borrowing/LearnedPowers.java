package io.ratestream.actuarial.borrowing;

import io.ratestream.actuarial.model.Expansion;
import io.ratestream.actuarial.model.Identification;
import io.ratestream.actuarial.model.Newton;
import io.ratestream.actuarial.model.Prior;
import io.ratestream.actuarial.model.Regression;
import io.ratestream.actuarial.model.Support;
import io.ratestream.actuarial.model.WeightedSum;
import io.ratestream.actuarial.posterior.Approximation;
import io.ratestream.actuarial.table.Donor;
import io.ratestream.actuarial.table.Loan;
import java.util.Optional;

/** A territory's own likelihood under its donors' {@link Consensus}, which settles both powers along with the rates. */
final class LearnedPowers implements Terms {
    /**
     * The most degrees of freedom that the donors' dispersion counts for. Squared residuals of heavy-tailed amounts
     * have a relative variance of 50 or more, so a territory needs hundreds of claims before its own estimate is the
     * better one.
     */
    private static final double DISPERSION_WORTH = 500;

    private final Consensus consensus;
    private final Support support;
    private final double dispersion;
    private final WeightedSum likelihood;
    private final Approximation approximation;
    private final Loan level;
    private final Loan relativities;

    /** Fits a territory whose donors all have claims. */
    LearnedPowers(Regression regression, Summary own, boolean hasExperience, Donors donors) {
        Support lent = donors.support();
        support = own.support().plus(lent, 1);
        if (regression.prior().isFlat()) {
            WeightedSum all = donors.likelihood().plus(own.likelihood(), 1);
            Identification.check(regression.design(), support, Expansion.of(all, regression.start(support)));
        }
        consensus = donors.consensus();
        Prior expected = consensus.expectation();
        double[] start = expected.at(expected.levels().get(0).mean());
        dispersion = regression.family().isQuasi() && hasExperience
                ? steadied(regression, own, start)
                : consensus.dispersion();
        likelihood = WeightedSum.of(own.likelihood(), hasExperience ? 1 / dispersion : 0);
        approximation = Approximation.of(likelihood, consensus.prior(), start);

        double ownClaims =
                Math.max(0, Expansion.of(likelihood, approximation.mean()).information()[0][0])
                        / consensus.claimInformation();
        double yearsPerClaim = lent.exposure() / lent.claims();
        double levelK = Grid.typical(approximation.levelWeights());
        double relativityK = Grid.typical(approximation.worthWeights());
        level = loan(levelK, consensus.levelWorth(levelK), yearsPerClaim, ownClaims);
        relativities = loan(relativityK, consensus.relativityWorth(relativityK), yearsPerClaim, ownClaims);
    }

    private double steadied(Regression regression, Summary own, double[] start) {
        WeightedSum loose = WeightedSum.of(own.likelihood(), 1 / consensus.dispersion())
                .plus(Approximation.widest(consensus.prior()), 1);
        double pearson = own.likelihood().pearson(Newton.mode(loose, start));
        double weight = Math.min(DISPERSION_WORTH, consensus.degreesOfFreedom() + 2);
        return (pearson + weight * consensus.dispersion())
                / (regression.degreesOfFreedom(own.support().observations()) + weight);
    }

    private Loan loan(double k, double worth, double yearsPerClaim, double ownClaims) {
        return new Loan(consensus.power(k), worth, worth * yearsPerClaim, ownClaims / (ownClaims + worth));
    }

    @Override
    public String method() {
        return "learned";
    }

    @Override
    public WeightedSum likelihood() {
        return likelihood;
    }

    @Override
    public Approximation approximation() {
        return approximation;
    }

    @Override
    public double dispersion() {
        return dispersion;
    }

    @Override
    public Support support() {
        return support;
    }

    @Override
    public Loan level() {
        return level;
    }

    @Override
    public Loan relativities() {
        return relativities;
    }

    @Override
    public Donor donor(Summary donor) {
        Support lent = donor.support();
        return new Donor(donor.territory(), lent.claims(), lent.exposure(), level.power(), relativities.power());
    }

    @Override
    public Optional<Prior> expectation() {
        return Optional.of(consensus.expectation());
    }
}
