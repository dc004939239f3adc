package io.ratestream.actuarial.inference;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/** The draws of several MCMC chains of equal length, after their warm-up. */
public final class Chains {

    private final double[][][] points;
    private final int divergences;

    Chains(double[][][] points, int divergences) {
        this.points = points;
        this.divergences = divergences;
    }

    public int count() {
        return points.length;
    }

    public int length() {
        return points[0].length;
    }

    public int dimension() {
        return points[0][0].length;
    }

    /** Returns how many transitions ended in a numerical blow-up, a sign of a region the chains could not enter. */
    public int divergences() {
        return divergences;
    }

    /** Returns all draws, chain after chain. */
    public Draws draws() {
        return Draws.of(Arrays.stream(points).flatMap(Arrays::stream).toArray(double[][]::new));
    }

    /** Returns the same chains in other coordinates. */
    public Chains map(UnaryOperator<double[]> transform) {
        double[][][] mapped = new double[count()][length()][];
        for (int c = 0; c < count(); c++) {
            for (int i = 0; i < length(); i++) {
                mapped[c][i] = transform.apply(points[c][i].clone());
            }
        }
        return new Chains(mapped, divergences);
    }

    /** Returns one coordinate's values, indexed by chain and then by iteration. */
    public double[][] trace(int coordinate) {
        return Arrays.stream(points)
                .map(chain ->
                        Arrays.stream(chain).mapToDouble(p -> p[coordinate]).toArray())
                .toArray(double[][]::new);
    }

    public ChainDiagnostics diagnostics(int coordinate) {
        return ChainDiagnostics.of(trace(coordinate));
    }
}
