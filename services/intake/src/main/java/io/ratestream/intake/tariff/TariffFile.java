package io.ratestream.intake.tariff;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Cells;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.plan.Decimals;
import io.ratestream.actuarial.plan.FileSettings;
import io.ratestream.actuarial.tariff.Selection;
import io.ratestream.actuarial.tariff.Tariff;
import io.ratestream.actuarial.tariff.TariffLine;
import io.ratestream.intake.files.Column;
import io.ratestream.intake.files.Row;
import io.ratestream.intake.files.RowCounts;
import io.ratestream.intake.files.TableFile;
import io.ratestream.intake.files.Vocabulary;
import io.ratestream.intake.files.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Currency;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a tariff, or selections for one, from a table with the columns {@code factor}, {@code level} and {@code value}. */
public final class TariffFile {
    private static final int MOST_LINES = 1_000_000;
    private static final int MOST_DIGITS = 40;
    private static final List<String> ITEMS = Stream.concat(
                    Stream.of(TariffLine.BASE_RATE, TariffLine.TERRITORY, Tariff.FORMAT_ITEM, Tariff.CURRENCY_ITEM),
                    TariffLine.LOADINGS.stream())
            .toList();

    private final Vocabulary items = Vocabulary.of(ITEMS);
    private final TableFile file;
    private final Map<String, Optional<Column>> columns = new HashMap<>();
    private final Map<List<String>, Long> seen = new HashMap<>();
    private final Map<String, String> spellings = new HashMap<>();
    private final Consumer<String> warnings;
    private @Nullable Currency currency;

    /** The plan's choice of worksheet is for its book, and is not used here. */
    private TariffFile(Path path, FileSettings settings, Consumer<String> warnings) {
        List<String> needed = List.of("factor", "level", "value");
        file = TableFile.open(
                path,
                new FileSettings(settings.dates(), settings.decimal(), settings.encoding(), List.of()),
                needed,
                ITEMS);
        needed.forEach(file::column);
        this.warnings = warnings;
    }

    /**
     * Reads a tariff.
     *
     * @param expected the currency that it must be in, and is taken to be in if it states none; null if it must state one
     * @throws BadInputException naming the line and the cause
     */
    public static Tariff tariff(
            Path path, FileSettings settings, @Nullable Currency expected, Consumer<String> warnings) {
        TariffFile reader = new TariffFile(path, settings, warnings);
        List<TariffLine> lines = new ArrayList<>();
        reader.read(row -> reader.line(row).ifPresent(lines::add));
        Currency currency = reader.currency == null ? expected : reader.currency;
        if (currency == null) {
            throw new BadInputException(path + ": the tariff states no currency. Add a line with the factor "
                    + Tariff.CURRENCY_ITEM + " and its ISO code as the level.");
        } else if (expected != null && !expected.equals(currency)) {
            throw new BadInputException(
                    path + ": the tariff is in " + currency + ", and the tables are in " + expected);
        } else if (lines.stream().noneMatch(line -> line.factor().equals(TariffLine.BASE_RATE))) {
            throw new BadInputException(path + ": the tariff has no line with the factor " + TariffLine.BASE_RATE);
        }
        return new Tariff(currency, lines);
    }

    /** Reads selections, each of which must give its reason. Names are matched to those of the lines as a risk's are. */
    public static List<Selection> selections(
            Path path, FileSettings settings, List<TariffLine> lines, Consumer<String> warnings) {
        Vocabulary coverages = names(lines, TariffLine::coverage);
        Vocabulary territories =
                names(lines, line -> line.factor().equals(TariffLine.TERRITORY) ? line.level() : line.territory());
        Vocabulary factors = names(lines, TariffLine::factor);
        Map<String, Vocabulary> levels = new HashMap<>();
        TariffFile reader = new TariffFile(path, settings, warnings);
        Column reason = reader.file.column("reason");
        List<Selection> selections = new ArrayList<>();
        reader.read(row -> {
            if (row.cell(reason).isEmpty()) {
                throw row.bad(reason, "a selected value needs its reason, which the exhibit gives");
            }
            String coverage = spelt(reader.name(row, "coverage"), coverages);
            String territory = spelt(reader.name(row, "territory"), territories);
            String factor = spelt(reader.factor(row), factors);
            String level = spelt(
                    reader.name(row, "level"),
                    levels.computeIfAbsent(
                            factor, same -> names(lines, line -> line.factor().equals(same) ? line.level() : "")));
            reader.requireNew(row, List.of(coverage, territory, factor, level));
            selections.add(new Selection(
                    reader.file.name() + ":" + row.line(),
                    coverage,
                    territory,
                    factor,
                    level,
                    reader.value(row),
                    row.cell(reason)));
        });
        return selections;
    }

    private static Vocabulary names(List<TariffLine> lines, Function<TariffLine, String> part) {
        return Vocabulary.of(
                lines.stream().map(part).filter(name -> !name.isEmpty()).toList());
    }

    /** Text that spells none of the names is kept, to be refused in the user's own words. */
    private static String spelt(String text, Vocabulary names) {
        return text.isEmpty() ? text : Objects.requireNonNullElse(names.findCode(text), text);
    }

    private void read(Consumer<Row> action) {
        RowCounts counts = file.forEach(row -> {
            if (row.ordinal() > MOST_LINES) {
                throw row.bad("a tariff has at most " + Numbers.count(MOST_LINES, "line"));
            }
            action.accept(row);
        });
        counts.warnings().forEach(warnings);
        counts.skipped()
                .forEach((kind, rows) ->
                        warnings.accept(file.name() + ": passed over " + Numbers.count(rows, kind + " row") + "."));
    }

    private Optional<TariffLine> line(Row row) {
        String factor = factor(row);
        String level = name(row, "level");
        if (factor.equals(Tariff.CURRENCY_ITEM)) {
            currency = Currency.getAvailableCurrencies().stream()
                    .filter(one -> one.getCurrencyCode().equalsIgnoreCase(level))
                    .findFirst()
                    .orElseThrow(() -> row.bad(Spelling.quote(level) + " is not an ISO 4217 currency code"));
            return Optional.empty();
        } else if (factor.equals(Tariff.FORMAT_ITEM)) {
            if (value(row).compareTo(BigDecimal.valueOf(Tariff.FORMAT)) != 0) {
                throw row.bad(
                        "the tariff is in format " + value(row) + ", and this release reads format " + Tariff.FORMAT);
            }
            return Optional.empty();
        }
        BigDecimal from = edge(row, "from");
        boolean unnamed = factor.equals(TariffLine.BASE_RATE) || TariffLine.LOADINGS.contains(factor);
        String name = unnamed ? "" : level.isEmpty() && from != null ? from.toPlainString() : level;
        if (!unnamed && name.isEmpty()) {
            throw row.bad(
                    ITEMS.contains(factor) || !factor.startsWith("(")
                            ? "the level is missing"
                            : "unknown item " + Spelling.quote(factor) + ". " + Spelling.hint(factor, ITEMS));
        }
        String coverage = name(row, "coverage");
        String territory = name(row, "territory");
        requireNew(row, List.of(coverage, territory, factor, name));
        BigDecimal below = edge(row, "below");
        BigDecimal value = value(row);
        String group = name(row, "group");
        String within = name(row, "within");
        try {
            return Optional.of(
                    new TariffLine(coverage, territory, factor, name, group, within, from, below, value, null, ""));
        } catch (BadInputException e) {
            throw row.bad(String.valueOf(e.getMessage()));
        }
    }

    private void requireNew(Row row, List<String> names) {
        Long first = seen.putIfAbsent(names, row.line());
        if (first != null) {
            throw row.bad("line " + first + " already gives a value for this factor and level");
        }
    }

    private String factor(Row row) {
        String factor = name(row, "factor");
        if (factor.isEmpty()) {
            throw row.bad("the factor is missing");
        }
        // Two spellings would read the same column of a risk, and so price it twice.
        return Objects.requireNonNullElseGet(
                items.find(factor), () -> spellings.computeIfAbsent(Words.foldHeading(factor), same -> factor));
    }

    /** The cell without the apostrophe that keeps a spreadsheet from running it; empty if there is no such column. */
    private String name(Row row, String heading) {
        return Cells.unguarded(column(heading).map(row::text).orElse(""));
    }

    private @Nullable BigDecimal edge(Row row, String heading) {
        return column(heading)
                .filter(column -> !row.cell(column).isEmpty())
                .map(column -> number(row, column))
                .orElse(null);
    }

    private BigDecimal value(Row row) {
        Column column = column("value").orElseThrow();
        String text = row.cell(column);
        double percent = text.endsWith("%")
                ? Decimals.parse(
                        Words.clean(text.substring(0, text.length() - 1)).replace(',', '.'))
                : Double.NaN;
        return Double.isNaN(percent)
                ? number(row, column)
                : BigDecimal.valueOf(percent).movePointLeft(2).stripTrailingZeros();
    }

    /** A spreadsheet saves 1.15 as 1.1499999999999999, so only the 15 digits that it shows are taken. */
    private static BigDecimal number(Row row, Column column) {
        String text = row.numberText(column);
        if (text.length() > MOST_DIGITS) {
            throw row.bad(column, "the number has more than " + MOST_DIGITS + " digits");
        }
        return new BigDecimal(text).round(new MathContext(15)).stripTrailingZeros();
    }

    private Optional<Column> column(String heading) {
        return columns.computeIfAbsent(heading, file::findColumn);
    }
}
