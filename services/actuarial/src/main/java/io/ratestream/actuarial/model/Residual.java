package io.ratestream.actuarial.model;

/**
 * How far one observation lies from its fitted distribution.
 *
 * @param pearson the gap in standard deviations
 * @param anscombe the gap after the transformation that makes the distribution most nearly normal
 * @param deviance its part of the scaled deviance
 */
public record Residual(double pearson, double anscombe, double deviance) {

    /** The residual of a gamma variable of this shape that is {@code ratio} times its mean. */
    public static Residual ofGamma(double ratio, double shape) {
        return new Residual(
                Math.sqrt(shape) * (ratio - 1),
                Math.sqrt(shape) * 3 * (Math.cbrt(ratio) - 1),
                2 * shape * (ratio - 1 - Math.log(ratio)));
    }
}
