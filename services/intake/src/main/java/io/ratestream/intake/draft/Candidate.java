package io.ratestream.intake.draft;

import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.plan.Decimals;
import io.ratestream.actuarial.selection.Feature;
import io.ratestream.intake.files.BadRow;
import io.ratestream.intake.files.Row;
import io.ratestream.intake.files.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A column that might be a rating factor: its value in each sampled row, and the kind of factor that they suggest. */
final class Candidate {
    static final String LEAKS =
            "it foretells claims too well, so it seems to be set after them; a factor must be known when the policy is quoted";

    private static final String IDENTIFIES = "it seems to be an identifier";

    /** A shorter file may be grouped, with one row for each age. */
    private static final int FEWEST_SERIAL_NUMBERS = 200;

    private static final int MOST_LEVELS = 20;
    private static final int MOST_NUMERIC_LEVELS = 10;
    private static final int MOST_POOLED = 2_000;
    private static final int FEWEST_ROWS_A_LEVEL = 5;

    /** Beyond this share of missing numbers, a stand-in for them would bend the curve. */
    private static final double MOST_MISSING = 0.02;

    /** Neighbouring points of a longer curve are judged together. */
    private static final int MOST_BINS = 26;

    private static final Pattern OUTCOME = Pattern.compile(
            "(?!noclaim|prior|prev|past).*(?:prem|claim|loss|incurred|paid(?!by)|reserve|beitrag|prämie|schaden|sinistre|cotisation).*"
                    + "|(?:policy)?status|[gn][we]p|prim[ea](?:ht|ttc|nette|annuelle|totale|anual)?|price");
    private static final Pattern IDENTIFIER =
            Pattern.compile("(?:row|record|customer|client|insured|holder)?(?:id|no|number|name|index|ref|reference)");
    private static final Pattern DIGITS = Pattern.compile("\\d+");

    private final Profile profile;
    private final boolean numeric;
    private final DoubleStream.Builder values = DoubleStream.builder();
    private final Map<String, Integer> texts = new LinkedHashMap<>();
    private boolean gaps;
    private @Nullable String unfit;

    /** The kinds of factor that are drafted. */
    enum Kind {
        LEVELS,
        POOLED,
        CURVE
    }

    /**
     * A factor as the plan would declare it.
     *
     * @param declaration what stands between its braces
     * @param size its levels; 1 for a curve, which in an interaction has only a strength
     * @param fill the number that stands in for a missing one; absent when none is missing
     */
    record Draft(
            Kind kind,
            String declaration,
            int size,
            Feature feature,
            @Nullable String fill) {
        String name() {
            return feature.name();
        }
    }

    Candidate(Profile profile) {
        this.profile = profile;
        int distinct = profile.values().size();
        boolean codes = profile.values().stream().anyMatch(value -> value.matches("0\\d+"));
        boolean wholeNumbers = profile.values().stream().allMatch(value -> value.matches("\\d+"));
        numeric = profile.isNumeric() && !codes && (distinct > MOST_NUMERIC_LEVELS || !wholeNumbers);
        String key = Roles.key(profile);
        if (OUTCOME.matcher(key).matches()) {
            unfit = "a premium or an outcome is no feature of the risk"
                    + (key.contains("prem")
                            ? "; for loss ratios, name the premium of the row's term as columns.exposures.premium"
                            : "");
        } else if (profile.isDates()) {
            unfit = "it holds dates";
        } else if (IDENTIFIER.matcher(key).matches()) {
            unfit = IDENTIFIES;
        } else if (key.matches("notes?|comments?|remarks?")) {
            unfit = "it seems to be free text";
        } else if (!profile.varies()) {
            unfit = "it does not vary";
        } else if (!numeric && distinct > MOST_POOLED) {
            unfit = "it has more than " + Numbers.count(MOST_POOLED) + " levels";
        } else if (profile.heading().matches("(?s).*[:=].*|Intercept")) {
            unfit = "a factor cannot have that name; rename the column to use it";
        }
    }

    String heading() {
        return profile.heading();
    }

    /** Every row is read, so that no level is overlooked, but only a sampled one is kept. */
    void add(Row row, boolean sampled) {
        if (unfit != null) {
            return;
        }
        try {
            double value;
            if (numeric) {
                value = row.isMissing(profile.column()) ? Double.NaN : row.number(profile.column());
                gaps |= Double.isNaN(value);
            } else {
                String level = row.cell(profile.column()).isEmpty() ? Row.UNKNOWN : row.id(profile.column());
                value = texts.computeIfAbsent(level, unused -> texts.size());
            }
            if (sampled) {
                values.add(value);
            }
        } catch (BadRow fault) {
            unfit = "on line " + row.line() + " " + fault.problem();
        }
    }

    /** Why the column cannot be a factor; to be asked when {@link #draft} gives nothing. */
    String reason() {
        return unfit != null ? unfit : "it hardly varies";
    }

    /** It can be asked once, with the exposure and claims of each sampled row. */
    Optional<Draft> draft(double[] years, double[] claims) {
        if (unfit != null) {
            return Optional.empty();
        }
        double[] column = values.build().toArray();
        if (numeric && isSerial(column)) {
            unfit = IDENTIFIES;
            return Optional.empty();
        }
        if (numeric ? Leakage.inNumbers(column, claims) : Leakage.inLevels(column, texts.size(), claims)) {
            unfit = LEAKS;
            return Optional.empty();
        }
        return numeric ? curve(column, years) : levels(column, years);
    }

    /** Whole numbers that hardly repeat, though they lie so close that measurements would repeat often. */
    private static boolean isSerial(double[] column) {
        if (column.length < FEWEST_SERIAL_NUMBERS || Arrays.stream(column).anyMatch(v -> v != Math.rint(v))) {
            return false;
        }
        double[] sorted = Arrays.stream(column).sorted().toArray();
        int rows = sorted.length;
        long repeats =
                IntStream.range(1, rows).filter(i -> sorted[i] == sorted[i - 1]).count();
        double span = sorted[rows - 1] - sorted[0] + 1;
        double repeatsByChance = rows + span * Math.expm1(-rows / span);
        return 10 * (repeats + 2) < repeatsByChance;
    }

    /** Spellings of one level are merged under the commonest. The largest level comes first, and the rest in order. */
    private Optional<Draft> levels(double[] column, double[] years) {
        List<String> spelled = List.copyOf(texts.keySet());
        double[] exposure = new double[spelled.size()];
        for (int row = 0; row < column.length; row++) {
            exposure[(int) column[row]] += years[row];
        }
        Map<String, String> spellings = new HashMap<>();
        Map<String, Double> merged =
                new TreeMap<>(Comparator.comparing(Candidate::naturalOrder).thenComparing(Comparator.naturalOrder()));
        IntStream.range(0, exposure.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(code -> -exposure[code])
                        .thenComparing(spelled::get))
                .forEach(code -> merged.merge(
                        spellings.computeIfAbsent(Words.fold(spelled.get(code)), unused -> spelled.get(code)),
                        exposure[code],
                        Double::sum));
        List<String> levels = new ArrayList<>(merged.keySet());
        if (levels.size() < 2) {
            return Optional.empty();
        }
        boolean pooled = levels.size() > MOST_LEVELS;
        if (pooled && column.length < FEWEST_ROWS_A_LEVEL * levels.size()) {
            unfit = "its values are nearly as many as the rows";
            return Optional.empty();
        }
        String base = merged.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .orElseThrow()
                .getKey();
        levels.remove(base);
        levels.add(0, base);
        int[] bins = spelled.stream()
                .mapToInt(text -> levels.indexOf(spellings.get(Words.fold(text))))
                .toArray();
        return Optional.of(new Draft(
                pooled ? Kind.POOLED : Kind.LEVELS,
                pooled ? "pooled: true" : "levels: " + PlanText.list(levels),
                levels.size(),
                Feature.levels(heading(), levels.size(), column.length, row -> bins[(int) column[row]]),
                null));
    }

    /** Pads digits, so that B2 sorts before B10. */
    private static String naturalOrder(String level) {
        return DIGITS.matcher(Words.fold(level))
                .replaceAll(digits -> "0".repeat(Math.max(0, 10 - digits.group().length())) + digits.group());
    }

    private Optional<Draft> curve(double[] column, double[] years) {
        Map<Double, Double> unsorted = new HashMap<>();
        for (int row = 0; row < column.length; row++) {
            unsorted.merge(column[row], years[row], Double::sum);
        }
        unsorted.remove(Double.NaN);
        NavigableMap<Double, Double> exposure = new TreeMap<>(unsorted);
        double missing = (double) Arrays.stream(column).filter(Double::isNaN).count() / column.length;
        if (missing > MOST_MISSING) {
            unfit = "over " + Numbers.percent(MOST_MISSING, 0) + " of its numbers are missing; see files.fill";
        }
        if (unfit != null || exposure.size() < 2) {
            return Optional.empty();
        }
        double median = CurveGrid.quantile(exposure, 0.5);
        CurveGrid grid = CurveGrid.of(exposure);
        int parts = grid.parts(MOST_BINS);
        Feature feature = Feature.curve(
                heading(),
                parts,
                column.length,
                row -> grid.part(Double.isNaN(column[row]) ? median : column[row], parts));
        return Optional.of(new Draft(Kind.CURVE, grid.declaration(), 1, feature, gaps ? Decimals.plain(median) : null));
    }
}
