package io.ratestream.actuarial.accounts;

import io.ratestream.actuarial.plan.AccountsSpec;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * How well each variance and fading would have forecast the accounts' claims, year after year. Not thread-safe.
 *
 * <p>Design. Given the faded claims N and expected claims E of earlier years, and a = 1 / variance, a year's count is
 * negative binomial with shape a + N and mean (a + N) / (a + E) times the tariff's. Without fading, the product of these
 * forecasts is the Poisson-gamma likelihood. Its logarithm, less that of the tariff alone, is kept on a fixed grid, so
 * partitions of the accounts can add theirs together. The maximum is then found by interpolation.
 */
final class FrequencyEvidence {
    private static final double SMALLEST_VARIANCE = 0x1p-10;
    private static final int VARIANCES = 15;
    private static final int FADINGS = 5;
    private static final double FADING_STEP = 0.125;

    /** A half-normal prior on 1 - fading, which decides only where the years say little. */
    private static final double FADING_SD = 0.15;

    /** The mean of an exponential prior on the accounts' standard deviation. */
    private static final double USUAL_SD = 0.5;

    private static final double QUADRATURE_STEP = 0.05;

    /**
     * The most likely variance and fading.
     *
     * @param gain the log likelihood over that of the tariff alone
     * @param meanVariance the posterior mean, which unlike the maximum is far from 0 where the book says little
     */
    record Estimate(double variance, double fading, double gain, double meanVariance) {}

    private final double[] shapes;
    private final double[] fadings;
    private final double[][] gains;

    FrequencyEvidence(AccountsSpec spec) {
        shapes = spec.variance() != null
                ? new double[] {1 / spec.variance()}
                : IntStream.range(0, VARIANCES)
                        .mapToDouble(i -> 1 / Math.scalb(SMALLEST_VARIANCE, i))
                        .toArray();
        fadings = spec.fading() != null
                ? new double[] {spec.fading()}
                : IntStream.range(0, FADINGS)
                        .mapToDouble(i -> 1 - i * FADING_STEP)
                        .toArray();
        gains = new double[fadings.length][shapes.length];
    }

    void add(History history) {
        // Nothing has faded in an account's first year, so it counts alike under every fading.
        history.years().stream().findFirst().ifPresent(first -> {
            for (int s = 0; s < shapes.length; s++) {
                double gain = gain(shapes[s], shapes[s], first);
                for (double[] sums : gains) {
                    sums[s] += gain;
                }
            }
        });
        for (int f = 0; f < fadings.length; f++) {
            double claims = 0;
            double expected = 0;
            History.Year last = null;
            for (History.Year year : history.years()) {
                if (last != null) {
                    double kept = Math.pow(fadings[f], year.year() - last.year() - 1);
                    claims = kept * (claims * fadings[f] + last.claims());
                    expected = kept * (expected * fadings[f] + last.expected());
                    for (int s = 0; s < shapes.length; s++) {
                        gains[f][s] += gain(shapes[s] + claims, shapes[s] + expected, year);
                    }
                }
                last = year;
            }
        }
    }

    private static double gain(double shape, double rate, History.Year year) {
        double gain = year.expected() - shape * Math.log1p(year.expected() / rate);
        if (year.claims() == 1) {
            return gain + Math.log(shape / (rate + year.expected()));
        }
        return year.claims() == 0
                ? gain
                : gain
                        + LogGamma.value(shape + year.claims())
                        - LogGamma.value(shape)
                        - year.claims() * Math.log(rate + year.expected());
    }

    Estimate estimate() {
        double[] places = new double[fadings.length];
        double[] peaks = new double[fadings.length];
        for (int f = 0; f < fadings.length; f++) {
            places[f] = peak(gains[f]);
            double surprise = fadings.length == 1 ? 0 : (1 - fadings[f]) / FADING_SD;
            peaks[f] = interpolate(gains[f], places[f]) - surprise * surprise / 2;
        }
        double best = peak(peaks);
        return new Estimate(
                Math.pow(2, interpolate(places, best)) / shapes[0],
                fadings[0] - best * FADING_STEP,
                interpolate(peaks, best),
                meanVariance(gains[(int) Math.round(best)]));
    }

    private double meanVariance(double[] gain) {
        double top = interpolate(gain, peak(gain));
        double mass = 0;
        double moment = 0;
        for (int step = 0; step * QUADRATURE_STEP <= gain.length - 1; step++) {
            double at = step * QUADRATURE_STEP;
            double sd = Math.sqrt(Math.pow(2, at) / shapes[0]);
            // The grid is even in log sd, so a point stands for a width in proportion to sd.
            double weight = sd * Math.exp(interpolate(gain, at) - top - sd / USUAL_SD);
            mass += weight;
            moment += weight * sd * sd;
        }
        return mass > 0 ? moment / mass : 0;
    }

    /** The fractional index at which evenly spaced values are greatest. */
    private static double peak(double[] values) {
        int top = 0;
        for (int i = 1; i < values.length; i++) {
            top = values[i] > values[top] ? i : top;
        }
        double low = Math.max(0, top - 1);
        double high = Math.min(values.length - 1, top + 1);
        while (high - low > 1e-6) {
            double third = (high - low) / 3;
            if (interpolate(values, low + third) < interpolate(values, high - third)) {
                low += third;
            } else {
                high -= third;
            }
        }
        return low;
    }

    /** The cubic through the four nearest values. */
    private static double interpolate(double[] values, double at) {
        int from = Math.max(0, Math.min(values.length - 4, (int) at - 1));
        int until = Math.min(values.length, from + 4);
        double sum = 0;
        for (int i = from; i < until; i++) {
            double term = values[i];
            for (int j = from; j < until; j++) {
                term *= j == i ? 1 : (at - j) / (i - j);
            }
            sum += term;
        }
        return sum;
    }

    /** The arrays that hold every sum, to be added to or stored. */
    List<double[]> sums() {
        return List.of(gains);
    }
}
