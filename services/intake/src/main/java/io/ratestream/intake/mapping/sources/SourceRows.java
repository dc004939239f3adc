package io.ratestream.intake.mapping.sources;

import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.event.InvalidEvent;
import io.ratestream.actuarial.ledger.Admission;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.plan.Columns.Field;
import io.ratestream.actuarial.plan.Factor;
import io.ratestream.actuarial.plan.Levels;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.Pooled;
import io.ratestream.actuarial.plan.SourceSpec;
import io.ratestream.actuarial.plan.SourceSpec.Cell;
import io.ratestream.actuarial.plan.SourceSpec.FieldPath;
import io.ratestream.intake.files.BadRow;
import io.ratestream.intake.files.RecordTable;
import io.ratestream.intake.files.Row;
import io.ratestream.intake.mapping.AvroEvents;
import io.ratestream.intake.mapping.ClaimRows;
import io.ratestream.intake.mapping.ExposureRows;
import io.ratestream.intake.mapping.ListedClaims;
import io.ratestream.intake.mapping.PooledLevels;
import io.ratestream.intake.mapping.Pseudonyms;
import io.ratestream.intake.mapping.RowEvents;
import io.ratestream.intake.mapping.Territories;
import io.ratestream.schemas.EventSubject;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One source's mapping: makes a row of a record, and has it read as a file's row is. Not thread-safe. */
final class SourceRows {
    private static final long FNV_PRIME = 0x100000001b3L;
    private static final Set<Field> DATES = Set.of(
            Field.START,
            Field.END,
            Field.LAST_DAY,
            Field.CANCELLED,
            Field.LOSS_DATE,
            Field.REPORT_DATE,
            Field.VALUED_AT);
    private static final Set<Field> IDS = Set.of(Field.POLICY, Field.ACCOUNT, Field.CLAIM);
    private static final Set<Field> NAMING = Set.of(
            Field.POLICY, Field.SEGMENT, Field.START, Field.PERIOD, Field.CLAIM, Field.TRANSACTION, Field.REVISION);

    private final SourceSpec source;
    private final Pseudonyms pseudonyms;
    private final Admission admission;
    private final RecordTable table;
    private final RowEvents reader;
    private final List<Bound> cells = new ArrayList<>();
    private final Statement.Order order;
    private final Set<Cell> neverSeen = Collections.newSetFromMap(new IdentityHashMap<>());

    /** @param field absent for a factor, and for the claims that a row sums up */
    private record Bound(Cell cell, @Nullable Field field, CodeMap codes) {}

    SourceRows(Plan plan, SourceSpec source, Pseudonyms pseudonyms, Consumer<String> doubts) {
        this.source = source;
        this.pseudonyms = pseudonyms;
        admission = new Admission(plan);
        table = new RecordTable(source.topic(), List.copyOf(source.cells().keySet()), plan.files());
        boolean claims = source.kind() == SourceSpec.Kind.CLAIMS;
        Map<Field, List<String>> fields =
                claims ? source.columns().claims() : source.columns().exposures();
        Map<String, Field> byHeading = new HashMap<>();
        fields.forEach((field, headings) -> headings.forEach(heading -> byHeading.put(heading, field)));
        source.cells().forEach((heading, cell) -> {
            Field field = byHeading.get(heading);
            Set<String> named = field == Field.TERRITORY ? Territories.namedIn(plan) : Set.of();
            cells.add(new Bound(cell, field, new CodeMap(cell, use(plan, heading, field), named, doubts)));
        });
        source.cells().values().stream().filter(cell -> cell.path() != null).forEach(neverSeen::add);
        reader = claims
                ? new ClaimRows(plan, source.columns(), table, null)
                : new ExposureRows(
                        plan,
                        source.columns(),
                        table,
                        source.kept(),
                        Territories.asWritten(plan),
                        PooledLevels.asWritten(),
                        ListedClaims.NONE);
        order = fields.containsKey(Field.REVISION)
                ? Statement.Order.STATED
                : reader instanceof ClaimRows rows && rows.isLossRun()
                        ? Statement.Order.VALUATION
                        : Statement.Order.POSITION;
    }

    private CodeMap.Use use(Plan plan, String heading, @Nullable Field field) {
        if (field == null) {
            Factor factor = plan.factors().stream()
                    .filter(one -> one.name().equals(heading))
                    .findAny()
                    .orElse(null);
            if (factor instanceof Pooled || source.kept().contains(heading)) {
                return CodeMap.Use.NAME;
            }
            return factor instanceof Levels ? CodeMap.Use.CHECKED : CodeMap.Use.QUANTITY;
        }
        return switch (field) {
            case POLICY, ACCOUNT, CLAIM, SEGMENT, TRANSACTION -> CodeMap.Use.ID;
            case TERRITORY, TAGS -> CodeMap.Use.NAME;
            case STATUS, COVERAGE, COVERAGES, CURRENCY -> CodeMap.Use.CHECKED;
            default -> CodeMap.Use.QUANTITY;
        };
    }

    SourceSpec source() {
        return source;
    }

    boolean accepts(Document document) {
        for (SourceSpec.Filter filter : source.filters()) {
            if (filter.values().contains(CellText.plain(filter.path().text(), document.at(filter.path())))
                    == filter.negated()) {
                return false;
            }
        }
        return true;
    }

    /**
     * What a record states.
     *
     * @param position the revision, where the record has neither one of its own nor a valuation date
     * @throws InvalidEvent if it can never be mapped under this plan
     */
    List<Statement> read(Document document, long position) {
        List<String> texts = new ArrayList<>(cells.size());
        BitSet typed = new BitSet();
        long content = 1;
        for (Bound bound : cells) {
            Object value = value(bound, document);
            typed.set(texts.size(), value instanceof BigDecimal);
            String text = text(bound, value);
            texts.add(text);
            for (int i = 0; i < text.length() && bound.field() != Field.REVISION; i++) {
                content = (content ^ text.charAt(i)) * FNV_PRIME;
            }
            content = ~content * FNV_PRIME;
        }
        Row row = table.row(document.record().offset(), texts, typed);
        try {
            return statements(row, content, position);
        } catch (BadRow fault) {
            throw explain(fault);
        }
    }

    /** What a record is about, from the cells that name it alone, or null if one of those is at fault. */
    @Nullable
    EventSubject subjectOf(Document document, long position) {
        try {
            List<String> texts = new ArrayList<>(cells.size());
            BitSet typed = new BitSet();
            for (Bound bound : cells) {
                Field field = bound.field();
                boolean names = field != null
                        && (NAMING.contains(field) || (field == Field.VALUED_AT && order == Statement.Order.VALUATION));
                Object value = names ? value(bound, document) : null;
                typed.set(texts.size(), value instanceof BigDecimal);
                texts.add(text(bound, value));
            }
            Event named =
                    pseudonyms.apply(reader.voided(table.row(document.record().offset(), texts, typed)));
            Event event = Statement.of(named, order, position, 0).event();
            return EventSubject.of(
                    event instanceof ClaimEvent claim
                            ? AvroEvents.toAvro(claim)
                            : AvroEvents.toAvro((ExposureEvent) event));
        } catch (BadRow | InvalidEvent unnamed) {
            return null;
        }
    }

    private List<Statement> statements(Row row, long content, long position) {
        try {
            List<Statement> statements = new ArrayList<>(1);
            for (Event event : reader.read(row)) {
                if (event instanceof ExposureEvent segment) {
                    if (segment.exposure() != null && segment.exposure() < 0) {
                        throw new InvalidEvent(
                                "exposure", "only files are netted. Send the segment again with its net exposure");
                    }
                    admission.admit(segment);
                } else if (event instanceof ClaimEvent claim) {
                    admission.admit(claim);
                }
                if (event.revision() > Statement.HIGHEST_REVISION) {
                    throw new InvalidEvent("revision", "a source's revisions end at " + Statement.HIGHEST_REVISION);
                }
                statements.add(Statement.of(pseudonyms.apply(event), order, position, content));
            }
            return statements;
        } catch (InvalidEvent invalid) {
            throw reader.locate(row, invalid);
        }
    }

    private @Nullable Object value(Bound bound, Document document) {
        Cell cell = bound.cell();
        FieldPath path = cell.path();
        if (path == null) {
            return null;
        }
        Object value = document.at(path);
        if (value == Document.ABSENT && bound.field() == Field.REVISION) {
            value = document.inEnvelope(path.steps());
        }
        if (value != Document.ABSENT && !neverSeen.isEmpty()) {
            neverSeen.remove(cell);
        }
        value = CellText.decoded(cell, value);
        return bound.field() != null && DATES.contains(bound.field())
                ? CellText.date(cell, value, source.zone(), source.format() == SourceSpec.Format.DEBEZIUM)
                : value;
    }

    private static String text(Bound bound, @Nullable Object value) {
        Cell cell = bound.cell();
        String text = CellText.plain(cell.key(), value);
        if (text.isEmpty()) {
            return cell.fallback();
        }
        if (value instanceof List<?> items && !cell.codes().isEmpty()) {
            return items.stream().map(item -> text(bound, item)).collect(Collectors.joining("|"));
        }
        return bound.codes().apply(text);
    }

    private InvalidEvent explain(BadRow fault) {
        int index = table.header().indexOf(fault.column());
        if (index < 0) {
            return new InvalidEvent("fields", fault.problem());
        }
        Bound bound = cells.get(index);
        FieldPath path = bound.cell().path();
        String place = path == null ? "the constant" : Spelling.quote(path.text());
        if (pseudonyms.isOn() && bound.field() != null && IDS.contains(bound.field())) {
            return new InvalidEvent(bound.cell().key(), place + " holds no usable id");
        }
        boolean encoded = fault.problem().equals("this is not a number")
                && LogicalTypes.decimal(fault.value(), 0) != null
                && source.format() == SourceSpec.Format.DEBEZIUM;
        return new InvalidEvent(
                bound.cell().key(),
                place + (fault.value().isEmpty() ? " has no value" : " is " + Spelling.quote(fault.value())) + ": "
                        + fault.problem()
                        + (encoded
                                ? ". For a decimal in Base64, write {path: ..., base64: true, scale: 2} with the column's scale"
                                : ""));
    }

    /** Names each mapped path that no record so far has had, which is how a misspelt optional field shows. */
    List<String> pathsNeverSeen() {
        return source.cells().values().stream()
                .filter(neverSeen::contains)
                .map(cell ->
                        cell.key() + ": " + Objects.requireNonNull(cell.path()).text())
                .toList();
    }

    /** What a file with these rows would be warned of. */
    List<String> warnings() {
        return reader.warnings();
    }
}
