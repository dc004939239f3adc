package io.ratestream.actuarial.posterior;

import io.ratestream.actuarial.inference.Draws;
import io.ratestream.actuarial.model.Matrices;

/**
 * Estimates how far the ends of a proposal's 95% intervals lie from the posterior's, once their means agree.
 *
 * <p>It compares the spread and the skewness of the same draws with and without their importance weights, so the noise
 * of the draws cancels, and turns the differences into standard deviations by the Cornish-Fisher expansion.
 */
final class Misfit {
    private static final double Z = 1.96;

    /** Scores are cut here, or one far draw from a wide component would pass for skewness. */
    private static final double FARTHEST = 4;

    private record Shape(double sd, double skewness) {}

    private Misfit() {}

    /** The largest error over the parameters and the level, in standard deviations. */
    static double of(Draws draws, double[] levelDirection) {
        int count = draws.size();
        double[][] margins = new double[draws.dimension() + 1][count];
        double[] weights = new double[count];
        double[] equal = new double[count];
        for (int i = 0; i < count; i++) {
            double[] point = draws.point(i);
            for (int j = 0; j < point.length; j++) {
                margins[j][i] = point[j];
            }
            margins[point.length][i] = Matrices.dot(levelDirection, point);
            weights[i] = draws.weight(i);
            equal[i] = 1.0 / count;
        }
        double worst = 0;
        for (double[] margin : margins) {
            Shape proposal = shape(margin, equal);
            Shape posterior = shape(margin, weights);
            double bySpread = Z * Math.abs(posterior.sd() / proposal.sd() - 1);
            double bySkewness = (Z * Z - 1) / 6 * Math.abs(posterior.skewness() - proposal.skewness());
            worst = Math.max(worst, bySpread + bySkewness);
        }
        return worst;
    }

    private static Shape shape(double[] values, double[] weights) {
        double mean = Matrices.dot(values, weights);
        double variance = 0;
        for (int i = 0; i < values.length; i++) {
            variance += weights[i] * (values[i] - mean) * (values[i] - mean);
        }
        double sd = Math.sqrt(variance);
        double skewness = 0;
        for (int i = 0; i < values.length && sd > 0; i++) {
            double score = Math.max(-FARTHEST, Math.min(FARTHEST, (values[i] - mean) / sd));
            skewness += weights[i] * score * score * score;
        }
        return new Shape(sd, skewness);
    }
}
