package io.ratestream.intake.mapping;

import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.ClaimStatus;
import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.event.InvalidEvent;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.plan.Columns;
import io.ratestream.actuarial.plan.Columns.Field;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.intake.files.BadRow;
import io.ratestream.intake.files.Column;
import io.ratestream.intake.files.Row;
import io.ratestream.intake.files.Table;
import io.ratestream.intake.files.Vocabulary;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns a row of the claims file into a claim. One per pass. */
public final class ClaimRows implements RowEvents {
    private final Table table;
    private final Fields fields;
    private final Vocabulary coverages;
    private final Amounts amounts;
    private final @Nullable LocalDate valuedBy;
    private final List<String> overlooked;

    /** A column that seems to identify claims, where the plan names none. */
    private final @Nullable Column unusedId;

    private final Set<String> seenIds = new HashSet<>();
    private long repeatedIds;
    private long valuedLater;
    private long unknownIncrements;

    /** Revisions valued after {@code valuedBy}, if that is given, are left out. */
    public ClaimRows(Plan plan, Columns columns, Table table, @Nullable LocalDate valuedBy) {
        this.table = table;
        this.valuedBy = valuedBy;
        fields = new Fields(table, columns.claims());
        coverages = Vocabulary.of(plan.coverages().stream().map(Coverage::name).toList());
        amounts = new Amounts(plan.currency());
        overlooked = fields.overlooked(
                "claims",
                headings(columns),
                Field.CLAIM,
                Field.TRANSACTION,
                Field.REVISION,
                Field.AMOUNT,
                Field.STATUS,
                Field.CURRENCY,
                Field.LOSS_DATE,
                Field.REPORT_DATE);
        unusedId = fields.has(Field.CLAIM)
                ? null
                : fields.unused(headings(columns), Headings.CLAIM)
                        .map(table::column)
                        .orElse(null);
    }

    /** The headings that the plan expects in the claims file. */
    public static List<String> headings(Columns columns) {
        return columns.claims().values().stream().flatMap(List::stream).toList();
    }

    @Override
    public List<Event> read(Row row) {
        ClaimEvent claim = claim(row);
        if (unusedId != null
                && !row.isMissing(unusedId)
                && !seenIds.add(claim.policy() + "\n" + claim.coverage() + "\n" + row.cell(unusedId))) {
            repeatedIds++;
        }
        if (valuedBy != null && claim.valuedAt() != null && claim.valuedAt().isAfter(valuedBy)) {
            valuedLater++;
            return List.of();
        }
        if (claim.transaction() != null
                && claim.amount() == null
                && claim.status() != ClaimStatus.VOID
                && fields.has(Field.AMOUNT)) {
            unknownIncrements++;
        }
        return List.of(claim);
    }

    ClaimEvent claim(Row row) {
        Column tags = fields.filled(row, Field.TAGS);
        Column currency = fields.filled(row, Field.CURRENCY);
        Column claims = fields.column(Field.CLAIMS);
        int count = claims == null ? 1 : Fields.count(row, claims);
        if (claims != null && count == 0) {
            throw row.bad(claims, "a row must stand for at least one claim");
        }
        LocalDate valuedAt = fields.optionalDate(row, Field.VALUED_AT);
        return new ClaimEvent(
                fields.id(row, Field.CLAIM),
                revision(row),
                fields.id(row, Field.POLICY),
                segment(row),
                coverage(row),
                fields.optionalDate(row, Field.LOSS_DATE),
                fields.optionalDate(row, Field.REPORT_DATE),
                valuedAt,
                Statuses.ofClaim(row, fields.column(Field.STATUS)),
                tags == null ? List.of() : Fields.items(row, tags),
                amounts.sum(row, fields.columns(Field.AMOUNT)),
                currency == null ? null : row.text(currency).toUpperCase(Locale.ROOT),
                count,
                transaction(row));
    }

    @Override
    public ClaimEvent voided(Row row) {
        return new ClaimEvent(
                fields.id(row, Field.CLAIM),
                revision(row),
                "",
                null,
                null,
                null,
                null,
                null,
                ClaimStatus.VOID,
                List.of(),
                null,
                null,
                1,
                transaction(row));
    }

    private long revision(Row row) {
        LocalDate valuedAt = isLossRun() ? fields.optionalDate(row, Field.VALUED_AT) : null;
        return valuedAt != null ? Fields.revisionOf(valuedAt) : fields.revision(row);
    }

    private @Nullable String transaction(Row row) {
        return fields.has(Field.TRANSACTION) ? fields.id(row, Field.TRANSACTION) : null;
    }

    /** Whether only their valuation dates order the rows of one claim. */
    public boolean isLossRun() {
        return fields.has(Field.CLAIM)
                && fields.has(Field.VALUED_AT)
                && !fields.has(Field.REVISION)
                && !fields.has(Field.TRANSACTION);
    }

    /** Whose claim a bad row is, if that much can be read, so that it is not made up for by one of unknown amount. */
    Optional<ClaimEvent> outline(Row row) {
        try {
            return Optional.of(new ClaimEvent(
                    fields.id(row, Field.CLAIM),
                    -1,
                    fields.id(row, Field.POLICY),
                    segment(row),
                    coverage(row),
                    null,
                    null,
                    null,
                    ClaimStatus.CLOSED,
                    List.of(),
                    null,
                    null,
                    1));
        } catch (BadRow unreadable) {
            return Optional.empty();
        }
    }

    private @Nullable String segment(Row row) {
        return fields.filled(row, Field.SEGMENT) == null ? null : fields.id(row, Field.SEGMENT);
    }

    private @Nullable String coverage(Row row) {
        Column column = fields.filled(row, Field.COVERAGE);
        return column == null
                ? null
                : Objects.requireNonNullElse(coverages.findCode(row.text(column)), row.text(column));
    }

    @Override
    public BadRow locate(Row row, InvalidEvent invalid) {
        return fields.locate(row, invalid);
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(overlooked);
        warnings.addAll(amounts.warnings(table));
        if (unusedId != null && repeatedIds > 0) {
            warnings.add(
                    table.shortName() + ": the column " + Spelling.quote(unusedId.heading()) + " repeats on "
                            + Numbers.count(repeatedIds, "row")
                            + ", and each row counts as a claim of its own. If it identifies the claim, name it as columns.claims.claim, with 'transaction' for payments or 'valuedAt' for valuations.");
        }
        if (unknownIncrements > 0) {
            warnings.add(table.shortName() + ": " + Numbers.count(unknownIncrements, "transaction")
                    + " had no amount. Beside a claim's others, such a one counts as zero.");
        }
        if (valuedLater > 0) {
            warnings.add(table.shortName() + ": " + Numbers.count(valuedLater, "row")
                    + " gave no event, being valued after " + valuedBy + ".");
        } else if (valuedBy != null && fields.has(Field.REVISION) && !fields.has(Field.VALUED_AT)) {
            warnings.add(
                    "the plan has no columns.claims.valuedAt, so --as-of cannot leave out later revisions of a claim.");
        }
        return warnings;
    }
}
