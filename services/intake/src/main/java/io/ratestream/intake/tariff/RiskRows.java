package io.ratestream.intake.tariff;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.plan.Columns;
import io.ratestream.actuarial.plan.FileSettings;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.Pooled;
import io.ratestream.intake.files.Column;
import io.ratestream.intake.files.Row;
import io.ratestream.intake.files.TableFile;
import io.ratestream.intake.files.Vocabulary;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads each row of a file of risks: its territory, its coverages and its factors' values. */
public final class RiskRows {
    public static final String TERRITORY = "territory";
    public static final String COVERAGE = "coverage";

    private final TableFile file;
    private final Vocabulary territories;
    private final Vocabulary coverages;
    private final Vocabulary factors;
    private final @Nullable Column territoryColumn;
    private final @Nullable Column coverageColumn;
    private final String onlyTerritory;
    private final List<String> coveragesOfEachRow;
    private final Map<String, String> fills;
    private final Vocabulary filledFactors;
    private final Map<String, Column> fillable = new TreeMap<>();
    private final Map<String, Column> columns = new HashMap<>();
    private final IdentityHashMap<Collection<String>, Vocabulary> levels = new IdentityHashMap<>();
    private final Map<List<String>, Vocabulary> vocabularies = new HashMap<>();

    /** What there are prices for. With no territories, or no coverages, the file's column for them is not read. */
    public record Rated(List<String> territories, List<String> coverages, List<String> factors) {}

    /**
     * What the user says of the file. A territory or coverage holds for every row, and the file must then have no column
     * for it.
     *
     * @param plan whose territory column serves if the file has none called {@code territory}
     */
    public record Given(
            @Nullable String territory,
            @Nullable String coverage,
            @Nullable Plan plan) {
        public FileSettings files() {
            return plan == null ? FileSettings.DETECT : plan.files();
        }
    }

    public RiskRows(TableFile file, Rated rated, Given given) {
        this.file = file;
        territories = Vocabulary.of(rated.territories);
        coverages = Vocabulary.of(rated.coverages);
        factors = Vocabulary.of(rated.factors);
        fills = given.files().fill();
        filledFactors = Vocabulary.of(fills.keySet());
        if (rated.territories.isEmpty()) {
            territoryColumn = null;
            onlyTerritory = Objects.requireNonNullElse(given.territory, Plan.ALL);
        } else {
            Optional<Column> named = file.findColumn(heading(TERRITORY));
            boolean needed = given.territory == null && !rated.territories.equals(List.of(Plan.ALL));
            territoryColumn = needed
                    ? named.or(() -> plansTerritory(given.plan)).orElseGet(() -> file.column(TERRITORY))
                    : named.orElse(null);
            onlyTerritory = given.territory == null
                    ? Plan.ALL
                    : given(TERRITORY, given.territory, territories, territoryColumn);
        }
        coverageColumn = rated.coverages.isEmpty()
                ? null
                : file.findColumn(heading(COVERAGE)).orElse(null);
        if (rated.coverages.isEmpty()) {
            coveragesOfEachRow = List.of(Plan.ALL);
        } else {
            coveragesOfEachRow = given.coverage == null
                    ? coverages.names()
                    : List.of(given(COVERAGE, given.coverage, coverages, coverageColumn));
        }
    }

    private Optional<Column> plansTerritory(@Nullable Plan plan) {
        return Optional.ofNullable(plan)
                .map(one -> one.columns().exposures().get(Columns.Field.TERRITORY))
                .flatMap(names -> file.findColumn(names.get(0)));
    }

    /** The heading of one of a command's own columns, which is put in brackets when a factor has its name. */
    public String heading(String name) {
        return factors.find(name) == null ? name : "(" + name + ")";
    }

    /** Whether a row gives a line for each of several coverages, which then need a column of their own. */
    public boolean addsCoverage() {
        return coverageColumn == null && coveragesOfEachRow.size() > 1;
    }

    public String territory(Row row) {
        return territoryColumn == null ? onlyTerritory : name(row, territoryColumn, TERRITORY, territories);
    }

    public List<String> coverages(Row row) {
        return coverageColumn == null ? coveragesOfEachRow : List.of(name(row, coverageColumn, COVERAGE, coverages));
    }

    /**
     * A factor's value: one of its levels, or a plain number if it has none. The plan may fill a missing number.
     *
     * @param names the same object for every row, since what is made of it is kept
     * @param open whether a value that is not listed is given as it stands, rather than refused
     */
    public String value(Row row, String factor, Collection<String> names, boolean open) {
        Column column = columns.computeIfAbsent(factor, file::column);
        if (names.isEmpty()) {
            String fill = fill(factor);
            if (fill == null) {
                return row.numberText(column);
            }
            fillable.put(factor, column);
            return row.isMissing(column) ? fill : row.numberText(column);
        }
        Vocabulary known = levels.computeIfAbsent(
                names,
                same -> vocabularies.computeIfAbsent(open ? withInnerValues(same) : List.copyOf(same), Vocabulary::of));
        return open
                ? Objects.requireNonNullElse(known.findCode(row.anyLevel(column)), row.anyLevel(column))
                : row.level(column, known);
    }

    /** A caution for each of these factors, whose values have been read, that took the plan's number in this row. */
    public List<String> filled(Row row, Collection<String> read) {
        return fillable.entrySet().stream()
                .filter(factor -> read.contains(factor.getKey()) && row.isMissing(factor.getValue()))
                .map(factor -> factor.getKey() + ": the number is missing, and " + fill(factor.getKey())
                        + " stands in for it (files.fill)")
                .toList();
    }

    /** The same for every factor that has been read. */
    public List<String> filled(Row row) {
        return filled(row, fillable.keySet());
    }

    private @Nullable String fill(String factor) {
        String name = filledFactors.find(factor);
        return name == null ? null : fills.get(name);
    }

    /** A nested level is named as in {@code Ford / Ka}, and a risk gives only the part after its parent. */
    private static List<String> withInnerValues(Collection<String> names) {
        List<String> values = new ArrayList<>(names);
        for (String name : names) {
            for (int at = name.indexOf(Pooled.NESTING); at >= 0; at = name.indexOf(Pooled.NESTING, at + 1)) {
                values.add(name.substring(at + Pooled.NESTING.length()));
            }
        }
        return values;
    }

    private static String name(Row row, Column column, String kind, Vocabulary names) {
        String text = row.id(column);
        String name = names.findCode(text);
        if (name == null) {
            throw row.bad(column, "no table has this " + kind + ". " + Spelling.hint(text, names.names()));
        }
        return name;
    }

    private static String given(String kind, String text, Vocabulary names, @Nullable Column column) {
        String name = names.find(text);
        if (column != null) {
            throw new BadInputException("the risks have a " + kind + " column, so --" + kind + " cannot be given too");
        } else if (name == null) {
            throw new BadInputException("no table has the " + kind + " " + Spelling.quote(text) + ". "
                    + Spelling.hint(text, names.names()));
        }
        return name;
    }
}
