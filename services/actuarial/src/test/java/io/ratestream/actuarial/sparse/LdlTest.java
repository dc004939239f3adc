package io.ratestream.actuarial.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class LdlTest {

    @Property(tries = 100, seed = "1")
    void agreesWithDenseAlgebraWhenOneNodeIsAConstraint(
            @ForAll long seed, @ForAll @IntRange(min = 3, max = 25) int inner, @ForAll @IntRange(max = 3) int border) {
        assertAgrees(new Random(seed), inner, border, 1, 1 / 6.0);
    }

    @Property(tries = 8, seed = "1")
    void agreesWithDenseAlgebraOnPanels(@ForAll long seed) {
        Pattern pattern = assertAgrees(new Random(seed), 120, 3, 5, 0.4);

        Panels panels = new Panels(pattern);
        assertThat(IntStream.range(0, pattern.size()).filter(column -> panels.otherEnd(column) > column))
                .isNotEmpty();
    }

    /** Nodes come in runs that have the same links. The reference is the dense LU decomposition of Commons Math. */
    private static Pattern assertAgrees(Random random, int inner, int border, int run, double density) {
        int size = inner + border;
        double[] chances = random.doubles((long) size * size).toArray();
        RealMatrix dense = MatrixUtils.createRealIdentityMatrix(size);
        Pattern.Builder links = new Pattern.Builder(size, border);
        int multiplier = inner - 2;
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < i; j++) {
                if (i == multiplier || j == multiplier) {
                    set(dense, links, i, j, i < inner ? 1 : 0);
                } else if (i >= inner || i / run == j / run || chances[i / run * size + j / run] < density) {
                    double value = random.nextGaussian();
                    set(dense, links, i, j, value);
                    dense.setEntry(i, i, dense.getEntry(i, i) + Math.abs(value));
                    dense.setEntry(j, j, dense.getEntry(j, j) + Math.abs(value));
                }
            }
        }
        dense.setEntry(multiplier, multiplier, 0);
        Pattern pattern = links.build();
        Ldl ldl = new Ldl(pattern);
        double[] matrix = ldl.reset();
        forEachEntry(pattern, (slot, row, column) -> matrix[slot] = dense.getEntry(row, column));
        double[] right = random.doubles(size).toArray();
        double[] solution = right.clone();
        double[] selected = new double[pattern.entries()];

        ldl.factor();
        ldl.solve(solution);
        ldl.selectedInverse(selected);

        RealMatrix inverse = MatrixUtils.inverse(dense);
        assertThat(ldl.logAbsDeterminant())
                .isCloseTo(Math.log(Math.abs(new LUDecomposition(dense).getDeterminant())), within(1e-9));
        assertThat(solution).containsExactly(inverse.operate(right), within(1e-9));
        forEachEntry(
                pattern,
                (slot, row, column) ->
                        assertThat(selected[slot]).isCloseTo(inverse.getEntry(row, column), within(1e-9)));
        return pattern;
    }

    @Test
    void minimumDegreeHalvesTheFillOfAGrid() {
        int width = 50;
        int[][] grid = IntStream.range(0, width * width)
                .mapToObj(at -> IntStream.of(at - width, at - 1, at + 1, at + width)
                        .filter(other -> other >= 0 && other < width * width)
                        .filter(other -> other / width == at / width || other % width == at % width)
                        .toArray())
                .toArray(int[][]::new);
        int[] rowByRow = IntStream.range(0, grid.length).toArray();

        int[] order = MinimumDegree.order(grid);

        assertThat(IntStream.of(order).sorted().toArray()).isEqualTo(rowByRow);
        assertThat(entries(grid, order)).isLessThan(entries(grid, rowByRow) / 2);
    }

    @Test
    void refusesAFactorThatWouldTakeTooLong() {
        assertThatThrownBy(new Pattern.Builder(1_000_000, 300)::build).isInstanceOf(TooDense.class);
    }

    private static int entries(int[][] graph, int[] order) {
        int[] position = new int[order.length];
        IntStream.range(0, order.length).forEach(at -> position[order[at]] = at);
        Pattern.Builder links = new Pattern.Builder(graph.length, 0);
        for (int node = 0; node < graph.length; node++) {
            for (int other : graph[node]) {
                links.link(position[node], position[other]);
            }
        }
        return links.build().entries();
    }

    private static void set(RealMatrix dense, Pattern.Builder links, int row, int column, double value) {
        dense.setEntry(row, column, value);
        dense.setEntry(column, row, value);
        links.link(row, column);
    }

    private interface Entry {
        void accept(int slot, int row, int column);
    }

    private static void forEachEntry(Pattern pattern, Entry action) {
        for (int column = 0; column < pattern.size(); column++) {
            for (int slot = pattern.start[column]; slot < pattern.start[column + 1]; slot++) {
                action.accept(slot, pattern.rows[slot], column);
            }
        }
    }
}
