package io.ratestream.reports.tables;

import static io.ratestream.reports.tables.Figures.FREQUENCY;
import static io.ratestream.reports.tables.Figures.PREMIUM;
import static io.ratestream.reports.tables.Figures.RELATIVITY;
import static io.ratestream.reports.tables.Figures.SEVERITY;

import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Text;
import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.avro.AnnualLoss;
import io.ratestream.avro.Borrowing;
import io.ratestream.avro.Coefficient;
import io.ratestream.avro.Donor;
import io.ratestream.avro.Estimate;
import io.ratestream.avro.LargeLossLoad;
import io.ratestream.avro.OwnExperience;
import io.ratestream.avro.RateModel;
import io.ratestream.avro.RateTable;
import io.ratestream.avro.Rates;
import io.ratestream.avro.Relativity;
import io.ratestream.avro.Release;
import io.ratestream.avro.Term;
import io.ratestream.client.TableKey;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One table in full: its experience, its rates, and each model's relativities beside what was observed. */
final class TableDetail {
    private static final int DONORS_NAMED = 4;
    private static final double LEAST_READABLE = 0.02;

    private final RateTable table;
    private final StringBuilder text = new StringBuilder();

    private TableDetail(RateTable table) {
        this.table = table;
    }

    static String of(RateTable table) {
        TableDetail detail = new TableDetail(table);
        detail.heading();
        detail.rates();
        detail.nextYear();
        AdequacyText.of(table).forEach(detail::line);
        detail.model("Frequency", table.getFrequency(), FREQUENCY);
        if (table.getSeverity() != null) {
            detail.model("Severity", table.getSeverity(), SEVERITY);
        }
        detail.notes();
        return detail.text.toString();
    }

    private void heading() {
        line(table.getPlan() + " " + TableKey.of(table) + ": " + Figures.stage(table.getStage()) + ", version "
                + table.getVersion() + ", as of " + table.getAsOf() + ", in " + table.getCurrency());
        OwnExperience own = table.getExperience();
        String unknown = own.getUnknownAmountShare() > 0
                ? " (" + Numbers.percent(own.getUnknownAmountShare(), 1) + " of unknown amount)"
                : "";
        line("Own experience: " + Numbers.fixed(own.getExposure(), 1) + " years, "
                + Numbers.count(own.getClaims(), "claim") + unknown + ", losses of "
                + Numbers.fixed(own.getLosses(), 0));
        BookBalance.of(List.of(table)).forEach(balance -> line(balance.book().sentence()));
        Release release = table.getRelease();
        if (release != null) {
            line("Release " + release.getNumber() + ", in force from "
                    + release.getEffectiveFrom().truncatedTo(ChronoUnit.SECONDS)
                    + (release.getBy() == null ? "" : ", by " + release.getBy()) + ": " + release.getReason());
        }
    }

    private void rates() {
        TextTable rows = new TextTable().left("").right("Overall", "95% interval", "Base risk", "95% interval");
        rate(rows, "Frequency", Rates::getFrequency, FREQUENCY);
        if (table.getSeverity() != null) {
            rate(rows, "Severity", Rates::getSeverity, SEVERITY);
            rate(rows, "Pure premium", Rates::getPurePremium, PREMIUM);
        }
        text.append('\n').append(rows);
        if (!table.getBaseRisk().isEmpty()) {
            line(IntStream.range(0, table.getBaseRisk().size())
                    .mapToObj(i -> table.getFactors().get(i).getName() + " "
                            + table.getBaseRisk().get(i))
                    .collect(Collectors.joining(", ", "The base risk has ", ".")));
        }
        LargeLossLoad load = table.getLargeLosses();
        if (load != null && table.getSeverity() != null) {
            line("Severity and pure premium include a load of " + RELATIVITY.apply(load.getFactor())
                    + " for amounts above " + Numbers.fixed(load.getCap(), 0) + ".");
        }
    }

    private void nextYear() {
        AnnualLoss loss = table.getAnnualLoss();
        if (loss != null) {
            line("Next year on the business in force: " + Numbers.significant(loss.getClaims(), 3) + " claims, "
                    + (loss.getMean() == null ? "" : "mean cost " + Numbers.fixed(loss.getMean(), 0) + ", ")
                    + "median " + Numbers.fixed(loss.getP50(), 0) + ", one year in 200 "
                    + Numbers.fixed(loss.getP995(), 0) + ".");
        }
    }

    private void rate(
            TextTable rows, String name, Function<Rates, @Nullable Estimate> part, DoubleFunction<String> style) {
        Estimate overall = part.apply(table.getOverall());
        Estimate base = part.apply(table.getBase());
        rows.row(
                name,
                Figures.mean(overall, style),
                Figures.interval(overall, style),
                Figures.mean(base, style),
                Figures.interval(base, style));
    }

    private void model(String name, RateModel model, DoubleFunction<String> observed) {
        text.append('\n');
        line(name + ": " + model.getFamily() + ", " + borrowing(model.getBorrowing()));
        if (Overview.conflicts(model)) {
            line("! Its own experience conflicts with its donors': actual over expected is "
                    + Numbers.fixed(model.getBorrowing().getConflict().getActualOverExpected(), 2) + ".");
        }
        relativities(model.getRelativities(), observed);
        Set<String> inRelativities = model.getTerms().stream()
                .filter(term -> !term.getZero())
                .map(Term::getName)
                .collect(Collectors.toSet());
        TextTable others = new TextTable().indent(2).left("Parameter").right("Mean", "95% interval");
        for (Coefficient c : model.getCoefficients()) {
            if (!inRelativities.contains(c.getName())) {
                others.row(
                        c.getName(),
                        Numbers.significant(c.getMean(), 3),
                        Numbers.significant(c.getLower(), 3) + " to " + Numbers.significant(c.getUpper(), 3));
            }
        }
        if (!others.isEmpty()) {
            text.append('\n').append(others);
        }
    }

    private void relativities(List<Relativity> relativities, DoubleFunction<String> observed) {
        TextTable rows = new TextTable()
                .indent(2)
                .left("Factor", "Level")
                .right("Relativity", "95% interval", "Exposure", "Claims", "Observed")
                .left("");
        String factor = "";
        for (Relativity row : relativities) {
            double units = row.getLevel() == null ? readableUnits(row.getRelativity()) : 1;
            Estimate estimate = units == 1 ? row.getRelativity() : raised(row.getRelativity(), units);
            boolean base = estimate.getLower() == 1 && estimate.getUpper() == 1;
            rows.row(
                    row.getFactor().equals(factor) ? "" : row.getFactor(),
                    Objects.requireNonNullElseGet(row.getLevel(), () -> slopeUnit(row.getFactor(), units)),
                    Figures.mean(estimate, RELATIVITY),
                    base ? "base" : Figures.interval(estimate, RELATIVITY),
                    Numbers.fixed(row.getExposure(), 1),
                    Numbers.fixed(row.getClaims(), 0),
                    row.getObserved() == null ? "-" : observed.apply(row.getObserved()),
                    row.getPriorDriven() ? "from the prior" : "");
            factor = row.getFactor();
        }
        if (!rows.isEmpty()) {
            text.append('\n').append(rows);
        }
    }

    /** The least power of ten over which a slope's interval shows at three decimals. */
    private static double readableUnits(Estimate slope) {
        double reach = Math.max(Math.abs(Math.log(slope.getLower())), Math.abs(Math.log(slope.getUpper())));
        return reach > 0 && reach < LEAST_READABLE ? Math.pow(10, Math.ceil(Math.log10(LEAST_READABLE / reach))) : 1;
    }

    /** So slight a slope has practically the same mean and median, so its mean is simply raised too. */
    private static Estimate raised(Estimate slope, double units) {
        return new Estimate(
                Math.pow(slope.getMean(), units), Math.pow(slope.getLower(), units), Math.pow(slope.getUpper(), units));
    }

    private String slopeUnit(String factor, double units) {
        boolean log = table.getFactors().stream().anyMatch(f -> f.getName().equals(factor) && f.getLog());
        return (units == 1 ? "per unit" : "per " + Numbers.fixed(units, 0) + " units") + (log ? " of log" : "");
    }

    private static String borrowing(Borrowing borrowing) {
        String credibility =
                "; Z is " + Numbers.percent(borrowing.getLevel().getCredibility(), 0) + " for the level and "
                        + Numbers.percent(borrowing.getRelativities().getCredibility(), 0) + " for the relativities";
        if (borrowing.getMethod().equals("map")) {
            return "from the map" + credibility;
        } else if (borrowing.getDonorCount() == 0) {
            return "on its own experience alone";
        }
        String donors = borrowing.getDonorCount() > DONORS_NAMED
                ? borrowing.getDonorCount() + " donors"
                : borrowing.getDonors().stream().map(Donor::getTerritory).collect(Collectors.joining(", "));
        return "borrowing from " + donors + " at " + borrowing.getMethod() + " powers" + credibility;
    }

    private void notes() {
        if (!table.getNotes().isEmpty()) {
            text.append("\nNotes\n");
            table.getNotes().forEach(note -> line("  " + note));
        }
    }

    private void line(String line) {
        text.append(Text.safe(line)).append('\n');
    }
}
