package io.ratestream.actuarial.frequency;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.Trigamma;

/**
 * The part of a negative binomial log-likelihood that depends on the shape θ alone: over segments with y claims, the sum
 * of log Γ(θ + y) − log Γ(θ) − y log θ.
 *
 * <p>That equals Σ log(1 + j/θ) for j below y. The sum is cheaper for small counts, and stays accurate as θ runs to
 * infinity, where the gamma functions cancel. They are used only for the part of a count beyond {@value #SUMMED}.
 */
final class RisingFactorials {

    private static final int SUMMED = 32;

    /** The weight of segments with more than j claims. */
    private final double[] beyond;

    private final int[] largeCounts;
    private final double[] largeWeights;

    RisingFactorials(int[] claims, double[] weights) {
        SortedMap<Integer, Double> byCount = new TreeMap<>(Map.of(0, 0.0));
        for (int i = 0; i < claims.length; i++) {
            byCount.merge(claims[i], weights[i], Double::sum);
        }
        double[] tail = new double[Math.min(SUMMED, byCount.lastKey())];
        byCount.forEach((count, weight) -> {
            for (int j = 0; j < Math.min(count, tail.length); j++) {
                tail[j] += weight;
            }
        });
        beyond = tail;
        SortedMap<Integer, Double> large = byCount.tailMap(SUMMED + 1);
        largeCounts = large.keySet().stream().mapToInt(count -> count).toArray();
        largeWeights = large.values().stream().mapToDouble(weight -> weight).toArray();
    }

    int cost() {
        return beyond.length + 3 * largeCounts.length;
    }

    double value(double shape) {
        double sum = 0;
        for (int j = 1; j < beyond.length; j++) {
            sum += beyond[j] * Math.log1p(j / shape);
        }
        double start = largeCounts.length == 0 ? 0 : LogGamma.value(shape + SUMMED);
        for (int i = 0; i < largeCounts.length; i++) {
            sum += largeWeights[i]
                    * (LogGamma.value(shape + largeCounts[i]) - start - (largeCounts[i] - SUMMED) * Math.log(shape));
        }
        return sum;
    }

    /** The first derivative in log θ. */
    double slope(double shape) {
        double sum = 0;
        for (int j = 1; j < beyond.length; j++) {
            sum -= beyond[j] * j / (shape + j);
        }
        double start = Digamma.value(shape + SUMMED);
        for (int i = 0; i < largeCounts.length; i++) {
            sum += largeWeights[i]
                    * (shape * (Digamma.value(shape + largeCounts[i]) - start) - largeCounts[i] + SUMMED);
        }
        return sum;
    }

    /** The second derivative in log θ. */
    double curvature(double shape) {
        double sum = 0;
        for (int j = 1; j < beyond.length; j++) {
            sum += beyond[j] * j * shape / ((shape + j) * (shape + j));
        }
        for (int i = 0; i < largeCounts.length; i++) {
            double first = Digamma.value(shape + largeCounts[i]) - Digamma.value(shape + SUMMED);
            double second = Trigamma.value(shape + largeCounts[i]) - Trigamma.value(shape + SUMMED);
            sum += largeWeights[i] * shape * (first + shape * second);
        }
        return sum;
    }
}
