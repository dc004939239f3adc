package io.ratestream.intake.book;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.ledger.Conflict;
import io.ratestream.actuarial.ledger.HeldClaim;
import io.ratestream.actuarial.ledger.Tally;
import io.ratestream.actuarial.messages.Feedback;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.actuarial.plan.Columns;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.intake.files.RowCounts;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The closing lines of a run: from the rows of each file, through the ledger, to the experience in the tables. */
public final class Reconciliation {
    private static final int EXAMPLES = 3;

    private final Plan plan;
    private final Reading reading;
    private final @Nullable Settlement settlement;

    Reconciliation(Plan plan, Reading reading, @Nullable Settlement settlement) {
        this.plan = plan;
        this.reading = reading;
        this.settlement = settlement;
    }

    public void warn(Feedback feedback) {
        reading.warnings().forEach(feedback::warn);
        if (settlement == null) {
            return;
        }
        List<Conflict> conflicts = settlement.conflicts();
        if (!conflicts.isEmpty()) {
            feedback.warn(
                    Numbers.count(conflicts.size(), "conflict")
                            + ", where rows share an id and revision but differ, and only one of them counts: "
                            + examples(
                                    conflicts.stream().map(Conflict::describe).toList(), "; ")
                            + ". If they are different things, add a column to the id; if they are versions, name the revision column; if they are payments on a claim, name columns.claims.transaction.");
        }
        boolean revised = plan.columns().exposures().containsKey(Columns.Field.REVISION)
                || plan.columns().claims().containsKey(Columns.Field.REVISION)
                || (plan.columns().claims().containsKey(Columns.Field.VALUED_AT)
                        && !plan.columns().claims().containsKey(Columns.Field.TRANSACTION));
        if (reading.ofColumns() && !revised && settlement.tally().superseded() > 0) {
            feedback.warn(
                    Numbers.count(settlement.tally().superseded(), "event")
                            + " had the id of another, and each id counts once. If the rows are not repeats, add a column to the id.");
        }
        settlement.held().stream()
                .collect(Collectors.groupingBy(HeldClaim::reason, TreeMap::new, Collectors.toList()))
                .forEach((reason, held) -> feedback.warn(Numbers.count(claims(held), "claim") + " of "
                        + money(amount(held)) + " held (" + reason.explanation() + "), on policy "
                        + examples(
                                held.stream()
                                        .map(claim -> Spelling.quote(claim.policy()))
                                        .distinct()
                                        .toList(),
                                ", ") + "."));
        if (!settlement.lookalikes().isEmpty()) {
            feedback.warn("held claims would match but for leading zeros: "
                    + examples(
                            settlement.lookalikes().entrySet().stream()
                                    .map(pair -> Spelling.quote(pair.getKey()) + " beside the policy "
                                            + Spelling.quote(pair.getValue()))
                                    .toList(),
                            ", ")
                    + ". Export both id columns as text.");
        }
        List<String> overlapping = settlement.overlapping();
        if (!overlapping.isEmpty() && plan.feeds().overlaps() == null) {
            feedback.warn(
                    "rows overlap in time on " + Numbers.count(overlapping.size())
                            + (overlapping.size() == 1 ? " policy (" : " policies (")
                            + examples(overlapping.stream().map(Spelling::quote).toList(), ", ")
                            + "), and all of them earn exposure. If a later row replaces an earlier one, as an endorsement does, add 'overlaps: replace' to the plan; if they are separate risks, as in a fleet, 'overlaps: add'.");
        }
    }

    /** Names the claims that lie beyond the latest date that could be believed. */
    void warnOfLater(Feedback feedback, Map<String, LocalDate> claims) {
        if (!claims.isEmpty()) {
            List<String> named = claims.entrySet().stream()
                    .map(claim -> Spelling.quote(claim.getKey()) + " (" + claim.getValue() + ")")
                    .toList();
            feedback.warn("check the date of the claim " + examples(named, ", ") + ".");
        }
    }

    public void printFiles(Feedback feedback) {
        for (Reading.OfFile file : reading.files()) {
            RowCounts rows = file.rows();
            StringBuilder text = new StringBuilder(file.name() + ": " + Numbers.count(rows.read() + rows.bad(), "row"));
            if (rows.bad() > 0) {
                text.append(" = " + Numbers.count(rows.read()) + " read + " + Numbers.count(rows.bad()) + " set aside");
            }
            FileTotals totals = file.totals();
            if (totals.years() > 0) {
                text.append(", ").append(years(totals.years()));
            }
            if (totals.premium() != 0) {
                text.append(", ")
                        .append(money(totals.premium() / plan.minorUnits()))
                        .append(" of premium");
            }
            if (totals.claims() > 0) {
                text.append(", ").append(Numbers.count(totals.claims(), "claim"));
            }
            if (totals.minorUnits() != 0) {
                text.append(", ").append(money(totals.minorUnits() / plan.minorUnits()));
            }
            StringJoiner skipped = new StringJoiner(", ", " (skipped ", ")").setEmptyValue("");
            rows.skipped().forEach((kind, count) -> skipped.add(Numbers.count(count, kind + " row")));
            feedback.note(text.toString() + skipped);
        }
    }

    /** A row that was set aside counts as one rejected event. */
    public void printEvents(Feedback feedback) {
        if (settlement != null) {
            Tally tally = settlement.tally();
            feedback.note("Events: " + Numbers.count(reading.events() + reading.badRows()) + " = "
                    + Numbers.count(tally.applied()) + " applied + " + Numbers.count(tally.superseded())
                    + " superseded + " + Numbers.count(tally.held()) + " held + " + Numbers.count(reading.badRows())
                    + " rejected");
        }
    }

    /** {@code byCoverage} holds the totals of each of the plan's coverages, in order. */
    void printValued(Feedback feedback, LocalDate asOf, List<Experience.Totals> byCoverage) {
        List<HeldClaim> held = settlement == null ? List.of() : settlement.held();
        TextTable table = new TextTable()
                .left("As of " + asOf)
                .right("Years", "Claims", plan.currency().getCurrencyCode());
        for (Coverage coverage : plan.coverages()) {
            Experience.Totals own = byCoverage.get(coverage.index());
            table.row(
                    byCoverage.size() == 1 ? "Counted" : "Counted: " + coverage.name(),
                    Numbers.fixed(own.exposure(), 2),
                    Numbers.count(own.claims()),
                    amount(own.losses()));
        }
        ToLongFunction<ToLongFunction<Experience.Totals>> all =
                part -> byCoverage.stream().mapToLong(part).sum();
        row(table, "  of which without an amount", all.applyAsLong(Experience.Totals::unknownAmounts), 0);
        row(table, "Held", claims(held), amount(held));
        long nil = all.applyAsLong(Experience.Totals::nilClaims);
        long future = all.applyAsLong(Experience.Totals::futureClaims);
        row(table, "Nil or negative", nil, 0);
        row(table, "Not yet reported", future, 0);
        row(table, "Void", all.applyAsLong(Experience.Totals::voidClaims), 0);
        long listed = reading.files().stream()
                .mapToLong(file -> file.totals().claims())
                .sum();
        long placed = all.applyAsLong(Experience.Totals::claims) + claims(held) + nil + future;
        row(table, "Superseded, or nil on no segment", listed - placed, 0);
        double losses =
                byCoverage.stream().mapToDouble(Experience.Totals::losses).sum();
        double stated = reading.files().stream()
                        .mapToDouble(file -> file.totals().minorUnits())
                        .sum()
                / plan.minorUnits();
        double rest = stated - losses - amount(held);
        feedback.note(table.toString());
        if (Math.abs(rest) * plan.minorUnits() >= 0.5) {
            feedback.note("The other " + money(rest)
                    + " in the files is on superseded rows, or on claims that do not count.");
        }
    }

    /** Nothing is printed for files without premium. {@code earned} is counted only otherwise. */
    void printPremium(Feedback feedback, DoubleSupplier earned) {
        double stated = reading.files().stream()
                        .mapToDouble(file -> file.totals().premium())
                        .sum()
                / plan.minorUnits();
        if (stated != 0) {
            double counted = earned.getAsDouble();
            feedback.note("Premium: " + money(stated) + " = " + amount(counted) + " earned + "
                    + amount(stated - counted) + " unearned, superseded or under no coverage");
        }
    }

    private void row(TextTable table, String label, long claims, double amount) {
        if (claims > 0) {
            table.row(label, "", Numbers.count(claims), amount == 0 ? "" : amount(amount));
        }
    }

    private static long claims(List<HeldClaim> held) {
        return held.stream().mapToLong(HeldClaim::count).sum();
    }

    private double amount(List<HeldClaim> held) {
        return held.stream()
                        .mapToDouble(claim -> (double) Objects.requireNonNullElse(claim.amount(), 0L))
                        .sum()
                / plan.minorUnits();
    }

    private String amount(double units) {
        return Numbers.fixed(units, plan.currency().getDefaultFractionDigits());
    }

    private String money(double units) {
        return amount(units) + " " + plan.currency();
    }

    private static String years(double years) {
        return Numbers.fixed(years, 2) + " years";
    }

    private static String examples(List<String> all, String separator) {
        return String.join(separator, all.subList(0, Math.min(EXAMPLES, all.size())))
                + (all.size() > EXAMPLES ? " and " + Numbers.count(all.size() - EXAMPLES) + " more" : "");
    }

    /** The events that the files gave. */
    public long events() {
        return reading.events();
    }
}
