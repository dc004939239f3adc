package io.ratestream.loadtest.faults;

import io.ratestream.avro.RateTable;
import io.ratestream.client.TableDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Every version of every table that a run has seen, on any topic and across restores. Thread-safe. */
final class Versions {
    private final Map<String, Map<Long, String>> digests = new HashMap<>();
    private final List<String> violations = new ArrayList<>();

    /** One pass over a topic from its start. */
    final class Pass {
        private final Map<String, Long> last = new HashMap<>();
        private final boolean whole;

        /** @param whole whether the topic must have every version */
        private Pass(boolean whole) {
            this.whole = whole;
        }

        void see(String key, @Nullable RateTable table) {
            if (table == null) {
                violate("the table of " + key + " was withdrawn");
                return;
            }
            long before = last.getOrDefault(key, 0L);
            last.put(key, table.getVersion());
            if (whole ? table.getVersion() != before + 1 : table.getVersion() <= before) {
                violate(key + " went from version " + before + " to " + table.getVersion()
                        + (whole ? " in its history" : ""));
            }
            note(key, table);
        }
    }

    Pass ofCurrentTables() {
        return new Pass(false);
    }

    Pass ofHistory() {
        return new Pass(true);
    }

    /** The highest version seen so far of each table. */
    synchronized Map<String, Long> highest() {
        Map<String, Long> highest = new HashMap<>();
        digests.forEach((key, versions) -> versions.keySet().forEach(each -> highest.merge(key, each, Math::max)));
        return highest;
    }

    /** Checks that a pass over the history came to versions that had been seen before it began. */
    void requireReached(Pass history, Map<String, Long> seenBefore) {
        seenBefore.forEach((key, version) -> {
            if (history.last.getOrDefault(key, 0L) < version) {
                violate("the history of " + key + " lacks version " + version);
            }
        });
    }

    synchronized long count() {
        return digests.values().stream().mapToLong(Map::size).sum();
    }

    synchronized List<String> violations() {
        return List.copyOf(violations);
    }

    private synchronized void note(String key, RateTable table) {
        String digest = TableDigest.of(table);
        String known = digests.computeIfAbsent(key, unused -> new HashMap<>()).putIfAbsent(table.getVersion(), digest);
        if (known != null && !known.equals(digest)) {
            violate("version " + table.getVersion() + " of " + key + " has two contents");
        }
    }

    private synchronized void violate(String violation) {
        violations.add(violation);
    }
}
