package io.ratestream.actuarial.inference;

/**
 * The logarithm of a density on unconstrained real vectors, up to a constant.
 *
 * <p>Implementations neither keep nor change {@code point}. Where the density is zero or overflows they may return
 * negative infinity or NaN: the samplers treat both as a point that cannot be reached.
 */
public interface LogDensity {

    int dimension();

    /** Returns the value at {@code point}, and overwrites {@code gradient} with the gradient there. */
    double valueAndGradient(double[] point, double[] gradient);

    /** Returns the value alone. Importance sampling calls only this, so override it where that saves work. */
    default double value(double[] point) {
        return valueAndGradient(point, new double[dimension()]);
    }
}
