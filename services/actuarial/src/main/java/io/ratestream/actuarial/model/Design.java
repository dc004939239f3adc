package io.ratestream.actuarial.model;

import io.ratestream.actuarial.plan.Bands;
import io.ratestream.actuarial.plan.Factor;
import io.ratestream.actuarial.plan.LevelEffects;
import io.ratestream.actuarial.plan.Levels;
import io.ratestream.actuarial.plan.Smoothed;
import io.ratestream.actuarial.plan.Step;
import io.ratestream.actuarial.plan.Term;
import io.ratestream.actuarial.statistics.Cell;
import io.ratestream.actuarial.table.TermInput;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The columns of a regression, uncentred and with each factor's first level as its base.
 *
 * <p>The mean's columns come first, led by its intercept. Those of a zero part follow, led by their own. A
 * {@link Smoothed} factor has one column, which holds the book's effect for the cell's level, so its coefficient is the
 * strength of those effects. A design is the same for a whole book, so every territory's coefficients mean the same thing.
 */
public final class Design {
    /** A territory's strength for a curve is 1, give or take this, before its donors are heard. */
    private static final double STRENGTH_SD = 0.25;

    private final Map<Smoothed, Integer> smoothed = new LinkedHashMap<>();
    private final List<Column> columns = new ArrayList<>();
    private final List<Block> meanBlocks;
    private final List<Block> zeroBlocks;
    private final List<Pin> pins = new ArrayList<>();
    private final BitSet imposed = new BitSet();
    private final int meanSize;
    private final int[] factorsUsed;

    /** One column: the product of its inputs, so 1 for an intercept. */
    public record Column(String name, boolean zero, List<TermInput> inputs) {
        public boolean isSlope() {
            return inputs.stream().anyMatch(input -> input.level() == null);
        }
    }

    /** A normal prior that one column's coefficient has whatever the plan's prior is. */
    public record Pin(int column, double mean, double sd) {
        /** A coefficient that is imposed, to within a thousandth of a percent. */
        public static Pin at(int column, double value) {
            return new Pin(column, value, 1e-5);
        }
    }

    /** The columns of one term, starting at {@code first}. A cell is not zero in more than one of them. */
    public static final class Block {
        private final List<Factor> factors;
        private final int first;
        // Every row of every fit asks for its column and value, so the factors are sorted by kind once.
        private final int[] listed;
        private final int[] levelCounts;
        private final Step[] steps;
        private final Smoothed[] smoothed;
        private final int[] smoothedAt;

        private Block(List<Factor> factors, int first) {
            this.factors = factors;
            this.first = first;
            List<Factor> withLevels =
                    factors.stream().filter(factor -> !isSlope(factor)).toList();
            listed = withLevels.stream().mapToInt(Factor::index).toArray();
            levelCounts = withLevels.stream().mapToInt(Design::levels).toArray();
            steps = factors.stream().filter(Step.class::isInstance).toArray(Step[]::new);
            smoothed = factors.stream().filter(Smoothed.class::isInstance).toArray(Smoothed[]::new);
            smoothedAt = Stream.of(smoothed).mapToInt(Factor::index).toArray();
        }

        public List<Factor> factors() {
            return factors;
        }

        public int first() {
            return first;
        }

        /** The number of its columns. */
        public int size() {
            return IntStream.of(levelCounts).reduce(1, (product, count) -> product * (count - 1));
        }

        /** The number of combinations of its factors' levels, bases included. */
        public int combinations() {
            int product = 1;
            for (int count : levelCounts) {
                product *= count;
            }
            return product;
        }

        /** Which of the {@link #combinations} a cell has, the last factor running fastest. */
        public int combination(Cell cell) {
            int combination = 0;
            for (int i = 0; i < listed.length; i++) {
                combination = combination * levelCounts[i] + cell.code(listed[i]);
            }
            return combination;
        }

        /** The column in which the cell is not zero, or -1 if one of its levels is the base. */
        public int column(Cell cell) {
            int offset = 0;
            for (int i = 0; i < listed.length; i++) {
                int code = cell.code(listed[i]);
                if (code == 0) {
                    return -1;
                }
                offset = offset * (levelCounts[i] - 1) + code - 1;
            }
            return first + offset;
        }

        /** The cell's value in {@link #column}. */
        public double value(Cell cell) {
            double value = 1;
            for (Step slope : steps) {
                value *= slope.value(cell.code(slope.index()));
            }
            for (int i = 0; i < smoothed.length; i++) {
                value *= smoothed[i].effects().value(smoothed[i].position(cell.code(smoothedAt[i])));
            }
            return value;
        }
    }

    private Design(List<Term> terms, List<Term> zeroTerms, boolean zeroPart) {
        meanBlocks = addPart(terms, false);
        meanSize = columns.size();
        zeroBlocks = zeroPart ? addPart(zeroTerms, true) : List.of();
        factorsUsed = factors().stream().mapToInt(Factor::index).sorted().toArray();
    }

    public static Design of(List<Term> terms) {
        return new Design(terms, List.of(), false);
    }

    public static Design withZeroPart(List<Term> terms, List<Term> zeroTerms) {
        return new Design(terms, zeroTerms, true);
    }

    /** Whether a factor has one column, which holds a number. */
    public static boolean isSlope(Factor factor) {
        return factor instanceof Step || factor instanceof Smoothed;
    }

    /** How many levels or bands a factor has; 1 for a slope. */
    public static int levels(Factor factor) {
        return factor instanceof Levels named ? named.size() : factor instanceof Bands bands ? bands.size() : 1;
    }

    /** The number of columns, those of the zero part included. */
    public int size() {
        return columns.size();
    }

    /** The number of the mean's columns, which is also the position of a zero part's intercept. */
    public int meanSize() {
        return meanSize;
    }

    public boolean hasZeroPart() {
        return meanSize < size();
    }

    public Column column(int index) {
        return columns.get(index);
    }

    public List<Column> columns() {
        return List.copyOf(columns);
    }

    /** Whether the plan imposes this column's coefficient. */
    public boolean isImposed(int column) {
        return imposed.get(column);
    }

    /** The number of columns whose coefficients the plan does not impose. */
    public int freeSize() {
        return size() - imposed.cardinality();
    }

    /** The mean's curves and pooled factors, each with its column. */
    public Map<Smoothed, Integer> smoothed() {
        return Collections.unmodifiableMap(smoothed);
    }

    /** Whether each of a term's columns has a pin. */
    public boolean isPinned(Block term) {
        return pins.stream()
                        .filter(pin -> pin.column() >= term.first() && pin.column() < term.first() + term.size())
                        .count()
                == term.size();
    }

    /** A cell's log relativity under the terms that the plan imposes in full. */
    public double imposed(Cell cell) {
        double sum = 0;
        for (int b = 1; b < meanBlocks.size() && !imposed.isEmpty(); b++) {
            Block block = meanBlocks.get(b);
            int column = block.column(cell);
            if (column >= 0 && imposed.nextClearBit(block.first()) >= block.first() + block.size()) {
                sum += block.value(cell)
                        * pins.stream()
                                .filter(pin -> pin.column() == column)
                                .mapToDouble(Pin::mean)
                                .sum();
            }
        }
        return sum;
    }

    public List<Pin> pins() {
        return List.copyOf(pins);
    }

    /** The mean's blocks, the first of which is the intercept. */
    public List<Block> meanBlocks() {
        return meanBlocks;
    }

    List<Block> zeroBlocks() {
        return zeroBlocks;
    }

    /** The factors of its terms. */
    public List<Factor> factors() {
        return Stream.concat(meanBlocks.stream(), zeroBlocks.stream())
                .flatMap(block -> block.factors().stream())
                .distinct()
                .toList();
    }

    public boolean uses(Factor factor) {
        return IntStream.of(factorsUsed).anyMatch(index -> index == factor.index());
    }

    /** Orders cells as their {@linkplain #project keys} are ordered. */
    int compare(Cell left, Cell right) {
        for (int factor : factorsUsed) {
            if (left.code(factor) != right.code(factor)) {
                return Integer.compare(left.code(factor), right.code(factor));
            }
        }
        return 0;
    }

    /** A key that is equal for two cells exactly when this design cannot tell them apart. */
    Cell project(Cell cell) {
        if (factorsUsed.length == cell.size()) {
            return cell;
        }
        int[] codes = new int[factorsUsed.length];
        for (int i = 0; i < codes.length; i++) {
            codes[i] = cell.code(factorsUsed[i]);
        }
        return Cell.of(codes);
    }

    private List<Block> addPart(List<Term> terms, boolean zero) {
        List<Block> blocks = new ArrayList<>();
        blocks.add(addBlock(List.of(), zero));
        for (Term term : terms) {
            Block block = addBlock(term.factors(), zero);
            blocks.add(block);
            if (!zero && term.factors().size() == 1 && term.factors().get(0) instanceof Smoothed factor) {
                smoothed.put(factor, block.first());
                LevelEffects effects = factor.learned();
                // Own claims helped to pick out a pooled factor's effects, and would seem to call for stronger ones.
                pins.add(
                        effects != null && effects.isFlexible()
                                ? new Pin(block.first(), 1, STRENGTH_SD)
                                : Pin.at(block.first(), 1));
            }
            term.imposed().forEach((position, value) -> {
                pins.add(Pin.at(block.first() + position, value));
                imposed.set(block.first() + position);
            });
        }
        return List.copyOf(blocks);
    }

    private Block addBlock(List<Factor> factors, boolean zero) {
        Block block = new Block(factors, columns.size());
        addColumns(factors, List.of(), zero);
        return block;
    }

    private void addColumns(List<Factor> remaining, List<TermInput> chosen, boolean zero) {
        if (remaining.isEmpty()) {
            columns.add(new Column((zero ? "zero." : "") + name(chosen), zero, chosen));
            return;
        }
        Factor factor = remaining.get(0);
        Stream<TermInput> inputs = isSlope(factor)
                ? Stream.of(new TermInput(factor.name(), null))
                : IntStream.range(1, levels(factor)).mapToObj(code -> new TermInput(factor.name(), factor.label(code)));
        inputs.forEach(input -> addColumns(
                remaining.subList(1, remaining.size()),
                Stream.concat(chosen.stream(), Stream.of(input)).toList(),
                zero));
    }

    private static String name(List<TermInput> inputs) {
        if (inputs.isEmpty()) {
            return "Intercept";
        }
        return inputs.stream()
                .map(input -> input.level() == null ? input.factor() : input.factor() + "=" + input.level())
                .collect(Collectors.joining(":"));
    }
}
