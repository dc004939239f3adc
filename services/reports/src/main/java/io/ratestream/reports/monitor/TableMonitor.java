package io.ratestream.reports.monitor;

import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.monitoring.Expectation;
import io.ratestream.actuarial.monitoring.Monitor;
import io.ratestream.actuarial.monitoring.Performance;
import io.ratestream.actuarial.monitoring.WatchedSums;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.statistics.StatisticsKey;
import io.ratestream.avro.RateTable;
import io.ratestream.client.InvalidRiskException;
import io.ratestream.client.Quoter;
import io.ratestream.client.TableKey;
import io.ratestream.reports.monitor.MonitorReport.Monitored;
import io.ratestream.reports.monitor.MonitorReport.Unmonitored;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Sets tables against one book's statistics at one date. Thread-safe. */
public final class TableMonitor {
    private final Plan plan;
    private final LocalDate asOf;
    private final SortedMap<String, SortedMap<String, Statistics>> byCoverage = new TreeMap<>();
    private final Map<String, Monitor> monitors = new ConcurrentHashMap<>();

    public TableMonitor(Plan plan, Map<StatisticsKey, Statistics> book, LocalDate asOf) {
        this.plan = plan;
        this.asOf = asOf;
        plan.coverages().forEach(coverage -> byCoverage.put(coverage.name(), new TreeMap<>()));
        book.forEach((key, own) -> byCoverage
                .computeIfAbsent(key.coverage(), name -> new TreeMap<>())
                .put(key.territory(), own));
    }

    /** The service's valuation date, from its latest tables. Absent while it has none. */
    public static Optional<LocalDate> valuationDate(List<RateTable> latest) {
        return latest.stream().map(RateTable::getAsOf).max(Comparator.naturalOrder());
    }

    public LocalDate asOf() {
        return asOf;
    }

    /**
     * From when a table in force is watched. It may be replaced every day, and would then never have anything to be
     * judged by, so it answers for the last year at least.
     */
    public LocalDate sinceInForce(RateTable table) {
        return Collections.min(List.of(table.getAsOf(), asOf.minusYears(1)));
    }

    /**
     * Watches each table that is {@code wanted}.
     *
     * @param since the last day that is not watched, for each table
     */
    public MonitorReport report(
            List<RateTable> tables, Predicate<TableKey> wanted, Function<RateTable, LocalDate> since) {
        return report(tables, wanted, since, UnaryOperator.identity());
    }

    /** Watches every table in force, and leaves the lists of months, levels and steps empty. */
    public MonitorReport overview(List<RateTable> inForce) {
        return report(inForce, key -> true, this::sinceInForce, Performance::brief);
    }

    private MonitorReport report(
            List<RateTable> tables,
            Predicate<TableKey> wanted,
            Function<RateTable, LocalDate> since,
            UnaryOperator<Performance> kept) {
        List<Monitored> monitored = new ArrayList<>();
        List<Unmonitored> unmonitored = new ArrayList<>();
        SortedMap<String, WatchedSums> sums = new TreeMap<>();
        Map<String, Integer> territories = new HashMap<>();
        for (RateTable table : tables) {
            if (!wanted.test(TableKey.of(table))) {
                continue;
            }
            try {
                Monitor.Watched watched = watch(table, since.apply(table));
                Performance performance = watched.totals().performance();
                monitored.add(new Monitored(
                        table.getCoverage(),
                        table.getTerritory(),
                        table.getVersion(),
                        table.getAsOf(),
                        kept.apply(performance),
                        notes(table, performance, watched)));
                sums.merge(table.getCoverage(), watched.totals(), WatchedSums::plus);
                territories.merge(table.getCoverage(), 1, Integer::sum);
            } catch (CannotWatch | InvalidRiskException e) {
                unmonitored.add(
                        new Unmonitored(table.getCoverage(), table.getTerritory(), String.valueOf(e.getMessage())));
            }
        }
        Set<TableKey> rated = tables.stream().map(TableKey::of).collect(Collectors.toSet());
        byCoverage.forEach((coverage, book) -> book.keySet().stream()
                .map(territory -> new TableKey(coverage, territory))
                .filter(key -> wanted.test(key) && !rated.contains(key))
                .forEach(key -> unmonitored.add(new Unmonitored(coverage, key.territory(), "it has no table"))));
        List<Monitored> totals = sums.entrySet().stream()
                .filter(sum -> territories.getOrDefault(sum.getKey(), 0) > 1)
                .map(sum -> new Monitored(
                        sum.getKey(),
                        null,
                        null,
                        null,
                        kept.apply(sum.getValue().performance()),
                        List.of()))
                .toList();
        return new MonitorReport(plan.name(), plan.currency().getCurrencyCode(), asOf, monitored, totals, unmonitored);
    }

    private Monitor.Watched watch(RateTable table, LocalDate since) {
        Coverage coverage = plan.coverages().stream()
                .filter(planned -> planned.name().equals(table.getCoverage()))
                .findAny()
                .orElseThrow(() -> new CannotWatch("the plan has no such coverage"));
        TableRates.mismatch(plan, table).ifPresent(reason -> {
            throw new CannotWatch(reason);
        });
        if (!since.isBefore(asOf)) {
            throw new CannotWatch("it would be watched after " + since + ", and the book is valued at " + asOf);
        }
        LocalDate ratingDate = table.getAdjustments() == null
                ? table.getAsOf()
                : table.getAdjustments().getRatingDate();
        Monitor.Watched watched = monitors.computeIfAbsent(
                        coverage.name(),
                        name -> new Monitor(plan, coverage, byCoverage.getOrDefault(name, new TreeMap<>()), asOf))
                .watch(
                        table.getTerritory(),
                        new Expectation(since, ratingDate, new TableRates(plan, Quoter.of(table))));
        if (watched.undatedYears() > 0 && watched.totals().claims().ratio() == null) {
            throw new CannotWatch("its exposure has neither dates nor a period");
        }
        return watched;
    }

    private static List<String> notes(RateTable table, Performance performance, Monitor.Watched watched) {
        List<String> notes = new ArrayList<>();
        if (performance.since().isBefore(table.getAsOf())) {
            notes.add("The table had seen some of these claims when it was fitted, so it looks closer to them than a"
                    + " forecast would.");
        }
        if (watched.undatedYears() > 0) {
            notes.add(Numbers.fixed(watched.undatedYears(), 1)
                    + " years of exposure have neither dates nor a period, and are left out with their claims.");
        }
        if (watched.unfinishedYears() > 0) {
            notes.add("Exposure for a period that has not ended is taken as earned so far. If it is the whole period's,"
                    + " too many claims are expected.");
        }
        return notes;
    }

    private static final class CannotWatch extends RuntimeException {
        private static final long serialVersionUID = 1;

        CannotWatch(String reason) {
            super(reason, null, false, false);
        }
    }
}
