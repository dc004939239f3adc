package io.ratestream.actuarial.model;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.numerics.Matrices;
import io.ratestream.actuarial.plan.Factor;
import io.ratestream.actuarial.plan.Smoothed;
import io.ratestream.actuarial.statistics.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How much experience lies behind a regression: in all, at each level of each term, and along each slope.
 *
 * <p>For severity, claims are those whose amount is known. Supports add, with a weight, just as likelihoods do.
 */
public final class Support {
    /** Fewer claims than this are the rounding left when one territory is taken out of a sum. */
    private static final double NONE = 1e-7;

    private final Design design;

    private final int firstSmoothed;

    // By margin. The first margin is the intercept's, and so the whole. The levels of smoothed factors come last.
    private final double[] exposure;
    private final double[] claims;
    private final double[] amount;

    // By column, weighted by exposure.
    private final double[] sum;
    private final double[] sumOfSquares;

    private double observations;

    /**
     * The experience at one level of a term.
     *
     * @param level null for a slope
     * @param column the level's column in the design, or -1 for a base level
     * @param imposed whether the plan ties its rate to another level's, so that it needs no claims of its own
     */
    public record Margin(
            String factor,
            @Nullable String level,
            int column,
            double exposure,
            double claims,
            double amount,
            boolean imposed) {
        /** Whether nothing but the prior speaks for this level. */
        public boolean restsOnPrior() {
            return !hasClaims() && !imposed;
        }

        public boolean hasClaims() {
            return claims > NONE;
        }
    }

    private Support(Design design) {
        this.design = design;
        int margins = design.meanBlocks().stream()
                .mapToInt(Design.Block::combinations)
                .sum();
        firstSmoothed = margins;
        margins += design.smoothed().keySet().stream().mapToInt(Smoothed::size).sum();
        exposure = new double[margins];
        claims = new double[margins];
        amount = new double[margins];
        sum = new double[design.size()];
        sumOfSquares = new double[design.size()];
    }

    public static Support empty(Design design) {
        return new Support(design);
    }

    public static Support of(Design design, Part part, Experience experience) {
        Support support = new Support(design);
        Design.Block[] blocks = design.meanBlocks().toArray(Design.Block[]::new);
        Design.Block[] zeroBlocks = design.zeroBlocks().toArray(Design.Block[]::new);
        Smoothed[] smoothed = design.smoothed().keySet().toArray(Smoothed[]::new);
        for (Experience.CellCount cell : experience.cells()) {
            support.addMargins(
                    blocks, smoothed, cell.cell(), cell.exposure(), part == Part.FREQUENCY ? cell.claims() : 0, 0);
            support.addMoments(blocks, cell);
            support.addMoments(zeroBlocks, cell);
        }
        if (part == Part.SEVERITY) {
            for (Experience.Loss total : totals(experience.losses())) {
                support.addMargins(blocks, smoothed, total.cell(), 0, total.weight(), total.weight() * total.amount());
            }
            for (Experience.Loss loss : experience.losses()) {
                support.observations += loss.weight();
            }
        }
        return support;
    }

    /** Each run of losses in one cell as a single mean claim, weighted by their number. */
    public static List<Experience.Loss> totals(List<Experience.Loss> losses) {
        List<Experience.Loss> totals = new ArrayList<>();
        for (int i = 0; i < losses.size(); ) {
            Cell cell = losses.get(i).cell();
            double count = 0;
            double cost = 0;
            for (; i < losses.size() && losses.get(i).cell().equals(cell); i++) {
                Experience.Loss loss = losses.get(i);
                count += loss.weight() * loss.claims();
                cost += loss.weight() * loss.amount();
            }
            if (count > 0) {
                totals.add(new Experience.Loss(cell, 1, cost / count, count));
            }
        }
        return totals;
    }

    public Support plus(Support other, double weight) {
        Support total = new Support(design);
        total.add(this, 1);
        total.add(other, weight);
        return total;
    }

    public double exposure() {
        return exposure[0];
    }

    public double claims() {
        return claims[0];
    }

    public boolean hasClaims() {
        return claims() > NONE;
    }

    /** The total of the capped amounts; 0 for frequency. */
    public double amount() {
        return amount[0];
    }

    /** How many amounts were seen, a total of several claims being one; 0 for frequency. */
    public double observations() {
        return observations;
    }

    /** A column's mean over the exposure. */
    public double mean(int column) {
        return exposure() > 0 ? sum[column] / exposure() : 0;
    }

    /** A column's standard deviation over the exposure, or 0 if it does not vary. */
    public double spread(int column) {
        double meanSquare = exposure() > 0 ? sumOfSquares[column] / exposure() : 0;
        double variance = meanSquare - mean(column) * mean(column);
        return variance > 1e-11 * meanSquare ? Math.sqrt(variance) : 0;
    }

    /** Every level of every term of the mean, base levels included, in the design's order. */
    public List<Margin> margins() {
        List<Margin> margins = new ArrayList<>();
        int at = 1;
        for (Design.Block block :
                design.meanBlocks().subList(1, design.meanBlocks().size())) {
            String factor = block.factors().stream().map(Factor::name).collect(Collectors.joining(":"));
            for (int level = 0; level < block.combinations(); level++, at++) {
                Cell cell = cellAt(block, level);
                List<String> labels = block.factors().stream()
                        .filter(f -> !Design.isSlope(f))
                        .map(f -> f.label(cell.code(f.index())))
                        .toList();
                String label = labels.isEmpty() ? null : String.join(":", labels);
                int column = block.column(cell);
                boolean imposed = column < 0
                        ? IntStream.range(0, block.size()).anyMatch(i -> design.isImposed(block.first() + i))
                        : design.isImposed(column);
                margins.add(new Margin(factor, label, column, exposure[at], claims[at], amount[at], imposed));
            }
        }
        return margins;
    }

    /** Every level of one of the design's smoothed factors, which {@link #margins} gives as a slope. */
    public List<Margin> margins(Smoothed factor) {
        int first = firstSmoothed
                + design.smoothed().keySet().stream()
                        .takeWhile(earlier -> earlier.index() != factor.index())
                        .mapToInt(Smoothed::size)
                        .sum();
        int column = Objects.requireNonNull(design.smoothed().get(factor));
        List<String> levels = factor.levels();
        return IntStream.range(0, levels.size())
                .mapToObj(i -> new Margin(
                        factor.name(),
                        levels.get(i),
                        column,
                        exposure[first + i],
                        claims[first + i],
                        amount[first + i],
                        false))
                .toList();
    }

    private static Cell cellAt(Design.Block block, int level) {
        List<Factor> factors = block.factors();
        int[] codes = new int[factors.stream().mapToInt(Factor::index).max().orElse(0) + 1];
        int rest = level;
        for (int i = factors.size() - 1; i >= 0; i--) {
            codes[factors.get(i).index()] = rest % Design.levels(factors.get(i));
            rest /= Design.levels(factors.get(i));
        }
        return Cell.of(codes);
    }

    private void addMargins(
            Design.Block[] blocks, Smoothed[] smoothed, Cell cell, double years, double count, double cost) {
        int first = 0;
        for (Design.Block block : blocks) {
            int level = block.combination(cell);
            exposure[first + level] += years;
            claims[first + level] += count;
            amount[first + level] += cost;
            first += block.combinations();
        }
        for (Smoothed factor : smoothed) {
            int at = first + factor.position(cell.code(factor.index()));
            exposure[at] += years;
            claims[at] += count;
            amount[at] += cost;
            first += factor.size();
        }
    }

    private void addMoments(Design.Block[] blocks, Experience.CellCount cell) {
        for (Design.Block block : blocks) {
            int column = block.column(cell.cell());
            if (column >= 0) {
                double value = block.value(cell.cell());
                sum[column] += cell.exposure() * value;
                sumOfSquares[column] += cell.exposure() * value * value;
            }
        }
    }

    private void add(Support other, double weight) {
        Matrices.add(exposure, other.exposure, weight);
        Matrices.add(claims, other.claims, weight);
        Matrices.add(amount, other.amount, weight);
        Matrices.add(sum, other.sum, weight);
        Matrices.add(sumOfSquares, other.sumOfSquares, weight);
        observations += weight * other.observations;
    }
}
