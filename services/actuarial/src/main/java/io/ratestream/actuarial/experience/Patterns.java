package io.ratestream.actuarial.experience;

import io.ratestream.actuarial.maturity.DevelopmentPattern;
import io.ratestream.actuarial.maturity.OpenAmounts;
import io.ratestream.actuarial.maturity.ReportingPattern;
import io.ratestream.actuarial.maturity.Reports;
import io.ratestream.actuarial.plan.ExperienceSpec;
import io.ratestream.actuarial.plan.PatternChoice;
import io.ratestream.actuarial.plan.Schedule;
import java.util.Collection;
import java.util.List;

/**
 * A coverage's reporting and development patterns, as the plan states them or as the whole book shows them.
 *
 * @param bookErrors what their errors do to the rates of the book as a whole, and so to those that it lends
 * @param datedClaims how many of the book's claims have both a loss and a report date
 */
public record Patterns(
        ReportingPattern reporting, DevelopmentPattern development, PatternErrors bookErrors, long datedClaims) {

    /** The territories' evidence must come in a fixed order. */
    static Patterns of(ExperienceSpec spec, Collection<Evidence> book, int day) {
        List<Reports> reports = book.stream().map(evidence -> evidence.reports).toList();
        ReportingPattern reporting = reporting(spec.lateReports(), reports, day);
        DevelopmentPattern development = development(spec.development(), book);
        OpenAmounts open = new OpenAmounts();
        double amounts = 0;
        for (Evidence evidence : book) {
            open.addAll(evidence.open);
            amounts += evidence.amounts();
        }
        PatternErrors errors = new PatternErrors(
                reporting.logSdOfBook(reports, day), amounts > 0 ? development.standardError(open) / amounts : 0);
        return new Patterns(
                reporting,
                development,
                errors,
                reports.stream().mapToLong(Reports::claims).sum());
    }

    private static ReportingPattern reporting(PatternChoice choice, List<Reports> reports, int day) {
        if (choice instanceof PatternChoice.Stated stated) {
            return ReportingPattern.stated(stated.byAge()::at);
        }
        if (choice instanceof PatternChoice.MeanDelay mean) {
            double waits = mean.days() / (mean.days() + 1);
            return ReportingPattern.stated(days -> 1 - Math.pow(waits, days + 1));
        }
        return choice instanceof PatternChoice.Learned
                ? ReportingPattern.learn(reports, day)
                : ReportingPattern.IMMEDIATE;
    }

    private static DevelopmentPattern development(PatternChoice choice, Collection<Evidence> book) {
        if (choice instanceof PatternChoice.Stated stated) {
            Schedule factors = stated.byAge();
            return DevelopmentPattern.stated(factors::at, (int) Math.ceil(factors.lastDay()));
        }
        return choice instanceof PatternChoice.Learned
                ? DevelopmentPattern.learn(
                        book.stream().map(evidence -> evidence.movements).toList())
                : DevelopmentPattern.NONE;
    }
}
