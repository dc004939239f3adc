package io.ratestream.actuarial.experience;

import io.ratestream.actuarial.statistics.Cell;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Exposure and claims by cell. Quickest when the same cell comes many times in a row. */
final class CellSums {
    private static final class Sums {
        double exposure;
        double claims;
    }

    private final Map<Cell, Sums> byCell = new HashMap<>();
    private @Nullable Cell lastCell;
    private Sums last = new Sums();

    void add(Cell cell, double exposure, double claims) {
        if (lastCell == null || !lastCell.equals(cell)) {
            lastCell = cell;
            last = byCell.computeIfAbsent(cell, unused -> new Sums());
        }
        last.exposure += exposure;
        last.claims += claims;
    }

    /** The cells that have exposure, in order. */
    List<Experience.CellCount> exposed() {
        List<Experience.CellCount> cells = new ArrayList<>(byCell.size());
        byCell.forEach((cell, sums) -> {
            if (sums.exposure > 0) {
                cells.add(new Experience.CellCount(cell, sums.exposure, sums.claims));
            }
        });
        cells.sort((a, b) -> a.cell().compareTo(b.cell()));
        return cells;
    }
}
