package io.ratestream.actuarial.experience;

import io.ratestream.actuarial.statistics.Cell;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Exposure and claims by cell. Cells should come in long runs, each nearly in order, as they do from statistics: they
 * are then merged by a sort that has little to do, with no look-up for any.
 */
public final class CellSums {
    private final List<Experience.CellCount> runs = new ArrayList<>();
    private @Nullable Cell current;
    private double exposure;
    private double claims;

    public void add(Cell cell, double moreExposure, double moreClaims) {
        if (current == null || !current.equals(cell)) {
            endRun();
            current = cell;
        }
        exposure += moreExposure;
        claims += moreClaims;
    }

    /** The cells that have exposure, in order. */
    public List<Experience.CellCount> exposed() {
        endRun();
        runs.sort((a, b) -> a.cell().compareTo(b.cell()));
        List<Experience.CellCount> cells = new ArrayList<>(runs.size());
        for (int i = 0; i < runs.size(); ) {
            Experience.CellCount sum = runs.get(i++);
            for (; i < runs.size() && runs.get(i).cell().equals(sum.cell()); i++) {
                Experience.CellCount more = runs.get(i);
                sum = new Experience.CellCount(
                        sum.cell(), sum.exposure() + more.exposure(), sum.claims() + more.claims());
            }
            if (sum.exposure() > 0) {
                cells.add(sum);
            }
        }
        return cells;
    }

    private void endRun() {
        if (current != null) {
            runs.add(new Experience.CellCount(current, exposure, claims));
        }
        current = null;
        exposure = 0;
        claims = 0;
    }
}
