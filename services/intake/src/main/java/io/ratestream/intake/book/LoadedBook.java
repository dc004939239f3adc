package io.ratestream.intake.book;

import io.ratestream.actuarial.completeness.LateStart;
import io.ratestream.actuarial.completeness.ValuationDate;
import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.experience.Premiums;
import io.ratestream.actuarial.experience.Valuation;
import io.ratestream.actuarial.ledger.Ledger;
import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Feedback;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.plan.AsOf;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.TerritoryLimit;
import io.ratestream.actuarial.rating.BookStatistics;
import io.ratestream.actuarial.spatial.MapSurvey;
import io.ratestream.actuarial.statistics.Days;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.statistics.StatisticsKey;
import io.ratestream.intake.files.TableFile;
import io.ratestream.intake.mapping.Territories;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A book read from files through the same ledger as the stream's: its statistics, and what became of each event. */
public final class LoadedBook implements BookStatistics {
    private final BookEvents files;
    private final SortedMap<StatisticsKey, Statistics> statistics;
    private final ValuationDate valuationDate;
    private final AsOf asked;
    private final Reconciliation reconciliation;

    private LoadedBook(BookEvents files, Ledger ledger, Reading reading, @Nullable LocalDate stated) {
        this.files = files;
        statistics = ledger.statistics();
        asked = stated != null ? new AsOf.On(stated) : files.plan().asOf();
        valuationDate = ValuationDate.of(
                files.plan(), asked, statistics, LocalDate.now(ZoneOffset.UTC), files.completeThrough());
        reconciliation = new Reconciliation(files.plan(), reading, Settlement.of(files.plan(), ledger));
    }

    /** Reads tables that are already open, at the plan's valuation date, refusing any bad row. */
    public static LoadedBook read(Plan plan, TableFile exposures, @Nullable TableFile claims, Feedback feedback) {
        return read(
                new EventFiles(plan, exposures, claims, new EventFiles.Options(null, null, List.of()), feedback),
                null,
                ledger -> {});
    }

    public static LoadedBook read(BookEvents files, @Nullable LocalDate asOf, Consumer<Ledger> inspection) {
        Deque<Ledger> latest = new ArrayDeque<>();
        Reading reading = files.check(() -> {
            latest.clear();
            latest.add(new Ledger(files.plan()));
            return limited(files.plan().territoryLimit()).andThen(latest.element()::add);
        });
        inspection.accept(latest.element());
        return new LoadedBook(files, latest.element(), reading, asOf);
    }

    private static Consumer<Event> limited(TerritoryLimit limit) {
        Set<String> seen = new HashSet<>();
        return event -> {
            if (event instanceof ExposureEvent segment
                    && !segment.voided()
                    && !limit.named().contains(segment.territory())
                    && seen.add(segment.territory())
                    && seen.size() > limit.most()) {
                throw new BadInputException(limit.advice(segment.territory()) + ".");
            }
        };
    }

    @Override
    public Plan plan() {
        return files.plan();
    }

    /** The valuation date: that of {@code --as-of}, or else the plan's. */
    @Override
    public LocalDate asOf() {
        return valuationDate.date();
    }

    @Override
    public SortedMap<String, Statistics> statistics(Coverage coverage) {
        SortedMap<String, Statistics> byTerritory = new TreeMap<>();
        statistics.forEach((key, own) -> {
            if (key.coverage().equals(coverage.name())) {
                byTerritory.put(key.territory(), own);
            }
        });
        return byTerritory;
    }

    /** Reads the files again and streams the events that made this book: exposures, then claims, all valid. */
    public void forEachEvent(Consumer<Event> action) {
        files.replay("Reading", action);
    }

    /** Prints, to standard error, the warnings and the totals that reconcile the book with its files. */
    public void report(Feedback feedback) {
        reconciliation.warn(feedback);
        warnOfDates(feedback);
        if (files.hasNoSourceOfClaims()) {
            feedback.warn(
                    "there is no --claims file, and the plan has no columns.exposures.claims, so all this exposure"
                            + " counts as free of claims.");
        }
        Set<String> present =
                statistics.keySet().stream().map(StatisticsKey::territory).collect(Collectors.toSet());
        for (String donor : Territories.donorsIn(plan())) {
            if (!present.contains(donor)) {
                feedback.warn("the donor " + Spelling.quote(donor) + " has no experience in these files."
                        + (Spelling.nearest(donor, present).isPresent() ? " " + Spelling.hint(donor, present) : ""));
            }
        }
        LateStart.warnings(this).forEach(feedback::warn);
        MapSurvey.of(plan(), present).forEach(feedback::note);
        reconciliation.printFiles(feedback);
        reconciliation.printEvents(feedback);
        reconciliation.printValued(feedback, asOf(), reported());
        reconciliation.printPremium(
                feedback,
                () -> statistics.values().stream()
                        .mapToDouble(own -> Premiums.of(own, Days.of(asOf()), (double) plan().minorUnits())
                                .earned())
                        .sum());
    }

    private void warnOfDates(Feedback feedback) {
        valuationDate.problems().forEach(feedback::warn);
        if (asked instanceof AsOf.LatestEvent && !valuationDate.problems().isEmpty()) {
            SortedMap<String, LocalDate> later = new TreeMap<>();
            forEachEvent(event -> {
                if (event instanceof ClaimEvent claim) {
                    LocalDate known = claim.reportDate() != null ? claim.reportDate() : claim.lossDate();
                    if (known != null && known.isAfter(asOf())) {
                        later.put(claim.claim(), known);
                    }
                }
            });
            reconciliation.warnOfLater(feedback, later);
        }
    }

    private List<Experience.Totals> reported() {
        List<Experience.Totals> totals = new ArrayList<>();
        for (Coverage coverage : plan().coverages()) {
            SortedMap<String, Statistics> book = statistics(coverage);
            Valuation valuation = Valuation.of(plan(), coverage, book, asOf());
            totals.add(book.values().parallelStream().map(valuation::totals).toList().stream()
                    .reduce(new Experience.Totals(0, 0, 0, 0, 0, 0, 0, 0), LoadedBook::sum));
        }
        return totals;
    }

    private static Experience.Totals sum(Experience.Totals a, Experience.Totals b) {
        return new Experience.Totals(
                a.exposure() + b.exposure(),
                a.claims() + b.claims(),
                a.losses() + b.losses(),
                a.unknownAmounts() + b.unknownAmounts(),
                a.openClaims() + b.openClaims(),
                a.nilClaims() + b.nilClaims(),
                a.voidClaims() + b.voidClaims(),
                a.futureClaims() + b.futureClaims());
    }
}
