package io.ratestream.actuarial.aggregate;

import io.ratestream.actuarial.aggregate.ClaimMix.Slab;
import io.ratestream.actuarial.frequency.Counts;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * The total of a random number of claims by the fast Fourier transform, at a cost that does not depend on their number.
 *
 * <p>Design note. The transform of the total is the count's generating function applied to the transform of a claim.
 * Three things make that work on one small grid for any book:
 *
 * <ul>
 *   <li>Windows. A claim above W puts the total above W, so dropping such claims leaves the distribution below W exact.
 *       The first window covers the body, and each further one is four times as wide, however heavy the tail.
 *   <li>Against wrap-around, the grid is twice the window, and is damped exponentially (Grübel and Hermesmeier, 1999).
 *   <li>In a large book most claims are smaller than a grid step, and rounding them would add far more variance than
 *       they have. Those below four steps are replaced by exponential claims with the same first two cumulants, whose
 *       transform is known.
 * </ul>
 */
final class Fourier {

    /** The damping across the whole grid, as an exponent. */
    private static final double DAMPING = 6;

    private static final double WIDENING = 4;
    private static final int MOST_WINDOWS = 40;
    private static final double SMALL_STEPS = 4;

    /** The small claims' total, in steps, from which it is smooth enough to be treated apart. */
    private static final double SMOOTH_STEPS = 100;

    private final Counts count;
    private final List<Slab> slabs;
    private final int points;

    private Fourier(Counts count, List<Slab> slabs, int points) {
        this.count = count;
        this.slabs = slabs;
        this.points = points;
    }

    /**
     * Compounds a count, which has no zero part, with a claim's amount.
     *
     * @param points the size of the grid, a power of two
     * @param tail the probability beyond which the distribution is not needed
     */
    static Tabulated compound(Counts count, ClaimMix claim, int points, double tail) {
        var fourier = new Fourier(count, claim.slabs(), points);
        DoubleStream.Builder amounts = DoubleStream.builder().add(0);
        double survival = -Math.expm1(count.logProbability(0));
        DoubleStream.Builder survivals = DoubleStream.builder().add(survival);
        double covered = 0;
        double window = firstWindow(count, claim);
        for (int windows = 0; windows < MOST_WINDOWS && survival > tail; windows++, window *= WIDENING) {
            double step = 2 * window / points;
            double[] masses = fourier.masses(step);
            double rest = 1;
            for (int j = 0; j < points / 2; j++) {
                rest -= masses[j];
                if ((j + 0.5) * step > covered) {
                    covered = (j + 0.5) * step;
                    survival = Math.max(0, Math.min(survival, rest));
                    amounts.add(covered);
                    survivals.add(survival);
                }
            }
        }
        return new Tabulated(amounts.build().toArray(), survivals.build().toArray());
    }

    /** A total that about one period in twenty exceeds at most, which needs no moment of the claims to be finite. */
    private static double firstWindow(Counts count, ClaimMix claim) {
        double large = claim.exceededBy(0.05 / Math.max(1, count.mean()));
        double mean = claim.limitedMoment(1, large);
        double variance =
                count.mean() * claim.limitedMoment(2, large) + (count.variance() - count.mean()) * mean * mean;
        return count.mean() * mean + 3 * Math.sqrt(variance) + large;
    }

    /** The total's probability at each point of the grid; only the lower half is reliable. */
    private double[] masses(double step) {
        Small small = small(step);
        double[][] data = new double[2][points];
        for (Slab slab : slabs) {
            if (small.mass() == 0 || slab.to() > SMALL_STEPS * step) {
                spread(slab, step, data[0]);
            }
        }
        scaleGeometrically(data[0], Math.exp(-DAMPING / points));
        FastFourierTransformer.transformInPlace(data, DftNormalization.STANDARD, TransformType.FORWARD);
        for (int k = 0; k <= points / 2; k++) {
            Complex argument = new Complex(-DAMPING / points, -2 * Math.PI * k / points);
            Complex total = generate(small.transform(argument).add(new Complex(data[0][k] - 1, data[1][k])));
            data[0][k] = total.getReal();
            data[1][k] = total.getImaginary();
            if (k > 0 && k < points / 2) {
                data[0][points - k] = total.getReal();
                data[1][points - k] = -total.getImaginary();
            }
        }
        FastFourierTransformer.transformInPlace(data, DftNormalization.STANDARD, TransformType.INVERSE);
        scaleGeometrically(data[0], Math.exp(DAMPING / points));
        return data[0];
    }

    /** The count's probability generating function at 1 + {@code change}. */
    private Complex generate(Complex change) {
        Complex scaled = change.multiply(count.rate());
        if (!count.isOverdispersed()) {
            return exp(scaled.getReal(), scaled.getImaginary());
        }
        double real = -scaled.getReal() / count.shape();
        double imaginary = -scaled.getImaginary() / count.shape();
        double logModulus = Math.log1p(real * (2 + real) + imaginary * imaginary) / 2;
        return exp(-count.shape() * logModulus, -count.shape() * Math.atan2(imaginary, 1 + real));
    }

    private static Complex exp(double real, double imaginary) {
        double modulus = Math.exp(real);
        return modulus < 1e-20
                ? Complex.ZERO
                : new Complex(modulus * Math.cos(imaginary), modulus * Math.sin(imaginary));
    }

    /** Shares a slab's mass among the grid's points so as to keep its mean. What lies beyond the window is dropped. */
    private void spread(Slab slab, double step, double[] masses) {
        double pieces = Math.max(1, Math.ceil((slab.to() - slab.from()) / step));
        for (int piece = 0; piece < pieces; piece++) {
            double position = (slab.from() + (piece + 0.5) / pieces * (slab.to() - slab.from())) / step;
            if (position >= points / 2.0) {
                return;
            }
            int below = (int) position;
            masses[below] += slab.mass() / pieces * (below + 1 - position);
            masses[below + 1] += slab.mass() / pieces * (position - below);
        }
    }

    private Small small(double step) {
        double mass = 0;
        double first = 0;
        double second = 0;
        for (Slab slab : slabs) {
            if (slab.to() <= SMALL_STEPS * step) {
                double centre = (slab.from() + slab.to()) / 2 / step;
                mass += slab.mass();
                first += slab.mass() * centre;
                second += slab.mass() * centre * centre;
            }
        }
        double steps = count.mean() * first;
        // The floor spreads their total over two steps at least, since anything narrower would ring on the grid.
        return steps < SMOOTH_STEPS
                ? new Small(0, 0, 0)
                : new Small(mass, first, Math.max(second / (2 * first), 2 / steps));
    }

    private static void scaleGeometrically(double[] values, double ratio) {
        double scale = 1;
        for (int j = 0; j < values.length; j++, scale *= ratio) {
            values[j] *= scale;
        }
    }

    /** The small claims: their probability, their part of the mean, and the mean of the exponentials, in steps. */
    private record Small(double mass, double mean, double scale) {
        Complex transform(Complex argument) {
            return argument.multiply(mean)
                    .divide(Complex.ONE.subtract(argument.multiply(scale)))
                    .add(mass);
        }
    }
}
