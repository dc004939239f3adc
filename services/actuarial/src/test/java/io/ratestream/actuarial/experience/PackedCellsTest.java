package io.ratestream.actuarial.experience;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.actuarial.statistics.Cell;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PackedCellsTest {
    @Test
    void everyCellComesBackToTheLastBit() {
        List<Experience.CellCount> cells = IntStream.range(0, 2_000)
                .mapToObj(i -> new Experience.CellCount(
                        Cell.of(i, -i * i, 0).naming(2, "é" + i), Math.exp(i / 10.0 - 100), i % 3 / (i % 2 + 1.1)))
                .toList();
        Experience experience = new Experience(
                new Experience.Totals(1, 0, 0, 0, 0, 0, 0, 0),
                cells,
                List.of(),
                List.of(),
                cells.stream()
                        .skip(7)
                        .map(cell -> new Experience.InForce(cell.cell(), cell.exposure()))
                        .toList());
        assertThat(PackedCells.pack(experience)).isEqualTo(experience);
        Outstanding outstanding = new Outstanding(cells, 0.1, 1.2, List.of());
        assertThat(PackedCells.pack(outstanding)).isEqualTo(outstanding);
    }
}
