package io.ratestream.actuarial.experience;

import io.ratestream.actuarial.event.Period;
import io.ratestream.actuarial.maturity.ReportingPattern;
import io.ratestream.actuarial.statistics.Cell;
import io.ratestream.actuarial.statistics.Days;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A territory's exposure and claims day by day, as far back as claims may still be reported. */
final class RecentDays implements Scan.Sink {
    private static final int QUARTERS = 8;
    private static final int QUARTER_MONTHS = 3;

    /** Less exposure than this is the rounding left by adding and taking away a period's daily rate. */
    private static final double NOTHING = 1e-9;

    private final Calendar calendar;
    private final ReportingPattern reporting;
    private final int day;
    private final Period firstQuarter;
    private final int firstDay;
    private final CellSums unreported = new CellSums();

    // By day from the first: the change in years earned a day, and the claims with that date of loss.
    private final double[] changes;
    private final double[] claims;
    private final double[] unknown;
    private final double[] losses;
    private final double[] developed;

    RecentDays(Calendar calendar, ReportingPattern reporting, int day) {
        this.calendar = calendar;
        this.reporting = reporting;
        this.day = day;
        LocalDate back = LocalDate.ofEpochDay(day).minusMonths((QUARTERS - 1L) * QUARTER_MONTHS);
        firstQuarter = Period.holding(back, QUARTER_MONTHS);
        firstDay = Math.min(Days.of(firstQuarter.start()), day - calendar.immatureDays);
        int length = day + 1 - firstDay;
        changes = new double[length + 1];
        claims = new double[length];
        unknown = new double[length];
        losses = new double[length];
        developed = new double[length];
    }

    @Override
    public void exposure(Cell cell, Span span, double years) {
        if (!span.isUndated() && span.until() > firstDay) {
            unreported.add(cell, years * calendar.unreported.mean(span), 0);
            changes[Math.max(0, span.from() - firstDay)] += years / span.days();
            changes[span.until() - firstDay] -= years / span.days();
        }
    }

    @Override
    public void claims(ValuedClaims valued) {
        Span span = valued.span();
        if (span.isUndated()) {
            return;
        }
        double share = valued.kept() / span.days();
        double amount = valued.hasAmount() ? share * (double) valued.events() * valued.amount() : 0;
        for (int at = Math.max(0, span.from() - firstDay); at < span.until() - firstDay; at++) {
            claims[at] += share * valued.count();
            unknown[at] += valued.hasAmount() ? 0 : share * valued.count();
            losses[at] += amount;
            developed[at] += amount * valued.development();
        }
    }

    /** The standard error that the reporting pattern gives to the logarithm of the territory's frequency. */
    double frequencyLogSd(double fittedYears) {
        return reporting.logSdOfSum(byLag(earned(), calendar.fitted), fittedYears);
    }

    Outstanding outstanding() {
        double[] earned = earned();
        double years = 0;
        double atOwnPrices = 0;
        for (int at = 0; at < earned.length; at++) {
            double pending = earned[at] * on(calendar.unreported, at);
            years += pending;
            atOwnPrices += pending / on(calendar.prices, at);
        }
        if (years < NOTHING) {
            return Outstanding.NONE;
        }
        // What is unreported is what is earned less what is reported, so the two have the same error.
        double logSd = reporting.logSdOfSum(byLag(earned, calendar.trended), years);
        return new Outstanding(unreported.exposed(), logSd, years / atOwnPrices, quarters(earned));
    }

    private double[] earned() {
        double[] earned = new double[claims.length];
        double rate = 0;
        for (int at = 0; at < earned.length; at++) {
            rate += changes[at];
            earned[at] = rate < NOTHING ? 0 : rate;
        }
        return earned;
    }

    private double[] byLag(double[] earned, DayCurve weight) {
        double[] byLag = new double[reporting.completeAt()];
        for (int at = 0; at < earned.length; at++) {
            int lag = earned[at] > 0 ? reporting.grain().lag(firstDay + at, day) : byLag.length;
            if (lag < byLag.length) {
                byLag[lag] += earned[at] * on(weight, at);
            }
        }
        return byLag;
    }

    private List<Outstanding.Quarter> quarters(double[] earned) {
        List<Outstanding.Quarter> quarters = new ArrayList<>();
        for (int index = 0; index < QUARTERS; index++) {
            Period period = new Period(firstQuarter.start().plusMonths((long) index * QUARTER_MONTHS), QUARTER_MONTHS);
            Span span = Span.through(day, Days.of(period.start()), Days.of(period.end()));
            double exposure = sum(span, earned, calendar.kept);
            if (exposure > 0) {
                quarters.add(new Outstanding.Quarter(
                        period,
                        exposure,
                        sum(span, earned, calendar.reported) / exposure,
                        sum(span, earned, calendar.unreported),
                        calendar.prices.mean(span),
                        sum(span, claims),
                        sum(span, unknown),
                        sum(span, losses),
                        sum(span, developed)));
            }
        }
        return quarters;
    }

    private double sum(Span span, double[] byDay, DayCurve weight) {
        double sum = 0;
        for (int at = span.from() - firstDay; at < span.until() - firstDay; at++) {
            sum += byDay[at] * on(weight, at);
        }
        return sum;
    }

    private double sum(Span span, double[] byDay) {
        return Arrays.stream(byDay, span.from() - firstDay, span.until() - firstDay)
                .sum();
    }

    private double on(DayCurve curve, int at) {
        return curve.mean(new Span(firstDay + at, firstDay + at + 1));
    }
}
