package io.ratestream.actuarial.sparse;

import java.util.Arrays;

/**
 * The square-root-free Cholesky factorisation A = L·D·L' of a sparse symmetric matrix, in place and without pivoting.
 *
 * <p>Pivots may be negative. A linear constraint can therefore be one more node, its Lagrange multiplier, and then
 * {@link #solve}, {@link #logAbsDeterminant} and {@link #selectedInverse} give the constrained mode, normalising
 * constant and covariances with no correction afterwards. The caller orders the nodes so that no pivot is zero.
 *
 * <p>The selected inverse is the part of A⁻¹ that lies on the factor's pattern. The recursion of Takahashi, Fagan and
 * Chen (1973) finds it from the last column backwards at about twice the cost of the factorisation. EJML's sparse
 * Cholesky offers neither this nor negative pivots.
 *
 * <p>Both sweeps rest on one fact: the rows of column j that lie below row k also occur in column k. Where the two
 * lists are equally long they are the same list, and the inner loop needs no index.
 */
public final class Ldl {
    private final int[] start;
    private final int[] rows;
    private final int border;
    private final double[] values;
    private final Panels panels;

    public Ldl(Pattern pattern) {
        this.start = pattern.start;
        this.rows = pattern.rows;
        this.border = pattern.border();
        this.values = new double[pattern.entries()];
        this.panels = new Panels(pattern);
    }

    /** Discards the factor and returns its storage, zeroed, for the caller to fill before {@link #factor}. */
    public double[] reset() {
        Arrays.fill(values, 0);
        return values;
    }

    /** Replaces the matrix with its factor. A singular matrix leaves a determinant that is not finite. */
    public void factor() {
        double[] a = values;
        for (int column = 0; column < start.length - 1; column = panels.otherEnd(column) + 1) {
            if (panels.otherEnd(column) > column) {
                panels.factor(column, a);
                continue;
            }
            int end = start[column + 1];
            double reciprocal = 1 / a[start[column]];
            for (int entry = start[column] + 1; entry < end; entry++) {
                double multiple = a[entry] * reciprocal;
                int target = start[rows[entry]];
                int targetEnd = start[rows[entry] + 1];
                int source = entry;
                if (targetEnd - target != end - source) {
                    for (; source < end - border; source++) {
                        int row = rows[source];
                        while (rows[target] != row) {
                            target++;
                        }
                        a[target++] -= multiple * a[source];
                    }
                }
                for (int shift = targetEnd - end; source < end; source++) {
                    a[source + shift] -= multiple * a[source];
                }
                a[entry] = multiple;
            }
        }
    }

    /** ln |det A|. */
    public double logAbsDeterminant() {
        double sum = 0;
        for (int column = 0; column < start.length - 1; column++) {
            sum += Math.log(Math.abs(values[start[column]]));
        }
        return sum;
    }

    /** Overwrites b with A⁻¹·b. */
    public void solve(double[] b) {
        for (int column = 0; column < b.length; column++) {
            double known = b[column];
            for (int entry = start[column] + 1, end = start[column + 1]; entry < end; entry++) {
                b[rows[entry]] -= values[entry] * known;
            }
        }
        for (int column = b.length - 1; column >= 0; column--) {
            double sum = b[column] / values[start[column]];
            for (int entry = start[column] + 1, end = start[column + 1]; entry < end; entry++) {
                sum -= values[entry] * b[rows[entry]];
            }
            b[column] = sum;
        }
    }

    /** Writes the entries of A⁻¹ that lie on the pattern. */
    public void selectedInverse(double[] inverse) {
        double[] l = values;
        for (int column = start.length - 2; column >= 0; column = panels.otherEnd(column) - 1) {
            if (panels.otherEnd(column) < column) {
                panels.invert(panels.otherEnd(column), l, inverse);
                continue;
            }
            int end = start[column + 1];
            Arrays.fill(inverse, start[column], end, 0);
            double diagonal = 1 / l[start[column]];
            for (int entry = start[column] + 1; entry < end; entry++) {
                double multiple = l[entry];
                int known = start[rows[entry]];
                int knownEnd = start[rows[entry] + 1];
                double sum = inverse[known++] * multiple;
                int other = entry + 1;
                if (knownEnd - known != end - other) {
                    for (; other < end - border; other++) {
                        int row = rows[other];
                        while (rows[known] != row) {
                            known++;
                        }
                        double value = inverse[known++];
                        sum += value * l[other];
                        inverse[other] -= value * multiple;
                    }
                }
                for (int shift = knownEnd - end; other < end; other++) {
                    double value = inverse[other + shift];
                    sum += value * l[other];
                    inverse[other] -= value * multiple;
                }
                inverse[entry] -= sum;
                diagonal -= multiple * inverse[entry];
            }
            inverse[start[column]] = diagonal;
        }
    }
}
