package io.ratestream.reports.explain;

import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.avro.Borrowing;
import io.ratestream.avro.Candidate;
import io.ratestream.avro.Conflict;
import io.ratestream.avro.Donor;
import io.ratestream.avro.Estimate;
import io.ratestream.avro.Judgement;
import io.ratestream.avro.LargeLossLoad;
import io.ratestream.avro.Loan;
import io.ratestream.avro.PowerRate;
import io.ratestream.avro.RateTable;
import io.ratestream.reports.page.Page;
import java.util.List;

/** Who lent what to one regression, whether its own experience agrees, and what other choices would have given. */
final class BorrowingSection {
    private static final int DONORS_SHOWN = 20;

    private final Page page;
    private final String part;
    private final Borrowing borrowing;
    private final boolean learned;

    private BorrowingSection(Page page, String part, Borrowing borrowing) {
        this.page = page;
        this.part = part;
        this.borrowing = borrowing;
        this.learned = borrowing.getMethod().equals("learned");
    }

    static void write(RateTable table, Page page) {
        new BorrowingSection(page, "Frequency", table.getFrequency().getBorrowing())
                .write("Claims per year", table.getOverall().getFrequency().getMean());
        Estimate severity = table.getOverall().getSeverity();
        if (table.getSeverity() != null) {
            LargeLossLoad load = table.getLargeLosses();
            double capped = severity == null ? Double.NaN : severity.getMean() / (load == null ? 1 : load.getFactor());
            new BorrowingSection(page, "Severity", table.getSeverity().getBorrowing())
                    .write(load == null ? "Cost per claim" : "Capped cost per claim", capped);
        }
    }

    private void write(String unit, double rate) {
        if (borrowing.getMethod().equals("map")) {
            return;
        }
        page.subsection(part + ": what was borrowed");
        Judgement outside = borrowing.getJudgement();
        if (outside != null) {
            judgement(outside);
        }
        if (borrowing.getDonorCount() == 0) {
            page.paragraph(
                    outside != null && outside.getWeight() > 0
                            ? "It has no donor."
                            : "Nothing. It has no donor, so its own experience has full credibility.");
        } else {
            loans();
            donors();
            conflict();
            sensitivity(unit, rate);
        }
        candidates();
    }

    private void judgement(Judgement outside) {
        String figure = outside.getKind().equals("judgement")
                ? "judges its level to be " + Numbers.significant(outside.getValue(), 3) + " times its donors'"
                : "gives its average risk a benchmark of " + RateSection.figure(outside.getValue())
                        + (part.equals("Frequency") ? " claims a year" : " a claim");
        page.paragraph("The plan " + figure + ", worth " + Numbers.count(Math.round(outside.getWorthClaims()), "claim")
                + ". That now has " + Numbers.percent(outside.getWeight(), 0) + " of the weight in the level, and own"
                + " experience has the rest. The reason given: " + outside.getReason());
    }

    private void loans() {
        Loan level = borrowing.getLevel();
        Loan relativities = borrowing.getRelativities();
        String lent = "It borrows from " + Numbers.count(borrowing.getDonorCount(), "donor");
        if (borrowing.getJudgement() != null) {
            page.paragraph(lent + ", at a power learned from the data. For the relativities they are worth "
                    + worth(relativities) + ", which leaves its own experience a credibility of "
                    + credibility(relativities) + ".");
        } else if (learned) {
            page.paragraph(lent + ", at powers learned from the data. For the overall level they are worth "
                    + worth(level) + ", which leaves its own experience a credibility of " + credibility(level)
                    + ". For the relativities they are worth " + worth(relativities) + ", which leaves it "
                    + credibility(relativities) + ".");
        } else {
            page.paragraph(lent + ", at powers that the plan fixes. That is worth " + worth(level)
                    + ", for the level and the relativities alike, and leaves its own experience a credibility of "
                    + credibility(level) + ".");
        }
    }

    private void donors() {
        TextTable table = new TextTable().left("Donor").right("Claims", "Years");
        if (learned) {
            table.right("Power, level", "Claims lent", "Power, relativities", "Claims lent");
        } else {
            table.right("Power", "Claims lent");
        }
        List<Donor> shown = borrowing.getDonors().stream().limit(DONORS_SHOWN).toList();
        for (Donor donor : shown) {
            List<String> cells = List.of(
                    donor.getTerritory(),
                    Numbers.fixed(donor.getClaims(), 0),
                    Numbers.fixed(donor.getExposure(), 0),
                    Numbers.significant(donor.getPower(), 2),
                    Numbers.fixed(donor.getPower() * donor.getClaims(), 1),
                    Numbers.significant(donor.getRelativityPower(), 2),
                    Numbers.fixed(donor.getRelativityPower() * donor.getClaims(), 1));
            table.row(learned ? cells : cells.subList(0, 5));
        }
        if (borrowing.getDonorCount() > shown.size()) {
            table.row("and " + Numbers.count(borrowing.getDonorCount() - shown.size()) + " smaller");
        }
        page.table(table);
    }

    private void conflict() {
        Conflict conflict = borrowing.getConflict();
        if (conflict == null) {
            return;
        }
        String evidence = "Its own experience is " + Numbers.percent(conflict.getActualOverExpected(), 0)
                + " of what the donors' rates"
                + (borrowing.getJudgement() == null
                        ? ""
                        : ", at the " + borrowing.getJudgement().getKind() + "'s level,")
                + " would lead one to expect. For a territory like them, the chance of a"
                + " level that far off is " + chance(conflict.getLevelProbability())
                + ", and of relativities as different as its own " + chance(conflict.getRelativityProbability()) + ".";
        if (!conflict.getFlagged()) {
            page.paragraph("There is no conflict. " + evidence);
        } else {
            page.paragraph("Own experience and the donors CONFLICT. " + evidence
                    + (learned
                            ? " Learned powers let it move away from them, but check the data and the choice of donors."
                            : " A fixed power holds it to them regardless: consider power: learned."));
        }
    }

    private void sensitivity(String unit, double rate) {
        if (borrowing.getSensitivity().isEmpty()) {
            return;
        }
        TextTable table = new TextTable().left("Were the power").right(unit, "Against this table");
        for (PowerRate at : borrowing.getSensitivity()) {
            String meaning = at.getPower() == 0 ? " (own data alone)" : at.getPower() == 1 ? " (pooled)" : "";
            table.row(
                    Numbers.fixed(at.getPower(), 2) + meaning,
                    RateSection.figure(at.getRate()),
                    Numbers.change(at.getRate() / rate - 1, 1));
        }
        page.table(table.row(learned ? "learned (this table)" : "as planned (this table)", RateSection.figure(rate)));
        Judgement outside = borrowing.getJudgement();
        if (outside != null) {
            page.note(
                    "The rows at fixed powers leave out the " + outside.getKind() + ". Only this table's row has it.");
        }
    }

    private void candidates() {
        if (borrowing.getCandidates().isEmpty()) {
            return;
        }
        page.paragraph("Possible donors, the most similar first. Distance is how far their rates lie from this"
                + " table's for a typical risk here, and level how they compare on average.");
        TextTable table = new TextTable().left("Territory").right("Claims", "Distance", "Level");
        for (Candidate candidate : borrowing.getCandidates()) {
            table.row(
                    candidate.getTerritory(),
                    Numbers.fixed(candidate.getClaims(), 0),
                    Numbers.percent(candidate.getDistance(), 0),
                    Numbers.change(candidate.getLevelRatio() - 1, 0));
        }
        page.table(table);
    }

    private static String worth(Loan loan) {
        return Numbers.count(Math.round(loan.getWorthClaims()), "claim") + ", or "
                + Numbers.count(Math.round(loan.getWorthYears()), "exposure year");
    }

    private static String credibility(Loan loan) {
        return Numbers.percent(loan.getCredibility(), 0);
    }

    private static String chance(double probability) {
        return probability < 0.001 ? "under 0.1%" : Numbers.percent(probability, probability < 0.1 ? 1 : 0);
    }
}
