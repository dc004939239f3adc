package io.ratestream.actuarial.borrowing;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.model.Business;
import io.ratestream.actuarial.model.Expansion;
import io.ratestream.actuarial.model.InitialPrior;
import io.ratestream.actuarial.model.Likelihood;
import io.ratestream.actuarial.model.Mix;
import io.ratestream.actuarial.model.Newton;
import io.ratestream.actuarial.model.Part;
import io.ratestream.actuarial.model.Prior;
import io.ratestream.actuarial.model.Regression;
import io.ratestream.actuarial.model.Support;
import io.ratestream.actuarial.model.WeightedSum;
import io.ratestream.actuarial.table.Conflict;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * Sets a territory's own experience against what its donors lead one to expect.
 *
 * <p>The penalised likelihood is maximised under the donors' Gaussian, then with the level set free, then with the
 * relativities set free too. Twice each gain is chi-squared for a territory like its donors. Unlike a comparison of
 * estimates, this holds up when a level, or the whole territory, has no claims.
 *
 * <p>A few donors that happen to differ widely make almost any level look possible. So a frequency that is surely over
 * one and a half times theirs, or under two thirds of it, is flagged whatever those tests say.
 */
final class Conflicts {
    private static final double FLAG_BELOW = 0.01;
    private static final double MATERIAL_RATIO = 1.5;
    private static final double FREE_VARIANCE = 1e4;

    private Conflicts() {}

    static Conflict of(Regression regression, Summary own, double dispersion, Prior expected) {
        WeightedSum likelihood = WeightedSum.of(own.likelihood(), 1 / dispersion);
        double level = expected.levels().get(0).mean();
        double[] centre = expected.at(level);
        double[][] weak =
                InitialPrior.untilted(regression.family(), own.support()).precision(0);
        Prior levelFree = expected.component(level, FREE_VARIANCE, 0);
        Prior allFree = Prior.normal(expected.direction(), level, FREE_VARIANCE, expected.relativityMean(), weak);

        double[] bound = Newton.mode(likelihood.plus(expected, 1), centre);
        double[] ownLevel = Newton.mode(likelihood.plus(levelFree, 1), bound);
        double[] ownAll = Newton.mode(likelihood.plus(allFree, 1), ownLevel);
        double withOwnLevel = penalised(likelihood, levelFree, centre, ownLevel);
        double levelGain = withOwnLevel - penalised(likelihood, expected, centre, bound);
        double relativityGain = penalised(likelihood, allFree, centre, ownAll) - withOwnLevel;

        double[][] information = Expansion.of(likelihood, centre).information();
        long informed = IntStream.range(1, centre.length)
                .filter(i -> information[i][i] != 0)
                .count();
        double levelProbability = survival(1, 2 * levelGain);
        double relativityProbability = informed == 0 ? 1 : survival((double) informed, 2 * relativityGain);
        double ratio = actualOverExpected(regression, own, regression.quoted(centre, own.likelihood()));
        boolean material = regression.part() == Part.FREQUENCY
                && isSurelyMaterial(own.support().claims(), ratio);
        return new Conflict(
                material || Math.min(levelProbability, relativityProbability) < FLAG_BELOW,
                ratio,
                levelProbability,
                relativityProbability);
    }

    /** A one-sided Poisson likelihood-ratio test against the nearer end of the range that is not material. */
    static boolean isSurelyMaterial(double claims, double actualOverExpected) {
        double beyond = actualOverExpected / Math.max(1 / MATERIAL_RATIO, Math.min(MATERIAL_RATIO, actualOverExpected));
        return claims > 0 && survival(1, 2 * claims * (Math.log(beyond) - 1 + 1 / beyond)) / 2 < FLAG_BELOW;
    }

    private static double actualOverExpected(Regression regression, Summary own, double[] coefficients) {
        Support actual = own.support();
        if (regression.part() == Part.FREQUENCY) {
            Mix mix = Business.of(own.experience().cells()).mix(regression.design());
            return actual.claims() / (actual.exposure() * mix.rate(coefficients));
        }
        List<Experience.Loss> losses = Support.totals(own.experience().losses());
        Mix mix = new Mix(
                regression.design(),
                losses.stream().map(Experience.Loss::cell).toList(),
                losses.stream().mapToDouble(Experience.Loss::weight).toArray());
        return actual.amount() / (actual.claims() * mix.rate(coefficients));
    }

    private static double penalised(Likelihood likelihood, Prior prior, double[] centre, double[] at) {
        return likelihood.value(at) + prior.value(at) - prior.value(centre);
    }

    private static double survival(double degreesOfFreedom, double statistic) {
        return ChiSquaredDistribution.of(degreesOfFreedom).survivalProbability(statistic);
    }
}
