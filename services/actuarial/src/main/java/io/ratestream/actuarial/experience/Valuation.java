package io.ratestream.actuarial.experience;

import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.ExperienceSpec;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.statistics.Cell;
import io.ratestream.actuarial.statistics.Days;
import io.ratestream.actuarial.statistics.Statistics;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Values the territories of one coverage at one date. Immutable.
 *
 * <p>Reporting and development are learned once from the whole book, since a young territory cannot show them itself.
 * {@link Calendar} turns them, with trend, forgetting and exclusions, into weights by day, after which valuing a
 * territory is a single pass over its statistics.
 */
public final class Valuation {
    private final Coverage coverage;
    private final SortedMap<String, Evidence> evidence;
    private final Patterns patterns;
    private final LocalDate ratingDate;
    private final Adjuster adjuster;
    private final boolean packs;

    private Valuation(
            Plan plan, Coverage coverage, SortedMap<String, Evidence> evidence, LocalDate asOf, boolean packs) {
        this.packs = packs;
        ExperienceSpec spec = coverage.experience();
        int day = Days.of(asOf);
        this.coverage = coverage;
        this.evidence = evidence;
        patterns = Patterns.of(spec, evidence.values(), day);
        ratingDate = spec.trend().ratingDate(asOf);
        Calendar calendar = new Calendar(spec, patterns.reporting(), day, Days.of(ratingDate));
        adjuster = new Adjuster(day, (double) plan.minorUnits(), calendar, patterns.development(), spec.exclusions());
    }

    /**
     * Prepares a valuation.
     *
     * @param book every territory's statistics under the coverage
     * @param asOf exposure is earned through the end of this date
     */
    public static Valuation of(Plan plan, Coverage coverage, Map<String, Statistics> book, LocalDate asOf) {
        return of(plan, coverage, book, asOf, null);
    }

    /** The same, but reads again only the territories that have changed since {@code previous}. */
    public static Valuation of(
            Plan plan, Coverage coverage, Map<String, Statistics> book, LocalDate asOf, @Nullable Valuation previous) {
        int day = Days.of(asOf);
        var exclusions = coverage.experience().exclusions();
        SortedMap<String, Evidence> evidence = new TreeMap<>();
        book.forEach((territory, statistics) -> {
            Evidence known = previous == null ? null : previous.evidence.get(territory);
            evidence.put(
                    territory,
                    known != null && known.stillHolds(statistics, day, exclusions)
                            ? known
                            : new Evidence(statistics, day, exclusions));
        });
        return new Valuation(plan, coverage, evidence, asOf, PackedCells.suit(book.values()));
    }

    /** Whether the two value any statistics alike, so that work done under one holds under the other. */
    public boolean agreesWith(Valuation other) {
        return adjuster.day() == other.adjuster.day()
                && adjuster.minorUnits() == other.adjuster.minorUnits()
                && coverage.experience().equals(other.coverage.experience())
                && patterns.reporting().agreesWith(other.patterns.reporting())
                && patterns.development().agreesWith(other.patterns.development());
    }

    public Patterns patterns() {
        return patterns;
    }

    /** The date to which frequencies and amounts are trended. */
    public LocalDate ratingDate() {
        return ratingDate;
    }

    public Experience value(Statistics statistics) {
        SliceBuilder slice = new SliceBuilder(adjuster.calendar());
        return experience(Scan.run(statistics, adjuster, slice), slice.build());
    }

    /** The totals of {@link #value} alone. */
    public Experience.Totals totals(Statistics statistics) {
        Scan.Sink nowhere = new Scan.Sink() {
            @Override
            public void exposure(Cell cell, Span span, double years) {}

            @Override
            public void claims(ValuedClaims claims) {}
        };
        return Scan.run(statistics, adjuster, nowhere).reported().totals();
    }

    /** The experience of {@link #value}, with what its adjustments did. */
    public Appraisal appraise(Statistics statistics) {
        Calendar calendar = adjuster.calendar();
        SliceBuilder slice = new SliceBuilder(calendar);
        Walk walk = new Walk(coverage, calendar);
        RecentDays recent =
                calendar.immatureDays == 0 ? null : new RecentDays(calendar, patterns.reporting(), adjuster.day());
        Scan scan = Scan.run(
                statistics,
                adjuster,
                recent == null ? slice.and(walk) : slice.and(walk).and(recent));
        Experience experience = experience(scan, slice.build());
        Outstanding outstanding = recent == null ? Outstanding.NONE : recent.outstanding();
        return new Appraisal(
                packs ? PackedCells.pack(experience) : experience,
                walk.steps(),
                packs ? PackedCells.pack(outstanding) : outstanding,
                new PatternErrors(
                        recent == null ? 0 : recent.frequencyLogSd(walk.fittedYears()),
                        walk.severityLogSd(patterns.development())),
                walk.excludedClaims(),
                walk.excludedLosses(),
                walk.undatedYears(),
                scan.reported().unfinishedYears(),
                walk.stillToDevelop(),
                premiums(scan.sawPremium() ? statistics : Statistics.EMPTY),
                walk.recourse());
    }

    /** Exposure that a {@link Timeline} gets wrongly or not at all, as in {@link Appraisal}. */
    public record Unplaced(double undatedYears, double unfinishedYears) {}

    /** Hands on a territory's dated exposure and claims. */
    public Unplaced replay(Statistics statistics, Timeline timeline) {
        double[] undated = {0};
        Scan scan = Scan.run(statistics, adjuster, new Scan.Sink() {
            @Override
            public void exposure(Cell cell, Span span, double years) {
                if (span.isUndated()) {
                    undated[0] += years;
                } else if (span.days() > 0) {
                    timeline.exposure(cell, span.from(), span.until(), years);
                }
            }

            @Override
            public void claims(ValuedClaims claims) {
                if (!claims.span().isUndated() && claims.kept() > 0) {
                    double losses = claims.kept() * (double) claims.events() * claims.amount();
                    timeline.claims(new Timeline.Claims(
                            claims.cell(),
                            claims.span().from(),
                            claims.span().until(),
                            claims.knownOn(),
                            claims.kept() * claims.count(),
                            losses,
                            losses * claims.development()));
                }
            }
        });
        return new Unplaced(undated[0], scan.reported().unfinishedYears());
    }

    public Premiums premiums(Statistics statistics) {
        return Premiums.of(statistics, adjuster.day(), adjuster.minorUnits());
    }

    /** Takes experience by calendar year. What has no date falls in the year of the valuation. */
    public interface YearlySink {
        /** Years of exposure in which claims could have been reported by now, at the frequency of the rating date. */
        void exposure(Cell cell, int year, double exposure);

        /**
         * So many events of {@code claims} claims each.
         *
         * @param events fractional where an undated claim is shared among years or partly excluded
         * @param amount of each event, developed and trended; NaN when unknown
         */
        void claims(Cell cell, int year, double events, int claims, double amount);
    }

    /** Hands over some statistics with every adjustment but forgetting. Years before {@code firstYear} count as that. */
    public void byYear(Statistics statistics, int firstYear, YearlySink sink) {
        Scan.run(statistics, adjuster, new ByYear(adjuster, firstYear, sink));
    }

    /** What a reader of the territory's table should know of adjustments that could not be made in full. */
    public List<String> cautions(Appraisal own) {
        return Cautions.of(coverage, patterns, own);
    }

    /**
     * The cells and losses of {@link #value} by calendar period.
     *
     * @param months 12, 3 or 1
     */
    public ByPeriod byPeriod(Statistics statistics, int months) {
        ByPeriod.Builder periods = new ByPeriod.Builder(adjuster.calendar(), months);
        Scan.run(statistics, adjuster, periods);
        return periods.build();
    }

    private static Experience experience(Scan scan, Slice slice) {
        AsReported reported = scan.reported();
        return new Experience(
                reported.totals(), slice.cells(), scan.segments(), slice.losses(), reported.businessInForce());
    }
}
