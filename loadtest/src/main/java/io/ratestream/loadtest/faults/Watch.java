package io.ratestream.loadtest.faults;

import io.ratestream.actuarial.plan.Plan;
import io.ratestream.avro.AccountModifier;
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
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Follows the output topics, as a consumer would, and notes whatever should never be seen. */
final class Watch implements AutoCloseable {
    private static final Reconciliation NO_EVENTS = new Reconciliation(0L, 0L, 0L, 0L, 0L, 0L);

    private final Connection connection;
    private final Versions versions = new Versions();
    private final Map<String, RateTable> tables = new ConcurrentHashMap<>();
    private final Map<String, AccountModifier> modifiers = new ConcurrentHashMap<>();
    private final List<String> violations = new CopyOnWriteArrayList<>();
    private List<TopicFollower<?>> followers = List.of();
    private volatile Reconciliation counts = NO_EVENTS;

    Watch(Connection connection) {
        this.connection = connection;
    }

    /** Follows the topics from their start. Of any earlier ones, it remembers the versions and what went wrong. */
    void start() {
        tables.clear();
        modifiers.clear();
        counts = NO_EVENTS;
        Topics topics = connection.topics();
        Versions.Pass live = versions.ofCurrentTables();
        followers = List.of(
                connection.follow(topics.rateTables(), RateTable.class, (key, table) -> {
                    live.see(key, table == null ? null : table.value());
                    keep(tables, key, table);
                }),
                connection.follow(
                        topics.modifiers(), AccountModifier.class, (key, modifier) -> keep(modifiers, key, modifier)),
                connection.follow(topics.status(), Status.class, this::onStatus),
                connection.follow(
                        topics.rejectedEvents(),
                        RejectedEvent.class,
                        (key, event) -> violations.add("the valid event " + key + " was rejected: " + event)));
    }

    /** Whether each of these territories' tables has so many claims. */
    boolean shows(Map<String, Long> claims) {
        return claims.entrySet().stream().allMatch(expected -> {
            RateTable table = tables.get(Topics.tableKey(Plan.ALL, expected.getKey()));
            return table != null && table.getExperience().getClaims() >= expected.getValue();
        });
    }

    Reconciliation counts() {
        return counts;
    }

    long versionsPublished() {
        return versions.count();
    }

    List<String> differencesFrom(Expectation expected) {
        return expected.differencesFrom(counts, tables, modifiers);
    }

    /** All that has gone wrong, once everything committed so far has been read. */
    List<String> violations(Duration patience) {
        followers.forEach(follower -> follower.awaitCaughtUp(patience));
        Map<String, Long> seen = versions.highest();
        readAll(connection.topics().rateTables(), versions.ofCurrentTables());
        Versions.Pass history = versions.ofHistory();
        readAll(connection.topics().rateHistory(), history);
        versions.requireReached(history, seen);
        List<String> all = new ArrayList<>(violations);
        all.addAll(versions.violations());
        return all;
    }

    /** Visits every record. A follower would pass over some when it is behind. */
    private void readAll(String topic, Versions.Pass pass) {
        AvroDeserializer<RateTable> decoder = new AvroDeserializer<>(RateTable.class, connection.registry());
        try (TopicReader reader = connection.read(topic)) {
            reader.forEach(record -> pass.see(
                    new String(record.key(), StandardCharsets.UTF_8),
                    record.value() == null ? null : decoder.decode(record.value())));
        }
    }

    private static <V> void keep(Map<String, V> latest, String key, @Nullable Stamped<V> record) {
        latest.compute(key, (unused, before) -> record == null ? null : record.value());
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
