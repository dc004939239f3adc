package io.ratestream.actuarial.posterior;

import io.ratestream.actuarial.inference.Draws;
import io.ratestream.actuarial.model.Matrices;
import java.util.Arrays;

/**
 * Estimates how far the ends of a proposal's 95% intervals lie from the posterior's, once their means agree.
 *
 * <p>It compares the tail areas of the same draws with and without their importance weights, so the noise of the draws
 * cancels, and divides by the density there. Unlike a skewness, a tail area cannot be carried off by one far draw.
 */
final class Misfit {
    private static final double END = 1.96;

    /** The width, in standard deviations, of the ramp that stands for the sharp edge of a tail. */
    private static final double RAMP = 0.8;

    /** The standard normal density averaged over that ramp. */
    private static final double DENSITY = 0.063;

    private Misfit() {}

    /** The largest error over the parameters and the level, in standard deviations. */
    static double of(Draws draws, double[] levelDirection) {
        int count = draws.size();
        double[][] margins = new double[draws.dimension() + 1][count];
        double[] weights = new double[count];
        double[] equal = new double[count];
        Arrays.fill(equal, 1.0 / count);
        for (int i = 0; i < count; i++) {
            double[] point = draws.point(i);
            for (int j = 0; j < point.length; j++) {
                margins[j][i] = point[j];
            }
            margins[point.length][i] = Matrices.dot(levelDirection, point);
            weights[i] = draws.weight(i);
        }
        double worst = 0;
        for (double[] margin : margins) {
            double sd = sd(margin);
            for (double scale : new double[] {-sd, sd}) {
                worst = Math.max(worst, Math.abs(tail(margin, weights, scale) - tail(margin, equal, scale)) / DENSITY);
            }
        }
        return worst;
    }

    private static double sd(double[] values) {
        double mean = Arrays.stream(values).sum() / values.length;
        double squares = 0;
        for (double value : values) {
            squares += (value - mean) * (value - mean);
        }
        return Math.sqrt(squares / values.length);
    }

    /** The weight beyond the end of the interval on the side of {@code scale}, a signed standard deviation. */
    private static double tail(double[] values, double[] weights, double scale) {
        double mean = Matrices.dot(values, weights);
        double area = 0;
        for (int i = 0; i < values.length; i++) {
            double height = ((values[i] - mean) / scale - END) / RAMP + 0.5;
            if (height > 0) {
                area += weights[i] * Math.min(1, height);
            }
        }
        return area;
    }
}
