package io.ratestream.intake.book;

import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.event.InvalidEvent;
import io.ratestream.actuarial.ledger.Admission;
import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Feedback;
import io.ratestream.actuarial.messages.Progress;
import io.ratestream.actuarial.plan.Columns.Field;
import io.ratestream.actuarial.plan.Factor;
import io.ratestream.actuarial.plan.Levels;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.intake.files.BadRow;
import io.ratestream.intake.files.Row;
import io.ratestream.intake.files.RowCounts;
import io.ratestream.intake.files.TableFile;
import io.ratestream.intake.mapping.ClaimRows;
import io.ratestream.intake.mapping.ExposureRows;
import io.ratestream.intake.mapping.ListedClaims;
import io.ratestream.intake.mapping.PooledLevels;
import io.ratestream.intake.mapping.RowEvents;
import io.ratestream.intake.mapping.Territories;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An exposure file and an optional claims file, read under a plan as a stream of events, exposures first. */
public final class EventFiles implements BookEvents {
    private static final int PROGRESS_STEPS = 1000;

    private final Plan plan;
    private final TableFile exposures;
    private final @Nullable TableFile claims;
    private final Options options;
    private final Feedback feedback;
    private final Territories territories;
    private final PooledLevels pooled = PooledLevels.ofFile();
    private final Netting netting = new Netting();
    private @Nullable ListedClaims listed;

    /**
     * How to read.
     *
     * @param badRows where to set bad rows aside; absent to refuse files that have any
     * @param valuedBy leaves out revisions of claims that were valued later
     * @param kept columns to carry on exposure events besides the plan's factors
     */
    public record Options(@Nullable Path badRows, @Nullable LocalDate valuedBy, List<String> kept) {}

    EventFiles(Plan plan, TableFile exposures, @Nullable TableFile claims, Options options, Feedback feedback) {
        this.plan = plan;
        this.exposures = exposures;
        this.claims = claims;
        this.options = options;
        this.feedback = feedback;
        territories = new Territories(plan);
    }

    /** Finds the tables in the files, without reading their rows yet. */
    public static EventFiles open(
            Plan plan, Path exposureFile, @Nullable Path claimFile, Options options, Feedback feedback) {
        if (claimFile != null
                && !(plan.columns().claims().containsKey(Field.POLICY)
                        && plan.columns().exposures().containsKey(Field.POLICY))) {
            throw new BadInputException(
                    "claims are matched to exposure by policy, so the plan must name that column in both files, as in columns: {exposures: {policy: Policy}, claims: {policy: Policy, amount: Amount}}.");
        }
        List<String> words = new ArrayList<>(Territories.namedIn(plan));
        plan.coverages().forEach(coverage -> words.add(coverage.name()));
        for (Factor factor : plan.factors()) {
            if (factor instanceof Levels levels) {
                words.addAll(levels.values());
            }
        }
        TableFile exposures =
                TableFile.open(exposureFile, plan.files(), ExposureRows.headings(plan, plan.columns()), words);
        TableFile claims = claimFile == null
                ? null
                : TableFile.open(claimFile, plan.files(), ClaimRows.headings(plan.columns()), words);
        return new EventFiles(plan, exposures, claims, options, feedback);
    }

    @Override
    public Plan plan() {
        return plan;
    }

    /**
     * Reads the files to the end, giving their events to a sink that checks them against the plan.
     *
     * @param sinks makes an empty sink; it is called again if the files have to be read a second time
     * @throws BadInputException if there are bad rows and nowhere to set them aside
     */
    @Override
    public Reading check(Supplier<Consumer<Event>> sinks) {
        Reading reading = pass("Reading", sinks.get(), options.badRows(), true);
        boolean respelt = territories.settle();
        respelt |= pooled.settle();
        boolean netted = netting.settle(exposures, this::exposureRows);
        return respelt || netted ? pass("Reading", sinks.get(), options.badRows(), true) : reading;
    }

    /**
     * Hands over the events of the good rows. The files must have been checked.
     *
     * @return how many there were
     */
    @Override
    public long replay(String label, Consumer<Event> sink) {
        Consumer<Event> admission = admission();
        return pass(label, admission.andThen(sink), null, false).events();
    }

    /** A sink that only checks. */
    public Consumer<Event> admission() {
        return new Admission(plan)::check;
    }

    private Reading pass(String label, Consumer<Event> sink, @Nullable Path setAside, boolean refuse) {
        Map<TableFile, RowEvents> readers = new LinkedHashMap<>();
        readers.put(
                exposures,
                plan.columns().exposures().containsKey(Field.POLICY) ? netting.around(exposureRows()) : exposureRows());
        if (claims != null) {
            readers.put(claims, new ClaimRows(plan, plan.columns(), claims, options.valuedBy()));
        }
        List<Reading.OfFile> files = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        long[] events = {0};
        try (BadRows bad = new BadRows(setAside)) {
            for (Map.Entry<TableFile, RowEvents> each : readers.entrySet()) {
                RowEvents reader = each.getValue();
                OddDates dates = new OddDates();
                Reading.OfFile file = read(
                        label,
                        each.getKey(),
                        reader,
                        (event, line) -> {
                            sink.accept(event);
                            events[0]++;
                            dates.add(line, event);
                        },
                        bad);
                files.add(file);
                if (file.rows().read() + file.rows().bad() == 0) {
                    warnings.add(file.name() + " has no rows below its header.");
                }
                warnings.addAll(file.rows().warnings());
                warnings.addAll(reader.warnings());
                warnings.addAll(dates.warnings(file.name()));
            }
            if (refuse) {
                bad.refuseUnlessSetAside();
            }
            warnings.addAll(bad.warnings());
            return new Reading(files, events[0], bad.count(), warnings, true);
        }
    }

    /** A row with its events, or with the reason why it has none. */
    private record Parsed(
            Row row, List<Event> events, @Nullable BadRow fault) {}

    private Reading.OfFile read(
            String label, TableFile table, RowEvents reader, ObjLongConsumer<Event> sink, BadRows bad) {
        FileTotals totals = new FileTotals();
        long badBefore = bad.count();
        Consumer<Parsed> take = parsed -> {
            if (parsed.fault() != null) {
                bad.add(table, parsed.row(), parsed.fault());
            }
            try {
                for (Event event : parsed.events()) {
                    sink.accept(event, parsed.row().line());
                    totals.add(event);
                }
            } catch (InvalidEvent invalid) {
                bad.add(table, parsed.row(), reader.locate(parsed.row(), invalid));
            }
        };
        try (Progress progress = feedback.progress(label + " " + table.shortName(), PROGRESS_STEPS)) {
            RowCounts rows = ReadAhead.run(
                    out -> table.forEach(
                            row -> out.accept(new Parsed(row, events(reader, row), null)),
                            (row, fault) -> out.accept(new Parsed(row, List.of(), fault)),
                            share -> progress.set(Math.round(share * PROGRESS_STEPS))),
                    parsed -> parsed.row().length(),
                    take);
            return new Reading.OfFile(table.shortName(), rows.withBad(bad.count() - badBefore), totals);
        }
    }

    /** A row's events; any fault is a {@link BadRow}. */
    static List<Event> events(RowEvents reader, Row row) {
        try {
            return reader.read(row);
        } catch (InvalidEvent invalid) {
            throw reader.locate(row, invalid);
        }
    }

    private RowEvents exposureRows() {
        return new ExposureRows(plan, plan.columns(), exposures, options.kept(), territories, pooled, listed());
    }

    private ListedClaims listed() {
        if (listed == null) {
            listed = claims == null || plan.columns().summaries().isEmpty()
                    ? ListedClaims.NONE
                    : ListedClaims.read(claims, new ClaimRows(plan, plan.columns(), claims, null));
        }
        return listed;
    }

    @Override
    public boolean hasNoSourceOfClaims() {
        return claims == null && plan.columns().summaries().isEmpty();
    }

    /** What matters only when events are kept, so that a later import meets this one. */
    public List<String> warningsForImport() {
        List<String> warnings = new ArrayList<>();
        if (!plan.columns().exposures().containsKey(Field.POLICY)) {
            warnings.add(withoutIds(exposures, "policy", "exposures"));
        }
        if (claims != null && !plan.columns().claims().containsKey(Field.CLAIM)) {
            warnings.add(withoutIds(claims, "claim", "claims"));
        }
        if (claims == null
                && !plan.columns().summaries().isEmpty()
                && !plan.columns().claims().isEmpty()) {
            warnings.add(
                    "without --claims, every claim that the exposure rows count is published from those rows. Importing the claims file later would count them twice.");
        }
        if (listed().leftSomeUnlisted()) {
            warnings.add(
                    "the claims that only the exposure rows count stay until their row has a higher revision. Raise it when a later claims file lists them, or they will count twice.");
        }
        return warnings;
    }

    private static String withoutIds(TableFile table, String id, String section) {
        return "the plan has no columns." + section + "." + id + ", so each row of " + table.shortName()
                + " is known by the file's digest and its row number. The same file again changes nothing, but a corrected file adds to this one rather than replacing it.";
    }
}
