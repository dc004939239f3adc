package io.ratestream.actuarial.model;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.statistics.Cell;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Rating cells with positive weights, over which rates are averaged. */
public final class Business {
    private final List<Cell> cells;
    private final double[] weights;

    private Business(List<Cell> cells, double[] weights) {
        this.cells = cells;
        this.weights = weights;
    }

    /** These cells, weighted by their exposure. There must be some. */
    public static Business of(List<Experience.CellCount> cells) {
        return new Business(
                cells.stream().map(Experience.CellCount::cell).toList(),
                cells.stream().mapToDouble(Experience.CellCount::exposure).toArray());
    }

    /** The cells of several territories together. */
    public static Business ofAll(List<Experience> territories) {
        Map<Cell, Double> years = new TreeMap<>();
        territories.forEach(own -> own.cells().forEach(cell -> years.merge(cell.cell(), cell.exposure(), Double::sum)));
        return new Business(
                List.copyOf(years.keySet()),
                years.values().stream().mapToDouble(Double::doubleValue).toArray());
    }

    /** A single risk. */
    public static Business of(Cell cell) {
        return new Business(List.of(cell), new double[] {1});
    }

    public List<Cell> cells() {
        return cells;
    }

    public double weight(int cell) {
        return weights[cell];
    }

    public Mix mix(Design design) {
        return new Mix(design, cells, weights);
    }

    /** The same cells weighted by their expected claims, as severity is averaged. */
    public Business byClaims(Design frequency, double[] coefficients) {
        return new Business(cells, mix(frequency).contributions(weights, coefficients));
    }
}
