package io.ratestream.actuarial.severity;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.model.Design;
import io.ratestream.actuarial.model.Likelihood;
import io.ratestream.actuarial.model.Rows;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.gamma.Erfcx;
import org.jspecify.annotations.Nullable;

/**
 * The lognormal log-likelihood, in the coefficients and log σ. The number, mean and spread of each cell's log amounts are
 * sufficient, with the number at the cap or the limit: those are only known to be at least that, and each adds
 * log Φ((x'β − log ceiling) / σ).
 */
final class LognormalLikelihood implements Likelihood {
    private final Rows rows;
    private final int sigmaIndex;
    private final double logCeiling;
    private final double[] counts;
    private final double[] means;
    private final double[] censored;
    private final double claims;
    private final double squaresWithinRows;
    private final Projection projection;

    LognormalLikelihood(Design design, List<Experience.Loss> losses, double ceiling) {
        Rows.Builder builder = new Rows.Builder(design);
        int[] rowOf = losses.stream().mapToInt(loss -> builder.row(loss.cell())).toArray();
        rows = builder.build();
        sigmaIndex = design.size();
        logCeiling = Math.log(ceiling);
        counts = new double[rows.size()];
        means = new double[rows.size()];
        censored = new double[rows.size()];
        double squares = 0;
        for (int i = 0; i < rowOf.length; i++) {
            double weight = losses.get(i).weight();
            if (losses.get(i).amount() >= ceiling) {
                censored[rowOf[i]] += weight;
                continue;
            }
            // Welford's update: a raw sum of squared logs would lose a small spread to rounding.
            double log = Math.log(losses.get(i).amount());
            double gap = log - means[rowOf[i]];
            counts[rowOf[i]] += weight;
            means[rowOf[i]] += gap * weight / counts[rowOf[i]];
            squares += weight * gap * (log - means[rowOf[i]]);
        }
        claims = Arrays.stream(counts).sum();
        squaresWithinRows = squares + claims * Amounts.LEAST_VARIANCE;
        double[] all = new double[rows.size()];
        Arrays.setAll(all, row -> counts[row] + censored[row]);
        projection = new Projection(design.size(), rows, all);
    }

    Projection projection() {
        return projection;
    }

    double count() {
        return claims + Arrays.stream(censored).sum();
    }

    @Override
    public double value(double[] parameters) {
        double inverse = Math.exp(-parameters[sigmaIndex]);
        double squares = squaresWithinRows;
        double beyond = 0;
        for (int row = 0; row < rows.size(); row++) {
            double mu = rows.mean(row, parameters);
            squares += counts[row] * (means[row] - mu) * (means[row] - mu);
            beyond += censored[row] > 0 ? censored[row] * LognormalSize.logNormalBelow((mu - logCeiling) * inverse) : 0;
        }
        return beyond - claims * parameters[sigmaIndex] - squares * inverse * inverse / 2;
    }

    @Override
    public double differentiate(double[] parameters, double[] gradient, double @Nullable [][] information) {
        double inverse = Math.exp(-parameters[sigmaIndex]);
        double precision = inverse * inverse;
        double squares = squaresWithinRows;
        double beyond = 0;
        for (int row = 0; row < rows.size(); row++) {
            double mu = rows.mean(row, parameters);
            double residual = means[row] - mu;
            squares += counts[row] * residual * residual;
            rows.add(row, precision * counts[row] * residual, 0, gradient);
            if (information != null) {
                rows.addInformation(row, precision * counts[row], 0, 0, information);
                rows.add(row, 2 * precision * counts[row] * residual, 0, information[sigmaIndex]);
            }
            if (censored[row] > 0) {
                beyond += addCensored(row, (mu - logCeiling) * inverse, inverse, gradient, information);
            }
        }
        gradient[sigmaIndex] += precision * squares - claims;
        if (information != null) {
            information[sigmaIndex][sigmaIndex] += 2 * precision * squares;
        }
        return beyond - claims * parameters[sigmaIndex] - precision * squares / 2;
    }

    private double addCensored(
            int row, double score, double inverse, double[] gradient, double @Nullable [][] information) {
        double densityOverMass = Math.sqrt(2 / Math.PI) / Erfcx.value(-score / Math.sqrt(2));
        double slope = censored[row] * densityOverMass;
        rows.add(row, slope * inverse, 0, gradient);
        gradient[sigmaIndex] -= slope * score;
        if (information != null) {
            double bend = score + densityOverMass;
            rows.addInformation(row, slope * bend * inverse * inverse, 0, 0, information);
            rows.add(row, slope * inverse * (1 - score * bend), 0, information[sigmaIndex]);
            information[sigmaIndex][sigmaIndex] += slope * score * (score * bend - 1);
        }
        return censored[row] * LognormalSize.logNormalBelow(score);
    }

    @Override
    public int cost() {
        return rows.size();
    }
}
