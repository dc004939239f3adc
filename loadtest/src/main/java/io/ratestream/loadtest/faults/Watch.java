package io.ratestream.loadtest.faults;

import io.ratestream.actuarial.ledger.Ledger;
import io.ratestream.actuarial.ledger.Tally;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.avro.RateTable;
import io.ratestream.avro.Reconciliation;
import io.ratestream.avro.RejectedEvent;
import io.ratestream.avro.Status;
import io.ratestream.client.Connection;
import io.ratestream.client.Stamped;
import io.ratestream.client.TopicFollower;
import io.ratestream.client.TopicReader;
import io.ratestream.schemas.AvroDeserializer;
import io.ratestream.schemas.Topics;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** Follows the output topics for the whole run, as a consumer would, and notes whatever should never be seen. */
final class Watch implements AutoCloseable {
    private final Map<String, RateTable> tables = new ConcurrentHashMap<>();
    private final Map<String, Long> historyVersions = new HashMap<>();
    private final Connection connection;
    private final List<String> violations = new CopyOnWriteArrayList<>();
    private final List<TopicFollower<?>> followers;
    private volatile Reconciliation counts = new Reconciliation(0L, 0L, 0L, 0L, 0L, 0L);

    Watch(Connection connection) {
        this.connection = connection;
        Topics topics = connection.topics();
        followers = List.of(
                connection.follow(topics.rateTables(), RateTable.class, this::onTable),
                connection.follow(topics.status(), Status.class, this::onStatus),
                connection.follow(
                        topics.rejectedEvents(),
                        RejectedEvent.class,
                        (key, event) -> violations.add("the valid event " + key + " was rejected")));
    }

    boolean shows(long probeClaims) {
        return Traffic.PROBED.stream()
                .map(territory -> tables.get(Topics.tableKey(Plan.ALL, territory)))
                .allMatch(table -> table != null && table.getExperience().getClaims() >= probeClaims);
    }

    Reconciliation counts() {
        return counts;
    }

    long versionsPublished() {
        return historyVersions.values().stream().mapToLong(Long::longValue).sum();
    }

    /** How the service differs from a ledger in memory. A table carries the SHA-256 of the statistics it came from. */
    List<String> differencesFrom(Ledger ledger) {
        List<String> differences = new ArrayList<>();
        Tally tally = ledger.tally();
        Reconciliation expected =
                new Reconciliation(tally.received(), tally.applied(), tally.superseded(), tally.held(), 0L, 0L);
        if (!expected.equals(counts)) {
            differences.add("the counts are " + counts + ", not " + expected);
        }
        ledger.statistics().forEach((key, statistics) -> {
            RateTable table = tables.get(key.toString());
            if (table == null || !table.getDigests().getStatistics().equals(statistics.digest())) {
                differences.add("the table of " + key + " is not from the statistics of fit");
            }
        });
        return differences;
    }

    /** All that has gone wrong, once everything committed so far has been read. */
    List<String> violations(Duration patience) {
        followers.forEach(follower -> follower.awaitCaughtUp(patience));
        Map<String, Long> versions = new HashMap<>();
        readAll(connection.topics().rateTables(), (key, version) -> {
            Long before = versions.put(key, version);
            if (version <= (before == null ? 0 : before)) {
                violations.add(key + " went from version " + before + " to " + version);
            }
        });
        historyVersions.clear();
        readAll(connection.topics().rateHistory(), (key, version) -> {
            long expected = historyVersions.merge(key, 1L, Long::sum);
            if (version != expected) {
                violations.add("entry " + expected + " in the history of " + key + " is version " + version);
            }
        });
        return List.copyOf(violations);
    }

    /** Visits every record's version, or 0 for a tombstone. A follower would pass over some when it is behind. */
    private void readAll(String topic, ObjLongConsumer<String> visitor) {
        AvroDeserializer<RateTable> decoder = new AvroDeserializer<>(RateTable.class, connection.registry());
        try (TopicReader reader = connection.read(topic)) {
            reader.spans()
                    .forEach(span -> reader.read(span, record -> {
                        visitor.accept(
                                new String(record.key(), StandardCharsets.UTF_8),
                                record.value() == null
                                        ? 0
                                        : decoder.decode(record.value()).getVersion());
                        return true;
                    }));
        }
    }

    private void onTable(String key, @Nullable Stamped<RateTable> table) {
        if (table == null) {
            violations.add("the table of " + key + " was withdrawn");
            return;
        }
        RateTable before = tables.put(key, table.value());
        if (before != null && table.value().getVersion() <= before.getVersion()) {
            violations.add(key + " went from version " + before.getVersion() + " to "
                    + table.value().getVersion());
        }
    }

    private void onStatus(String key, @Nullable Stamped<Status> status) {
        if (status != null && status.value().getService() != null) {
            Reconciliation now = status.value().getService().getReconciliation();
            if (now.getEvents() != now.getApplied() + now.getSuperseded() + now.getHeld() + now.getRejected()) {
                violations.add("the counts do not reconcile: " + now);
            }
            counts = now;
        }
    }

    @Override
    public void close() {
        followers.forEach(TopicFollower::close);
    }
}
