package io.ratestream.intake.mapping;

import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.event.InvalidEvent;
import io.ratestream.actuarial.event.Period;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.plan.Columns;
import io.ratestream.actuarial.plan.Columns.Field;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Factor;
import io.ratestream.actuarial.plan.Levels;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.Pooled;
import io.ratestream.intake.files.BadRow;
import io.ratestream.intake.files.Column;
import io.ratestream.intake.files.Row;
import io.ratestream.intake.files.Table;
import io.ratestream.intake.files.Vocabulary;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a row of the exposure file into a segment, followed by any claims that the row sums up. One per pass. */
public final class ExposureRows implements RowEvents {
    private static final Pattern QUARTER = Pattern.compile("(?i)(?:(\\d{4})[ /-]?q([1-4])|q([1-4])[ /-]?(\\d{4}))");

    /** The usual mark for cover without an end, and the last date that an event can have. */
    static final LocalDate OPEN_ENDED = LocalDate.of(9999, 12, 31);

    /** Systems write a date such as 1900-01-01 for none. As a cancellation it would wipe out the exposure. */
    private static final int PLACEHOLDER_YEARS = 10;

    private static final Pattern NO_COVERAGE = Pattern.compile("(?i)none|[-–—]+");

    private final Table table;
    private final Fields fields;
    private final Territories territories;
    private final PooledLevels pooled;
    private final Vocabulary coverages;
    private final List<Value> values = new ArrayList<>();
    private final SummaryClaims summaries;
    private final PremiumColumns premiums;
    private final @Nullable Column earned;
    private final double unitsPerYear;
    private final List<String> warnings;
    private final Map<String, Long> filled = new TreeMap<>();
    private long withoutExperience;

    /** A column that goes into the event's factors, and how a cell of it is read. */
    private record Value(String name, Column column, Function<Row, String> reader) {}

    /** {@code kept} names further columns to carry on each event, for later plans to rate on. */
    public ExposureRows(
            Plan plan,
            Columns columns,
            Table table,
            List<String> kept,
            Territories territories,
            PooledLevels pooled,
            ListedClaims listed) {
        this.pooled = pooled;
        this.table = table;
        this.territories = territories;
        fields = new Fields(table, columns.exposures());
        Field measure =
                Field.EARNED.keySet().stream().filter(fields::has).findAny().orElse(Field.EXPOSURE);
        earned = fields.column(measure);
        unitsPerYear = Field.EARNED.getOrDefault(measure, 1.0);
        coverages = Vocabulary.of(plan.coverages().stream().map(Coverage::name).toList());
        summaries = new SummaryClaims(plan, columns.summaries(), table, listed);
        premiums = new PremiumColumns(columns.premiums(), table, plan.currency());
        for (Factor factor : plan.factors()) {
            Column column = table.column(factor.name());
            if (factor instanceof Levels levels) {
                Vocabulary names = Vocabulary.of(levels.values());
                values.add(new Value(factor.name(), column, row -> row.level(column, names)));
            } else if (factor instanceof Pooled) {
                values.add(new Value(factor.name(), column, pooled.reader(factor.name(), column)));
            } else {
                String fill = plan.files().fill().get(factor.name());
                values.add(new Value(factor.name(), column, row -> number(row, column, fill)));
            }
        }
        for (String name : kept) {
            Column column = table.column(name);
            if (values.stream().noneMatch(value -> value.column().equals(column))) {
                values.add(new Value(name, column, row -> keptValue(row, column)));
            }
        }
        warnings = new ArrayList<>(fields.overlooked(
                "exposures",
                headings(plan, columns),
                Field.TERRITORY,
                Field.POLICY,
                Field.REVISION,
                fields.has(Field.START) ? Field.SEGMENT : measure));
        if (fields.has(Field.START)) {
            warnings.addAll(fields.overlooked("exposures", headings(plan, columns), Field.CANCELLED));
        }
    }

    /** The headings that the plan expects in the exposure file. */
    public static List<String> headings(Plan plan, Columns columns) {
        List<String> headings = new ArrayList<>();
        plan.factors().forEach(factor -> headings.add(factor.name()));
        columns.exposures().values().forEach(headings::addAll);
        columns.summaries()
                .forEach(summary -> Stream.of(summary.claims(), summary.losses())
                        .filter(Objects::nonNull)
                        .forEach(headings::add));
        columns.premiums().forEach(premium -> headings.addAll(premium.columns()));
        return headings;
    }

    @Override
    public List<Event> read(Row row) {
        boolean isVoid = Statuses.isVoidSegment(row, fields.column(Field.STATUS));
        if (!isVoid && earned != null && row.isMissing(earned) && summaries.areAllMissing(row)) {
            withoutExperience++;
            return List.of();
        }
        ExposureEvent segment = isVoid ? voided(row) : segment(row).withAccount(account(row));
        return summaries.after(segment, row, fields.has(Field.REVISION));
    }

    private ExposureEvent segment(Row row) {
        Column territory = fields.column(Field.TERRITORY);
        LocalDate start = start(row);
        String period = period(row);
        Double years = null;
        if (start == null) {
            years = earned == null ? 1 : row.number(earned) / unitsPerYear;
        }
        Map<String, String> factors = new HashMap<>(2 * values.size());
        for (Value value : values) {
            factors.put(value.name(), value.reader().apply(row));
        }
        LocalDate statedEnd = statedEnd(row);
        LocalDate end = end(row, start, statedEnd);
        PremiumColumns.Premium premium = premiums.read(row, start, statedEnd, end);
        return ExposureEvent.Fields.EVENT.of(
                fields.id(row, Field.POLICY),
                segmentName(row, start, period),
                fields.revision(row),
                false,
                territory == null ? Plan.ALL : territories.read(row, territory),
                factors,
                carried(row),
                start,
                end,
                years,
                period,
                premium.whole(),
                premium.byCoverage(),
                null);
    }

    /** A row without an account is rated as its policy. */
    private @Nullable String account(Row row) {
        Column first = fields.column(Field.ACCOUNT);
        return first == null || row.text(first).isBlank() ? null : fields.id(row, Field.ACCOUNT);
    }

    private String number(Row row, Column column, @Nullable String fill) {
        if (fill == null || !row.isMissing(column)) {
            return row.numberText(column);
        }
        filled.merge(Spelling.quote(column.heading()) + ", and " + fill, 1L, Long::sum);
        return fill;
    }

    @Override
    public ExposureEvent voided(Row row) {
        String name =
                fields.has(Field.SEGMENT) ? fields.id(row, Field.SEGMENT) : segmentName(row, start(row), period(row));
        return new ExposureEvent(
                fields.id(row, Field.POLICY),
                name,
                fields.revision(row),
                true,
                "",
                Map.of(),
                List.of(),
                null,
                null,
                null,
                null);
    }

    private String segmentName(Row row, @Nullable LocalDate start, @Nullable String period) {
        if (fields.has(Field.SEGMENT)) {
            return fields.id(row, Field.SEGMENT);
        }
        return start != null ? start.toString() : Objects.requireNonNullElse(period, "");
    }

    private @Nullable LocalDate start(Row row) {
        Column start = fields.column(Field.START);
        return start == null ? null : row.date(start);
    }

    /** A cancellation before the start, as when cover is not taken up, leaves no exposure. */
    private @Nullable LocalDate end(Row row, @Nullable LocalDate start, @Nullable LocalDate end) {
        Column column = fields.filled(row, Field.CANCELLED);
        if (column == null) {
            return end;
        }
        LocalDate cancelled = row.date(column);
        if (start != null && cancelled.isBefore(start.minusYears(PLACEHOLDER_YEARS))) {
            throw row.bad(
                    column,
                    "this is over " + PLACEHOLDER_YEARS
                            + " years before the start. If it stands for 'not cancelled', leave it empty");
        }
        if (start == null || end == null || !cancelled.isBefore(end) || end.isBefore(start)) {
            return end;
        }
        return cancelled.isBefore(start) ? start : cancelled;
    }

    private @Nullable LocalDate statedEnd(Row row) {
        Column end = fields.column(Field.END);
        if (end != null) {
            return row.date(end);
        }
        Column lastDay = fields.column(Field.LAST_DAY);
        if (lastDay == null) {
            return null;
        }
        LocalDate last = row.date(lastDay);
        return last.equals(OPEN_ENDED) ? last : last.plusDays(1);
    }

    private @Nullable String period(Row row) {
        Column column = fields.column(Field.PERIOD);
        if (column == null) {
            return null;
        }
        String text = row.id(column);
        if (text.length() > 4) {
            text = QUARTER.matcher(text).replaceFirst("$1$4-Q$2$3");
        }
        return Period.parse(text).toString();
    }

    private List<String> carried(Row row) {
        Column column = fields.column(Field.COVERAGES);
        if (column == null) {
            return List.of();
        }
        String whole = coverages.find(row.text(column));
        if (whole == null && row.isMissing(column)) {
            if (NO_COVERAGE.matcher(row.text(column)).matches()) {
                throw row.bad(column, "a row must carry a coverage; an empty cell means all of them");
            }
            return List.of();
        }
        return whole != null
                ? List.of(whole)
                : Fields.items(row, column).stream()
                        .map(item -> Objects.requireNonNullElse(coverages.find(item), item))
                        .toList();
    }

    /** A code stays as written; a number with separators takes the plain form that a later band or slope needs. */
    private static String keptValue(Row row, Column column) {
        String text = row.text(column);
        boolean code = text.chars().allMatch(Character::isLetterOrDigit);
        return !code && row.looksLikeNumber(column) ? row.numberText(column) : text;
    }

    @Override
    public BadRow locate(Row row, InvalidEvent invalid) {
        return values.stream()
                .filter(value -> value.name().equals(invalid.field()))
                .findFirst()
                .map(value -> row.bad(value.column(), Fields.cause(invalid)))
                .orElseGet(() -> fields.locate(row, invalid));
    }

    @Override
    public List<String> warnings() {
        List<String> all = new ArrayList<>(warnings);
        if (withoutExperience > 0) {
            all.add(table.shortName() + ": " + Numbers.count(withoutExperience, "row")
                    + " gave no event, having neither exposure nor claims.");
        }
        filled.forEach((what, rows) -> all.add(table.shortName() + ": " + Numbers.count(rows, "row") + " had no " + what
                + " stands in for it (files.fill)."));
        all.addAll(territories.warnings());
        all.addAll(pooled.warnings());
        all.addAll(summaries.warnings());
        all.addAll(premiums.warnings());
        return all;
    }
}
