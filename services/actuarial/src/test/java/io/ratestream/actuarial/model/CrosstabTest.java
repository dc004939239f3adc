package io.ratestream.actuarial.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.actuarial.statistics.Cell;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CrosstabTest {
    @ParameterizedTest
    @ValueSource(strings = {"", "A", "C, A", "A, B, C, D", "A, B, 'A:B', D"})
    void givesTheSumsOfAWalkAlongTheRows(String terms) {
        Design design = Design.of(PlanReader.read("""
                name: test
                currency: EUR
                factors: {A: {levels: [a, b, c]}, B: {levels: [a, b]}, C: {bands: [0, 1, 2, 3, 4]}, D: {levels: [a, b, c]}}
                frequency: {family: poisson, factors: [%s]}
                """.formatted(terms), "test.yaml")
                .coverages()
                .get(0)
                .frequency()
                .terms());
        Random random = new Random(1);
        List<Cell> cells = Stream.generate(
                        () -> Cell.of(random.nextInt(3), random.nextInt(2), random.nextInt(5), random.nextInt(3)))
                .limit(60)
                .toList();
        Rows rows = Rows.of(design, cells);
        int size = design.size();
        double[] weights = random.doubles(cells.size()).toArray();
        double[] factors = random.doubles(size, 0.5, 2).toArray();
        double total = 0;
        double[] expectedGradient = new double[size];
        double[][] expectedInformation = new double[size][size];
        for (int row = 0; row < rows.size(); row++) {
            double part = weights[row] * rows.product(row, factors);
            total += part;
            rows.add(row, -part, 0, expectedGradient);
            rows.addInformation(row, part, 0, 0, expectedInformation);
        }

        Crosstab table = Crosstab.of(design, rows, weights).orElseThrow();

        double[] gradient = new double[size];
        double[][] information = new double[size][size];
        assertThat(table.sum(factors)).isCloseTo(total, within(1e-10));
        assertThat(table.differentiate(factors, -1, gradient, information)).isCloseTo(total, within(1e-10));
        assertThat(gradient).containsExactly(expectedGradient, within(1e-10));
        for (int i = 0; i < size; i++) {
            assertThat(information[i]).containsExactly(expectedInformation[i], within(1e-10));
        }
    }
}
