package io.ratestream.reports.tables;

import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.avro.RateTable;
import io.ratestream.client.TableKey;
import io.ratestream.reports.tables.TableListing.Withheld;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds what has changed from one listing of tables to the next. */
public final class TableChanges {
    private final Map<TableKey, RateTable> shown = new HashMap<>();
    private final Map<TableKey, Withheld> explained = new HashMap<>();
    private boolean started;

    /** What has changed, and a line of text for each change. */
    public record News(TableListing listing, List<String> lines) {}

    /** Whether it has seen no listing yet. */
    public boolean isNew() {
        return !started;
    }

    public News in(TableListing now) {
        started = true;
        List<RateTable> changed = now.tables().stream()
                .filter(table -> !table.equals(shown.get(TableKey.of(table))))
                .toList();
        Set<TableKey> gone = new TreeSet<>(shown.keySet());
        now.tables().forEach(table -> gone.remove(TableKey.of(table)));
        shown.keySet().removeAll(gone);
        now.withheld().forEach(one -> gone.remove(one.key()));
        List<Withheld> missing = Stream.concat(
                        now.withheld().stream(),
                        gone.stream().map(key -> new Withheld(key.coverage(), key.territory(), "it was withdrawn")))
                .filter(one -> !one.equals(explained.get(one.key())))
                .toList();
        List<String> lines = new ArrayList<>();
        for (RateTable table : changed) {
            lines.add(describe(shown.put(TableKey.of(table), table), table));
            explained.remove(TableKey.of(table));
        }
        for (Withheld one : missing) {
            lines.add(one.key() + "  withheld: " + one.reason());
            explained.put(one.key(), one);
        }
        return new News(new TableListing(changed, missing).only(key -> true), lines);
    }

    private static String describe(@Nullable RateTable before, RateTable table) {
        boolean comparable = before != null
                && (before.getOverall().getPurePremium() == null)
                        == (table.getOverall().getPurePremium() == null);
        return TableKey.of(table) + "  version " + table.getVersion() + "  " + Figures.stage(table.getStage()) + "  "
                + Numbers.count(table.getExperience().getClaims(), "claim") + "  " + Figures.headline(table)
                + (before != null && comparable ? "  " + Numbers.change(price(table) / price(before) - 1, 2) : "");
    }

    private static double price(RateTable table) {
        var rates = table.getOverall();
        return (rates.getPurePremium() == null ? rates.getFrequency() : rates.getPurePremium()).getMean();
    }
}
