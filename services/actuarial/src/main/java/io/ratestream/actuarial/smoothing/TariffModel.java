package io.ratestream.actuarial.smoothing;

import io.ratestream.actuarial.latent.Combinations;
import io.ratestream.actuarial.latent.Counts;
import io.ratestream.actuarial.latent.EmpiricalBayes;
import io.ratestream.actuarial.latent.LatentModel;
import io.ratestream.actuarial.latent.LatentPrior;
import io.ratestream.actuarial.model.Design;
import io.ratestream.actuarial.model.Part;
import io.ratestream.actuarial.model.Regression;
import io.ratestream.actuarial.numerics.Matrices;
import io.ratestream.actuarial.plan.Curve;
import io.ratestream.actuarial.plan.Factor;
import io.ratestream.actuarial.plan.Pooled;
import io.ratestream.actuarial.plan.Smoothed;
import io.ratestream.actuarial.statistics.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * One regression over the whole book, with every level of its curves and pooled factors, on the engine that fits maps.
 *
 * <p>Only the mean is modelled, by the Poisson or gamma quasi-likelihood, so it serves every family. Territories and
 * the other terms are in it as random effects, so that a curve is not credited with what they explain. They are fitted
 * again afterwards, by the family's own likelihood. As on a map, severity is fitted with its sign reversed.
 */
final class TariffModel {
    private static final double INTERCEPT_PRECISION = 1e-4;

    /** The fit is repeated once if it changes the dispersion by more than this share. */
    private static final double SETTLED = 0.1;

    /** Claims on some exposure, or for severity a number of claims on their total amount, seen {@code weight} times. */
    record Row(Cell cell, double count, double size, double weight) {}

    /** A row without its cell, whose size has the imposed relativities in it. */
    private record Observed(double count, double size, double weight) {}

    private final Design design;
    private final int sign;
    private final boolean dispersed;
    private final LatentPrior prior = new LatentPrior();
    private final List<EmpiricalBayes.Penalty> penalties = new ArrayList<>();
    private final Map<Pooled, RandomEffects> pooled = new LinkedHashMap<>();
    private final List<Spline> splines = new ArrayList<>();
    private final List<Ordinary> ordinary = new ArrayList<>();
    private final Map<Integer, RandomEffects> byFactor = new HashMap<>();
    private final Counts counts = new Counts();
    private final Combinations groups = new Combinations();
    private final Combinations cells = new Combinations();

    /** Kept only to estimate a dispersion. */
    private final List<List<Observed>> rowsByGroup = new ArrayList<>();

    private final boolean severalTerritories;
    private final int intercept;
    private final int nodes;

    /** A term that is neither smoothed nor imposed. A slope is taken about its mean, in standard deviations. */
    private record Ordinary(Design.Block block, RandomEffects effects, double mean, double sd) {}

    /**
     * Takes each territory's rows, which have at least one claim between them. They are read as needed, as they are large.
     *
     * @param dispersed whether the rows may vary more than Poisson counts do, as amounts always may
     */
    TariffModel(Part part, Design design, List<Supplier<Stream<Row>>> book, boolean dispersed) {
        this.dispersed = dispersed;
        this.design = design;
        sign = part == Part.FREQUENCY ? 1 : -1;
        severalTerritories = book.size() > 1;
        RandomEffects territories = addInnerEffects(book.size());
        intercept = prior.nodes(0);
        int next = intercept + 1;
        for (Design.Block block : design.meanBlocks()) {
            if (!block.factors().isEmpty()
                    && !design.isPinned(block)
                    && block.factors().stream().noneMatch(Smoothed.class::isInstance)) {
                next += addOrdinary(block, next, book);
            }
        }
        List<Integer> anchors = new ArrayList<>();
        for (Factor factor : design.factors()) {
            if (factor instanceof Curve curve) {
                splines.add(new Spline(curve, next));
                anchors.add(next + Spline.knots(curve) / 2);
                next += Spline.knots(curve);
            }
        }
        nodes = next;
        splines.forEach(spline -> spline.addPenalties(penalties));
        // The intercept takes up a curve's level, so one knot is held near 0.
        double[][] fixed = new double[nodes - intercept][nodes - intercept];
        fixed[0][0] = INTERCEPT_PRECISION;
        anchors.forEach(node -> fixed[node - intercept][node - intercept] = 1);
        prior.coefficients(new double[fixed.length], fixed);
        int rows = Math.toIntExact(
                book.stream().mapToLong(own -> own.get().count()).sum());
        counts.reserve(rows);
        for (int t = 0; t < book.size(); t++) {
            addTerritory(territories.node(t), book.get(t).get().toList());
        }
    }

    /**
     * Fits the model.
     *
     * @return the smoothed factors with their effects
     */
    List<Smoothed> fit() {
        double dispersion = sign < 0 ? crudeDispersion() : 1;
        EmpiricalBayes fit = fitAt(dispersion);
        if (dispersed) {
            double seen = dispersion(fit);
            fit = Math.abs(seen / dispersion - 1) > SETTLED ? fitAt(seen) : fit;
        }
        List<Smoothed> learned = new ArrayList<>();
        for (Spline spline : splines) {
            learned.add(spline.learned(fit, sign, severalTerritories));
        }
        for (Map.Entry<Pooled, RandomEffects> factor : pooled.entrySet()) {
            learned.add(factor.getValue().learned(factor.getKey(), fit, sign, nodes));
        }
        return learned;
    }

    private EmpiricalBayes fitAt(double dispersion) {
        return new EmpiricalBayes(model(dispersion == 1 ? counts : counts.times(1 / dispersion)), penalties);
    }

    private LatentModel model(Counts weighted) {
        return new LatentModel(prior, weighted, groups, cells, new Combinations());
    }

    /** Takes the nodes of the territories and the pooled factors, the largest set first, which causes the least fill. */
    private RandomEffects addInnerEffects(int territories) {
        List<Pooled> factors = design.factors().stream()
                .flatMap(factor -> factor instanceof Pooled levels ? Stream.of(levels) : Stream.empty())
                .sorted(Comparator.comparingInt(factor -> -factor.size()))
                .toList();
        factors.stream().filter(factor -> factor.size() >= territories).forEach(this::addPooled);
        RandomEffects levels = new RandomEffects(prior.nodes(territories), territories);
        penalties.add(levels.penalty());
        factors.stream().filter(factor -> factor.size() < territories).forEach(this::addPooled);
        return levels;
    }

    private void addPooled(Pooled factor) {
        RandomEffects effects = new RandomEffects(prior.nodes(factor.size()), factor.size());
        penalties.add(effects.penalty());
        pooled.put(factor, effects);
        byFactor.put(factor.index(), effects);
    }

    /** Returns the number of nodes taken. */
    private int addOrdinary(Design.Block block, int first, List<Supplier<Stream<Row>>> book) {
        int levels = block.combinations();
        RandomEffects effects = new RandomEffects(first, levels);
        penalties.add(effects.penalty());
        if (block.factors().stream().anyMatch(Design::isSlope)) {
            double[] values = book.stream()
                    .flatMap(Supplier::get)
                    .mapToDouble(row -> block.value(row.cell()))
                    .toArray();
            double sd = values.length > 1 ? Math.sqrt(Matrices.variance(values)) : 0;
            double mean = Matrices.mean(values);
            ordinary.add(
                    new Ordinary(block, effects, mean, sd > 1e-9 * Math.abs(mean) ? sd : Double.POSITIVE_INFINITY));
        } else {
            ordinary.add(new Ordinary(block, effects, 0, 1));
        }
        if (block.factors().size() == 1) {
            byFactor.put(block.factors().get(0).index(), effects);
        }
        return levels;
    }

    /** Rows with the same pooled levels make one group. */
    private void addTerritory(int node, List<Row> rows) {
        List<Pooled> factors = List.copyOf(pooled.keySet());
        int[] positions = new int[factors.size()];
        Map<Cell, List<Row>> grouped = new LinkedHashMap<>();
        for (Row row : rows) {
            Arrays.setAll(positions, f -> position(factors.get(f), row.cell()));
            grouped.computeIfAbsent(Cell.of(positions), key -> new ArrayList<>())
                    .add(row);
        }
        for (List<Row> group : grouped.values()) {
            Cell cell = group.get(0).cell();
            double claims = group.stream()
                    .mapToDouble(row -> row.weight() * row.count())
                    .sum();
            groups.term(node, 1);
            pooled.forEach((factor, effects) -> {
                int level = position(factor, cell);
                groups.term(effects.node(level), 1);
                effects.count(level, claims);
                Factor within = factor.within();
                if (within != null && byFactor.containsKey(within.index())) {
                    effects.nest(
                            level,
                            byFactor.get(within.index()),
                            position(
                                    pooled.keySet().stream()
                                            .<Factor>map(known -> known)
                                            .filter(known -> known.index() == within.index())
                                            .findFirst()
                                            .orElse(within),
                                    cell));
                }
            });
            groups.end();
            group.forEach(this::addRow);
            counts.endGroup();
            if (dispersed) {
                rowsByGroup.add(group.stream()
                        .map(row -> new Observed(row.count(), size(row), row.weight()))
                        .toList());
            }
        }
    }

    private void addRow(Row row) {
        double claims = row.weight() * row.count();
        cells.term(intercept, 1);
        for (Ordinary term : ordinary) {
            int level = term.block().combination(row.cell());
            cells.term(term.effects().node(level), (term.block().value(row.cell()) - term.mean()) / term.sd());
            term.effects().count(level, claims);
        }
        for (Spline spline : splines) {
            spline.addRow(row.cell(), claims, cells);
        }
        counts.row(cells.end(), claims, row.weight() * size(row));
    }

    /** A row's size with the imposed relativities in it. */
    private double size(Row row) {
        return row.size() * Math.exp(sign * design.imposed(row.cell()));
    }

    private static int position(Factor factor, Cell cell) {
        int code = cell.code(factor.index());
        return factor instanceof Smoothed smoothed ? smoothed.position(code) : code;
    }

    /** That of amounts about their overall mean. */
    private double crudeDispersion() {
        List<Observed> rows = rowsByGroup.stream().flatMap(List::stream).toList();
        double inverseMean = rows.stream()
                        .mapToDouble(row -> row.weight() * row.count())
                        .sum()
                / rows.stream().mapToDouble(row -> row.weight() * row.size()).sum();
        return dispersion(
                rows, rows.stream().mapToDouble(row -> row.size() * inverseMean).toArray());
    }

    private double dispersion(EmpiricalBayes fit) {
        LatentModel model = model(counts);
        List<Observed> rows = rowsByGroup.stream().flatMap(List::stream).toList();
        double[] fitted = new double[rows.size()];
        for (int group = 0, row = 0; group < rowsByGroup.size(); group++) {
            for (int end = row + rowsByGroup.get(group).size(); row < end; row++) {
                fitted[row] = rows.get(row).size() * Math.exp(fit.predictor(model, group, row));
            }
        }
        return dispersion(rows, fitted);
    }

    /** Pearson's for amounts. For counts it is a ratio of sums, which a claim on a day's exposure cannot carry off. */
    private double dispersion(List<Observed> rows, double[] fitted) {
        double squares = 0;
        double scale = 0;
        for (int i = 0; i < fitted.length; i++) {
            Observed row = rows.get(i);
            squares += row.weight() * Math.pow(fitted[i] - row.count(), 2) / (sign < 0 ? row.count() : 1);
            scale += row.weight() * (sign < 0 ? 1 : fitted[i]);
        }
        return sign < 0 ? Regression.dispersion(squares, scale) : Math.max(1, squares / scale);
    }
}
