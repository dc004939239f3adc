package io.ratestream.processor.rating;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.statistics.StatisticsKey;
import io.ratestream.processor.stage.Message;
import io.ratestream.processor.stage.Task;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The changes that one task has read and not yet added to its territories' stored statistics. Not thread-safe.
 *
 * <p>Design. Adding a change writes several records for its territory, to the store and to every instance. When many
 * territories change all the time, doing so at each commit costs more than the events themselves. So a commit may instead
 * write the changes as they came, in one record of a journal, which a task that opens reads back.
 */
final class PendingChanges {
    private static final int FORMAT = 1;
    private static final String JOURNAL = "journal/";

    /** So few territories cost little to add at once. */
    private static final int FEW_TERRITORIES = 8;

    /** Keeps a record of the journal, and the work of adding it all, well within a transaction's limits. */
    private static final int MOST_BYTES = 512 << 10;

    private final Task task;
    private final Map<StatisticsKey, List<Statistics>> changes = new HashMap<>();
    private final List<Message.OfChange> unwritten = new ArrayList<>();
    private int records;
    private long bytes;

    PendingChanges(Task task) {
        this.task = task;
        task.scan(JOURNAL, (unused, stored) -> {
            records++;
            ByteReader.versioned(stored, FORMAT, "journal of changes")
                    .list(Message::read)
                    .forEach(change -> add((Message.OfChange) change));
        });
        unwritten.clear();
    }

    void add(Message.OfChange change) {
        changes.computeIfAbsent(change.key(), unused -> new ArrayList<>()).add(change.change());
        unwritten.add(change);
        bytes += change.change().sizeInBytes() + change.key().toString().length();
    }

    /** Whether they are spread over enough territories, and still small enough, to be kept for later. */
    boolean areWorthKeeping() {
        return changes.size() > FEW_TERRITORIES && bytes <= MOST_BYTES;
    }

    /** A copy of one territory's. */
    List<Statistics> of(StatisticsKey key) {
        return List.copyOf(changes.getOrDefault(key, List.of()));
    }

    /** Puts those that the journal lacks into it. */
    void store() {
        if (!unwritten.isEmpty()) {
            task.put(
                    JOURNAL + records++,
                    new ByteWriter()
                            .octet(FORMAT)
                            .list(unwritten, Message::write)
                            .toBytes());
            unwritten.clear();
        }
    }

    /** Removes them all, also from the journal, and gives each territory's sum. */
    Map<StatisticsKey, Statistics> drain() {
        Map<StatisticsKey, Statistics> sums = new HashMap<>();
        changes.forEach((key, parts) -> sums.put(key, Statistics.sum(parts)));
        changes.clear();
        unwritten.clear();
        bytes = 0;
        while (records > 0) {
            task.put(JOURNAL + --records, null);
        }
        return sums;
    }
}
