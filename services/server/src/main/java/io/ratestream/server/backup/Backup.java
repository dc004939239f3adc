package io.ratestream.server.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ratestream.actuarial.messages.Feedback;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Progress;
import io.ratestream.actuarial.messages.WorkFailedException;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.client.Connection;
import io.ratestream.client.TopicReader;
import io.ratestream.client.TopicReader.Span;
import io.ratestream.intake.files.FileFailure;
import io.ratestream.processor.intake.UserDeserializer;
import io.ratestream.schemas.BadRecordException;
import io.ratestream.schemas.BoundedDecoder;
import io.ratestream.schemas.FeedMarks;
import io.ratestream.schemas.FramedRecord;
import io.ratestream.schemas.SchemaKey;
import io.ratestream.schemas.Schemas;
import io.ratestream.schemas.Topics;
import io.ratestream.server.backup.BackupFile.Entry;
import io.ratestream.server.topics.Brokers;
import io.ratestream.server.topics.TopicRole;
import io.ratestream.server.topics.TopicSetup;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Saves a plan's events, tables and releases, with their schemas, while the service runs.
 *
 * <p>The ends of the topics are noted from the releases back to the events, so whatever a saved record rests on is saved
 * too. A release is written to three topics at once, so their ends are taken between two releases.
 */
public final class Backup {
    private static final int RELEASE_TOPICS = 3;

    /** A producer's default timeout, and the brokers' time to notice it. */
    private static final Duration TRANSACTIONS_END_WITHIN = Duration.ofSeconds(75);

    private final Connection connection;
    private final boolean eventsAsTheyAre;
    private final Map<SchemaKey, Integer> numbers = new HashMap<>();
    private final Map<String, Long> counts = new LinkedHashMap<>();
    private int schemas;
    private long unreadable;

    private Backup(Connection connection, boolean eventsAsTheyAre) {
        this.connection = connection;
        this.eventsAsTheyAre = eventsAsTheyAre;
    }

    /** The topics that cannot be rebuilt, in the order of a backup. Claims wait for their policies, so they go first. */
    static Map<String, TopicRole> topics(Topics topics) {
        Map<String, TopicRole> roles = new LinkedHashMap<>();
        roles.put(topics.releasedTables(), TopicRole.CURRENT);
        roles.put(topics.releaseSchedule(), TopicRole.JOURNAL);
        roles.put(topics.releaseHistory(), TopicRole.JOURNAL);
        roles.put(topics.rateTables(), TopicRole.CURRENT);
        roles.put(topics.rateHistory(), TopicRole.JOURNAL);
        roles.put(topics.feedMarks(), TopicRole.CURRENT);
        roles.put(topics.claims(), TopicRole.RECORD);
        roles.put(topics.exposures(), TopicRole.RECORD);
        return roles;
    }

    /** Returns how many records of each topic were saved. */
    public static Map<String, Long> write(Plan plan, Map<String, Object> settings, Path file, Feedback feedback) {
        Backup backup =
                new Backup(Connection.of(plan.name(), settings), settings.containsKey(UserDeserializer.SETTING));
        try {
            BackupFile.write(file, out -> {
                out.accept(new BackupFile.OfPlan(plan.name(), plan.digest()));
                backup.save(backup.ends(feedback), out, feedback);
            });
        } catch (IOException e) {
            throw FileFailure.of(file, e);
        }
        if (backup.eventsAsTheyAre) {
            feedback.warn("events are read by " + UserDeserializer.SETTING
                    + ", so they are saved without their schemas. Back up that registry too, with its ids.");
        }
        if (!plan.feeds().sources().isEmpty()) {
            feedback.warn(
                    "the sources' events are saved, but not how far each was read. After a restore they are read from their start,"
                            + " and a row whose records have expired there needs a new snapshot before it can be deleted.");
        }
        if (backup.unreadable > 0) {
            feedback.warn(
                    "the registry has no schema for " + Numbers.count(backup.unreadable, "record")
                            + ", which will be restored with the id 0 so that another registry's schema cannot be taken for theirs.");
        }
        return backup.counts;
    }

    private Map<String, List<Span>> ends(Feedback feedback) {
        Set<String> existing;
        try (Admin admin = connection.admin()) {
            existing = Brokers.await(admin.listTopics().names());
            awaitOpenTransactions(
                    admin,
                    topics(connection.topics()).keySet().stream()
                            .filter(existing::contains)
                            .toList(),
                    feedback);
        }
        if (!existing.contains(connection.topics().exposures())) {
            throw new WorkFailedException(
                    connection.topics().exposures() + " does not exist, so there is nothing to back up");
        }
        List<String> all = List.copyOf(topics(connection.topics()).keySet());
        Map<String, List<Span>> ends = ends(all.subList(0, RELEASE_TOPICS), existing);
        for (Map<String, List<Span>> before = Map.of(); !ends.equals(before); ) {
            before = ends;
            ends = ends(all.subList(0, RELEASE_TOPICS), existing);
        }
        ends.putAll(ends(all.subList(RELEASE_TOPICS, all.size()), existing));
        return ends;
    }

    /** An open transaction, such as a killed instance's, hides every later record of its partition, acknowledged or not. */
    private static void awaitOpenTransactions(Admin admin, List<String> topics, Feedback feedback) {
        Map<TopicPartition, Long> written = Brokers.ends(admin, topics, IsolationLevel.READ_UNCOMMITTED);
        Instant began = Instant.now();
        boolean told = false;
        while (true) {
            List<String> hidden = Brokers.ends(admin, topics, IsolationLevel.READ_COMMITTED).entrySet().stream()
                    .filter(end -> end.getValue() < written.getOrDefault(end.getKey(), 0L))
                    .map(end -> end.getKey().topic())
                    .distinct()
                    .toList();
            if (hidden.isEmpty()) {
                return;
            }
            if (Instant.now().isAfter(began.plus(TRANSACTIONS_END_WITHIN))) {
                feedback.warn("a transaction is still open on " + String.join(", ", hidden)
                        + ", so what was written there since it began is not in this backup.");
                return;
            }
            if (!told && Instant.now().isAfter(began.plusSeconds(1))) {
                told = true;
                feedback.note("Waiting for an open transaction on " + String.join(", ", hidden));
            }
            Utils.sleep(100);
        }
    }

    private Map<String, List<Span>> ends(List<String> topics, Set<String> existing) {
        Map<String, List<Span>> ends = new LinkedHashMap<>();
        topics.stream().filter(existing::contains).forEach(topic -> {
            try (TopicReader reader = connection.read(topic)) {
                ends.put(topic, reader.spans());
            }
        });
        return ends;
    }

    private void save(Map<String, List<Span>> ends, Consumer<Entry> out, Feedback feedback) {
        long total = ends.values().stream()
                .flatMap(List::stream)
                .mapToLong(span -> span.end() - span.start())
                .sum();
        try (Progress progress = feedback.progress("Saving", total)) {
            ends.forEach((topic, spans) -> {
                out.accept(new BackupFile.OfTopic(
                        topic.substring(connection.topics().name().length()), spans.size()));
                boolean asItIs = eventsAsTheyAre
                        && TopicSetup.inputs(connection.topics()).containsKey(topic);
                counts.put(topic, 0L);
                try (TopicReader reader = connection.read(topic)) {
                    spans.forEach(span -> reader.read(span, record -> {
                        if (isLoadMark(record)) {
                            return true;
                        }
                        out.accept(entry(record, asItIs ? null : framed(record), out));
                        counts.merge(topic, 1L, Long::sum);
                        progress.add(1);
                        return true;
                    }));
                }
            });
        }
    }

    /** A load belongs to the cluster that it was sent to; the dates through which sources are complete still hold. */
    private boolean isLoadMark(ConsumerRecord<byte[], byte[]> record) {
        return record.topic().equals(connection.topics().feedMarks())
                && (record.key() == null || !new String(record.key(), UTF_8).startsWith(FeedMarks.SOURCE));
    }

    private Entry entry(ConsumerRecord<byte[], byte[]> record, @Nullable FramedRecord framed, Consumer<Entry> out) {
        List<Header> headers = new ArrayList<>(List.of(record.headers().toArray()));
        int number = 0;
        if (framed != null) {
            number = numbers.computeIfAbsent(framed.schema(), key -> saveSchema(key, out));
            unreadable += number == 0 ? 1 : 0;
            headers.removeIf(FramedRecord::namesSchema);
        }
        return new BackupFile.OfRecord(
                record.partition(),
                record.timestamp(),
                number,
                record.key(),
                framed == null ? record.value() : framed.withId(0),
                headers);
    }

    private int saveSchema(SchemaKey key, Consumer<Entry> out) {
        try {
            out.accept(new BackupFile.OfSchema(
                    Schemas.portableText(connection.registry().schema(key))));
            return ++schemas;
        } catch (BadRecordException noSuchSchema) {
            return 0;
        }
    }

    private @Nullable FramedRecord framed(ConsumerRecord<byte[], byte[]> record) {
        if (record.value() == null) {
            return null;
        }
        try {
            return FramedRecord.read(record.topic(), record.headers(), record.value(), framed -> {
                if (record.headers().iterator().hasNext()) {
                    requireFit(framed);
                }
                return framed;
            });
        } catch (BadRecordException namesNoSchema) {
            return null;
        }
    }

    /** Only reading a record shows whether its header or its prefix is right. */
    private void requireFit(FramedRecord record) {
        BoundedDecoder body = record.body();
        Schemas.checkDepth(connection.registry().schema(record.schema()), body);
        body.expectEnd();
    }
}
