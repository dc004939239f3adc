package io.ratestream.actuarial.rating;

import io.ratestream.actuarial.experience.CellSums;
import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.model.Business;
import io.ratestream.actuarial.plan.Bands;
import io.ratestream.actuarial.plan.Curve;
import io.ratestream.actuarial.plan.Factor;
import io.ratestream.actuarial.plan.Levels;
import io.ratestream.actuarial.plan.Pooled;
import io.ratestream.actuarial.plan.Step;
import io.ratestream.actuarial.statistics.Cell;
import io.ratestream.actuarial.table.FactorDefinition;
import io.ratestream.actuarial.table.FactorKind;
import io.ratestream.actuarial.table.RiskGroup;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Describes risks in a table's own terms.
 *
 * @param factors those that the table's models use
 */
record Risks(List<Factor> factors) {
    private static final int MOST_GROUPS = 250;

    List<FactorDefinition> definitions(Ranges ranges, Experience own) {
        return factors.stream().map(factor -> definition(factor, ranges, own)).toList();
    }

    List<String> values(Cell cell) {
        return factors.stream().map(f -> f.label(cell.code(f.index()))).toList();
    }

    /** Each factor at its base level, and each slope at its average, since 0 may be far from any real value. */
    Cell base(Business business) {
        int[] codes = new int[business.cells().get(0).size()];
        for (Factor factor : factors) {
            if (factor instanceof Step) {
                double sum = 0;
                double weight = 0;
                for (int i = 0; i < business.cells().size(); i++) {
                    sum += business.weight(i) * business.cells().get(i).code(factor.index());
                    weight += business.weight(i);
                }
                codes[factor.index()] = (int) Math.round(sum / weight);
            } else {
                codes[factor.index()] = factor.base();
            }
        }
        return Cell.of(codes);
    }

    /** The business in force, or else the given business, with its rare cells blended if it is small, and sampled if it has many. */
    List<RiskGroup> groups(List<Experience.InForce> inForce, Business otherwise) {
        CellSums sums = new CellSums();
        inForce.forEach(cell -> sums.add(used(cell.cell()), cell.exposure(), 0));
        for (int i = 0; inForce.isEmpty() && i < otherwise.cells().size(); i++) {
            sums.add(used(otherwise.cells().get(i)), otherwise.weight(i), 0);
        }
        List<Experience.CellCount> cells = sums.exposed();
        double stride =
                cells.stream().mapToDouble(Experience.CellCount::exposure).sum() / MOST_GROUPS;
        List<Experience.CellCount> listed = stride < RareCells.LEAST_YEARS ? blended(cells) : cells;
        List<RiskGroup> groups = new ArrayList<>();
        double reached = 0;
        for (Experience.CellCount cell : listed) {
            long before = Math.round(reached / stride);
            reached += cell.exposure();
            double years =
                    listed.size() <= MOST_GROUPS ? cell.exposure() : (Math.round(reached / stride) - before) * stride;
            if (years > 0) {
                groups.add(new RiskGroup(values(cell.cell()), years));
            }
        }
        return groups;
    }

    private List<Experience.CellCount> blended(List<Experience.CellCount> cells) {
        Map<Cell, Double> years = new TreeMap<>();
        cells.forEach(cell -> years.put(cell.cell(), cell.exposure()));
        return RareCells.blend(years, factors).entrySet().stream()
                .map(cell -> new Experience.CellCount(cell.getKey(), cell.getValue(), 0))
                .toList();
    }

    private Cell used(Cell cell) {
        if (factors.size() == cell.size()) {
            return cell;
        }
        int[] codes =
                new int[factors.isEmpty() ? 0 : factors.get(factors.size() - 1).index() + 1];
        factors.forEach(factor -> codes[factor.index()] = cell.code(factor.index()));
        return Cell.of(codes);
    }

    private static FactorDefinition definition(Factor factor, Ranges ranges, Experience own) {
        if (factor instanceof Step slope) {
            return new FactorDefinition(
                    slope.name(),
                    FactorKind.SLOPE,
                    List.of(),
                    List.of(),
                    slope.step(),
                    slope.log(),
                    ranges.of(slope, own),
                    List.of());
        }
        if (factor instanceof Curve curve) {
            return new FactorDefinition(
                    curve.name(),
                    FactorKind.BANDS,
                    curve.levels(),
                    curve.grid().edges(),
                    null,
                    false,
                    null,
                    List.of(),
                    true,
                    null,
                    null);
        }
        if (factor instanceof Pooled pooled) {
            Factor within = pooled.within();
            return new FactorDefinition(
                    pooled.name(),
                    FactorKind.LEVELS,
                    pooled.levels(),
                    List.of(),
                    null,
                    false,
                    null,
                    List.of(),
                    false,
                    Pooled.UNSEEN,
                    within == null ? null : within.name());
        }
        if (factor instanceof Bands bands) {
            List<String> names =
                    IntStream.range(0, bands.size()).mapToObj(bands::label).toList();
            return new FactorDefinition(
                    bands.name(), FactorKind.BANDS, names, bands.edges(), null, false, null, List.of());
        }
        Levels levels = (Levels) factor;
        List<FactorDefinition.GroupedValue> grouped = levels.grouped().entrySet().stream()
                .map(value -> new FactorDefinition.GroupedValue(value.getKey(), value.getValue()))
                .toList();
        return new FactorDefinition(
                factor.name(), FactorKind.LEVELS, levels.levels(), List.of(), null, false, null, grouped);
    }
}
