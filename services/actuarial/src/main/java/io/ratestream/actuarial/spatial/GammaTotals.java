package io.ratestream.actuarial.spatial;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.latent.LatentPosterior;
import io.ratestream.actuarial.model.Regression;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.Trigamma;

/** What severity needs beyond its mean: the dispersion, and the rest of the gamma log-likelihood. */
final class GammaTotals {
    private static final double WIDEST_LOG_SHAPE = 7;

    /** That of the prior on the log shape, as for a territory that is not on a map. */
    private static final double LOG_SHAPE_VARIANCE = 4;

    private final List<Observations.Amount> amounts;
    private final Map<Integer, Double> totalsBySize = new TreeMap<>();
    private double observations;
    private double claims;
    private double losses;
    private double logAverages;
    private double logTotals;

    GammaTotals(List<Observations.Amount> amounts) {
        this.amounts = amounts;
        for (Observations.Amount amount : amounts) {
            Experience.Loss loss = amount.loss();
            totalsBySize.merge(loss.claims(), loss.weight(), Double::sum);
            observations += loss.weight();
            claims += loss.weight() * loss.claims();
            losses += loss.weight() * loss.amount();
            logAverages += loss.weight() * loss.claims() * Math.log(loss.amount() / loss.claims());
            logTotals += loss.weight() * Math.log(loss.amount());
        }
    }

    /** The Pearson dispersion about one mean for the whole book. */
    double crudeDispersion() {
        return pearson(amount -> losses / claims, 1);
    }

    /** The Pearson dispersion about a fit, which has used up p_D degrees of freedom. */
    double pearsonDispersion(LatentPosterior fit) {
        return pearson(amount -> Math.exp(-fit.predictor(amount.group(), amount.cell())), fit.effectiveParameters());
    }

    /** 1/shape, for the shape that maximises the posterior mean of the log-likelihood of a fit made at a dispersion. */
    double likelihoodDispersion(LatentPosterior fit, double dispersion) {
        double unitShape = dispersion * fit.meanLogLikelihood();
        UnivariateObjectiveFunction logLikelihood = new UnivariateObjectiveFunction(
                log -> Math.exp(log) * unitShape + constant(Math.exp(-log)) - log * log / (2 * LOG_SHAPE_VARIANCE));
        return Math.exp(-new BrentOptimizer(1e-8, 1e-8)
                .optimize(
                        logLikelihood,
                        GoalType.MAXIMIZE,
                        new SearchInterval(-WIDEST_LOG_SHAPE, WIDEST_LOG_SHAPE),
                        MaxEval.unlimited())
                .getPoint());
    }

    /** The inverse of the information on the log shape at its maximum. */
    double logShapeVariance(double dispersion) {
        double information = 1 / LOG_SHAPE_VARIANCE;
        for (Map.Entry<Integer, Double> size : totalsBySize.entrySet()) {
            double shape = size.getKey() / dispersion;
            information += size.getValue() * shape * (shape * Trigamma.value(shape) - 1);
        }
        return 1 / information;
    }

    /** The part of the log-likelihood that the mean does not touch, where a total of n claims has the shape n·α. */
    double constant(double dispersion) {
        double sum = logAverages / dispersion - logTotals;
        for (Map.Entry<Integer, Double> size : totalsBySize.entrySet()) {
            double shape = size.getKey() / dispersion;
            sum += size.getValue() * (shape * Math.log(shape) - LogGamma.value(shape));
        }
        return sum;
    }

    private double pearson(ToDoubleFunction<Observations.Amount> mean, double parameters) {
        double sum = 0;
        for (Observations.Amount amount : amounts) {
            Experience.Loss loss = amount.loss();
            double residual = loss.amount() / loss.claims() / mean.applyAsDouble(amount) - 1;
            sum += loss.weight() * loss.claims() * residual * residual;
        }
        return Regression.dispersion(sum, Math.max(0, observations - parameters));
    }
}
