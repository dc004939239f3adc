package io.ratestream.actuarial.borrowing;

import io.ratestream.actuarial.model.Matrices;
import io.ratestream.actuarial.model.Prior;
import java.util.ArrayList;
import java.util.List;

/**
 * The normalised power prior that a set of donors gives a new territory, with one power for the level and one for the
 * relativities.
 *
 * <p>J donors with n0 claims are taken to be worth K claims, a power of K / (K + n0). The level is then normal with
 * variance (1 + 1/J) / K + 1/n0, in units of one claim's variance. The relativities are normal about the donors', with
 * the information of 1 / (1/K + 1/n0) claims added to the initial prior's precision. Each K lies on the {@link Grid}.
 *
 * <p>The prior is placed so that its mean <em>rate</em> is the donors' average rate. Centred on their log rate instead,
 * it would add half its variance to every premium: 60% of severity at launch, with one heavy-tailed donor.
 */
final class Consensus {
    private final Contribution donors;
    private final double dispersion;
    private final double degreesOfFreedom;
    private final double level;
    private final double levelK;
    private final double relativityK;
    private final Prior prior;

    /**
     * Builds the prior.
     *
     * @param meanColumns how many of the parameters enter the mean's predictor
     * @param relativities at which the contributions were taken
     * @param move from there to these donors' own mode
     */
    Consensus(
            int meanColumns,
            Contribution donors,
            double dispersion,
            double degreesOfFreedom,
            double[] relativities,
            double[] move,
            double[][] initialPrecision) {
        this.donors = donors;
        this.dispersion = dispersion;
        this.degreesOfFreedom = degreesOfFreedom;
        double[] direction = Matrices.scaled(donors.centreByInformation, 1 / donors.levelInformation);
        direction[0] = 1;
        double[] mean = Matrices.plus(relativities, move, 1);
        level = Math.log(donors.rates / donors.count)
                - Matrices.dot(donors.centreByRate, move) / donors.rates
                + Matrices.dot(direction, mean);

        double[] levelWeights = Grid.weights(Grid.LEVEL_MEDIAN, Heterogeneity.ofLevels(donors));
        double[] worthWeights = Grid.weights(Grid.RELATIVITY_MEDIAN, Heterogeneity.ofRelativities(donors));
        levelK = Grid.typical(levelWeights);
        relativityK = Grid.typical(worthWeights);
        levelWeights = Grid.withEscape(Grid.LEVEL_MEDIAN, levelWeights);
        worthWeights = Grid.withEscape(Grid.RELATIVITY_MEDIAN, worthWeights);

        double[][] perClaim = Matrices.scaled(donors.information, 1 / (dispersion * donors.claims));
        List<Prior.Worth> worths = new ArrayList<>();
        double relativityVariance = 0;
        for (int k = 0; k < Grid.SIZE; k++) {
            double worth = donors.worth(Grid.claims(k));
            worths.add(new Prior.Worth(worthWeights[k], worth));
            double[][] covariance = Prior.factorRelativities(Matrices.plus(initialPrecision, perClaim, worth))
                    .inverse();
            relativityVariance += worthWeights[k] * trace(covariance, perClaim, meanColumns) / claimInformation();
        }
        List<Prior.Level> levels = new ArrayList<>();
        for (int k = 0; k < Grid.SIZE; k++) {
            double variance = levelVariance(Grid.claims(k));
            levels.add(new Prior.Level(levelWeights[k], level - (variance + relativityVariance) / 2, variance));
        }
        prior = new Prior(direction, levels, mean, initialPrecision, perClaim, worths);
    }

    Prior prior() {
        return prior;
    }

    /** The Gaussian that describes a territory like the donors: the typical K, with no allowance for an outlier. */
    Prior expectation() {
        return prior.component(level, levelVariance(levelK), donors.worth(relativityK));
    }

    /** The donors' Pearson dispersion; 1 unless the family is quasi. */
    double dispersion() {
        return dispersion;
    }

    double degreesOfFreedom() {
        return degreesOfFreedom;
    }

    /** The information about the level in one claim. */
    double claimInformation() {
        return donors.levelInformation / (dispersion * donors.claims);
    }

    double levelWorth(double k) {
        return 1 / ((1 + 1.0 / donors.count) / k + 1 / donors.claims);
    }

    double relativityWorth(double k) {
        return donors.worth(k);
    }

    double power(double k) {
        return k / (k + donors.claims);
    }

    private double levelVariance(double k) {
        return 1 / (levelWorth(k) * claimInformation());
    }

    private static double trace(double[][] left, double[][] right, int size) {
        double sum = 0;
        for (int i = 1; i < size; i++) {
            for (int j = 1; j < size; j++) {
                sum += left[i][j] * right[i][j];
            }
        }
        return sum;
    }
}
