package io.ratestream.actuarial.spatial;

import io.ratestream.actuarial.event.Period;
import io.ratestream.actuarial.experience.ByPeriod;
import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.experience.Slice;
import io.ratestream.actuarial.latent.Counts;
import io.ratestream.actuarial.model.Design;
import io.ratestream.actuarial.model.Part;
import io.ratestream.actuarial.model.Rows;
import io.ratestream.actuarial.statistics.Cell;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * The book's experience for one regression, with a group of rows for each territory and period that has any.
 *
 * <p>A gamma total T of n claims has the log-likelihood −n·η − T·exp(−η), over the dispersion. That is a Poisson
 * count n on an exposure T, with the predictor −η. So severity is fitted as frequency is, with its {@link #sign}
 * reversed.
 */
final class Observations {
    /** The period of experience that has no dates. */
    static final int UNDATED = -1;

    /** The rows of one territory in one period. */
    record Group(int territory, int period) {}

    /** A loss, with its place among the rows. */
    record Amount(int group, int cell, Experience.Loss loss) {}

    final Part part;
    final Design design;
    final Counts counts = new Counts();
    final List<Group> groups = new ArrayList<>();
    final List<Cell> cells = new ArrayList<>();
    final List<Amount> amounts = new ArrayList<>();

    /** Every period from the first with exposure to the last. */
    final List<Period> periods;

    /** Exposure by period. */
    final double[] exposure;

    /** Where each territory's groups begin, and the last one's end. */
    final int[] firstGroup;

    private final Rows.Builder cellNumbers;
    private double poissonConstant;

    /** Takes each territory's experience, with its losses already capped. */
    Observations(Part part, Design design, NeighbourGraph graph, Map<String, ByPeriod> book) {
        this.part = part;
        this.design = design;
        cellNumbers = new Rows.Builder(design);
        periods = span(book);
        exposure = new double[periods.size()];
        firstGroup = new int[graph.size() + 1];
        for (int territory = 0; territory < graph.size(); territory++) {
            ByPeriod own = book.get(graph.names().get(territory));
            if (own != null) {
                add(new Group(territory, UNDATED), own.undated());
                for (Map.Entry<Period, Slice> dated : own.periods().entrySet()) {
                    add(new Group(territory, Collections.binarySearch(periods, dated.getKey())), dated.getValue());
                }
            }
            firstGroup[territory + 1] = groups.size();
        }
    }

    /** What turns the fitted predictor into the log of the mean. */
    int sign() {
        return part == Part.FREQUENCY ? 1 : -1;
    }

    /** Whether all experience falls in one period, so that a passing effect cannot be told from a lasting one. */
    boolean isSinglePeriod() {
        return groups.stream().mapToInt(Group::period).distinct().count() <= 1;
    }

    /** A territory's claims; for severity, those whose amount is known. */
    double claims(int territory) {
        double claims = 0;
        for (int group = firstGroup[territory]; group < firstGroup[territory + 1]; group++) {
            claims += counts.count(group);
        }
        return claims;
    }

    /** The part of the Poisson log-likelihood that no parameter touches. */
    double poissonConstant() {
        return poissonConstant;
    }

    private static List<Period> span(Map<String, ByPeriod> book) {
        NavigableSet<Period> seen = new TreeSet<>();
        book.values().forEach(own -> seen.addAll(own.periods().keySet()));
        return seen.isEmpty()
                ? List.of()
                : Stream.iterate(seen.first(), p -> p.compareTo(seen.last()) <= 0, p -> new Period(p.end(), p.months()))
                        .toList();
    }

    private void add(Group group, Slice slice) {
        Map<Integer, double[]> rows = new LinkedHashMap<>();
        for (Experience.CellCount cell : slice.cells()) {
            if (group.period() != UNDATED) {
                exposure[group.period()] += cell.exposure();
            }
            if (part == Part.FREQUENCY) {
                add(rows, number(cell.cell()), cell.claims(), cell.exposure());
            }
        }
        if (part == Part.SEVERITY) {
            for (Experience.Loss loss : slice.losses()) {
                int cell = number(loss.cell());
                amounts.add(new Amount(groups.size(), cell, loss));
                add(rows, cell, loss.weight() * loss.claims(), loss.weight() * loss.amount());
            }
        }
        if (!rows.isEmpty()) {
            rows.forEach((cell, sums) -> {
                counts.row(cell, sums[0], sums[1]);
                if (sums[0] > 0 && sums[1] > 0) {
                    poissonConstant += sums[0] * Math.log(sums[1]) - LogGamma.value(sums[0] + 1);
                }
            });
            counts.endGroup();
            groups.add(group);
        }
    }

    private static void add(Map<Integer, double[]> rows, int cell, double count, double size) {
        if (count > 0 || size > 0) {
            double[] sums = rows.computeIfAbsent(cell, key -> new double[2]);
            sums[0] += count;
            sums[1] += size;
        }
    }

    private int number(Cell cell) {
        int number = cellNumbers.row(cell);
        if (number == cells.size()) {
            cells.add(cell);
        }
        return number;
    }
}
