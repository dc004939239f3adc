package io.ratestream.actuarial.selection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelectionTest {
    private static final int BINS = 26;
    private static final int ROWS = BINS * Selection.FOLDS;

    /** The folds bend in opposite ways, as noise does, so only a straight line carries over from one to another. */
    @ParameterizedTest
    @CsvSource({"0.035, 1", "0, 0"})
    void aSlightTrendInALargeBookIsChosen(double slope, int chosen) {
        double[] bends = {0.15, -0.15, 0.15, -0.15, 0};
        int[] folds = IntStream.range(0, ROWS).map(row -> row / BINS).toArray();
        double[] years = new double[ROWS];
        double[] claims = new double[ROWS];
        for (int row = 0; row < ROWS; row++) {
            double age = 2.0 * (row % BINS) / (BINS - 1) - 1;
            years[row] = 1000;
            claims[row] = 100 * (1 + slope * age + bends[folds[row]] * (age * age - 0.36));
        }
        Feature age = Feature.curve("Age", BINS, ROWS, row -> row % BINS);

        assertThat(new Selection(years, claims, folds, List.of()).chooseFactors(List.of(age), 1))
                .hasSize(chosen);
    }

    /** The two columns agree in nine rows of ten, so the first takes up most of the second's effect. */
    @ParameterizedTest
    @CsvSource({"0.075, 2", "0, 1"})
    void aFactorThatAnotherHidesIsChosenWithIt(double effect, int chosen) {
        int rows = 4 * Selection.FOLDS;
        int[] folds = IntStream.range(0, rows).map(row -> row / 4).toArray();
        double[] years = new double[rows];
        double[] claims = new double[rows];
        for (int row = 0; row < rows; row++) {
            years[row] = row % 2 == row / 2 % 2 ? 7200 : 800;
            claims[row] = years[row] / 10 * Math.exp(effect * (row / 2 % 2 - 0.5) - 0.3 * (row % 2 - 0.5));
        }
        List<Feature> columns = List.of(
                Feature.levels("Retired", 2, rows, row -> row % 2), Feature.levels("Old", 2, rows, row -> row / 2 % 2));

        assertThat(new Selection(years, claims, folds, List.of()).chooseFactors(columns, 2))
                .hasSize(chosen);
    }
}
