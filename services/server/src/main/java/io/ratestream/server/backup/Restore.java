package io.ratestream.server.backup;

import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Feedback;
import io.ratestream.actuarial.messages.Progress;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.messages.WorkFailedException;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.client.Connection;
import io.ratestream.client.ServiceException;
import io.ratestream.client.TopicReader;
import io.ratestream.schemas.FeedMarks;
import io.ratestream.schemas.SchemaRefusedException;
import io.ratestream.schemas.Schemas;
import io.ratestream.schemas.Topics;
import io.ratestream.server.backup.BackupFile.OfPlan;
import io.ratestream.server.backup.BackupFile.OfRecord;
import io.ratestream.server.backup.BackupFile.OfSchema;
import io.ratestream.server.backup.BackupFile.OfTopic;
import io.ratestream.server.topics.Brokers;
import io.ratestream.server.topics.TopicRole;
import io.ratestream.server.topics.TopicSetup;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.apache.avro.Schema;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Puts a backup on a cluster. Its schemas are registered afresh, and each record gets the id that this registry gives.
 *
 * <p>No record is sent until the whole file has been checked. A partition must be empty, or hold just the start of what
 * is to be restored, so a restore that was cut short is finished by running it again.
 */
public final class Restore {
    private static final String LOAD = "restore";

    /** The first records of a partition, as a count and a checksum. */
    private static final class Start {
        private final CRC32C checksum = new CRC32C();
        private long records;

        void add(byte @Nullable [] key, byte @Nullable [] value) {
            checksum.update(
                    new ByteWriter().optionalBytes(key).optionalBytes(value).toBytes());
            records++;
        }
    }

    private final Plan plan;
    private final Map<String, Object> settings;
    private final Path file;
    private final Feedback feedback;
    private final Connection connection;
    private final Map<String, TopicRole> roles;
    private final Map<String, Integer> partitions = new LinkedHashMap<>();
    private final Map<String, Integer> targets = new HashMap<>();
    private final Map<String, Long> counts = new LinkedHashMap<>();
    private final List<Map.Entry<String, String>> schemas = new ArrayList<>();
    private final List<Integer> ids = new ArrayList<>();
    private final Map<TopicPartition, Start> present = new HashMap<>();
    private String topic = "";

    private Restore(Plan plan, Map<String, Object> settings, Path file, Feedback feedback) {
        this.plan = plan;
        this.settings = settings;
        this.file = file;
        this.feedback = feedback;
        connection = Connection.of(plan.name(), settings);
        roles = Backup.topics(connection.topics());
    }

    /** Returns how many records of the backup each topic now holds. */
    public static Map<String, Long> run(Plan plan, Map<String, Object> settings, Path file, Feedback feedback) {
        Restore restore = new Restore(plan, settings, file, feedback);
        BackupFile.read(file, restore::survey);
        Brokers.check(settings);
        restore.prepareTopics();
        restore.schemas.forEach(
                schema -> restore.ids.add(restore.register(schema.getKey(), Schemas.parse(schema.getValue()))));
        restore.checkWhatIsPresent();
        restore.send();
        feedback.warn("versions published after this backup are lost, and their numbers will be given again. Have"
                + " consumers that pin a version give its digest too.");
        return restore.counts;
    }

    private void survey(BackupFile.Entry entry) {
        if (entry instanceof OfPlan saved && !saved.name().equals(plan.name())) {
            feedback.warn("this is a backup of " + Spelling.quote(saved.name()) + ", and it is being restored as "
                    + Spelling.quote(plan.name()) + ".");
        } else if (entry instanceof OfPlan saved && !saved.digest().equals(plan.digest())) {
            feedback.warn("the plan differs from the one given to 'backup', so the rebuilt tables may differ too.");
        } else if (entry instanceof OfTopic saved) {
            topic = plan.name() + saved.suffix();
            if (!roles.containsKey(topic)) {
                throw new BadInputException(
                        file + " holds the topic " + Spelling.quote(topic) + ", which this release does not know");
            }
            partitions.put(topic, saved.partitions());
            counts.put(topic, 0L);
        } else if (entry instanceof OfSchema schema) {
            schemas.add(Map.entry(topic, schema.text()));
        } else if (entry instanceof OfRecord) {
            counts.merge(topic, 1L, Long::sum);
        }
    }

    /** Creates the topics that are missing, and notes what the others hold. */
    private void prepareTopics() {
        partitions.putIfAbsent(connection.topics().feedMarks(), 1);
        for (String name : partitions.keySet()) {
            TopicSetup.ensure(
                    settings, Map.of(name, Objects.requireNonNull(roles.get(name))), partitions.getOrDefault(name, 1));
            try (TopicReader reader = connection.read(name)) {
                targets.put(name, reader.spans().size());
                if (name.equals(connection.topics().feedMarks())) {
                    continue;
                }
                reader.forEach(record -> present.computeIfAbsent(
                                new TopicPartition(name, record.partition()), unused -> new Start())
                        .add(record.key(), record.value()));
            }
        }
    }

    /** A producer's schema need not have been under the topic's subject, and may not be compatible with those that are. */
    private int register(String topic, Schema schema) {
        try {
            return connection.registry().idOf(Topics.subject(topic), schema);
        } catch (SchemaRefusedException refused) {
            try {
                return connection
                        .registry()
                        .idOf(
                                topic + "-restored-"
                                        + Integer.toHexString(schema.toString().hashCode()),
                                schema);
            } catch (SchemaRefusedException again) {
                throw refused;
            }
        }
    }

    private void checkWhatIsPresent() {
        if (present.isEmpty()) {
            return;
        }
        Map<TopicPartition, Start> expected = new HashMap<>();
        forEachRecord(record -> {
            Start start = expected.computeIfAbsent(place(record), unused -> new Start());
            if (start.records < alreadyIn(place(record))) {
                start.add(record.key(), record.value());
            }
        });
        present.forEach((partition, there) -> {
            Start start = expected.get(partition);
            if (start == null
                    || start.records != there.records
                    || start.checksum.getValue() != there.checksum.getValue()) {
                throw new WorkFailedException(
                        partition.topic() + " holds records that are not in this backup, so nothing was restored."
                                + " Restore to a cluster that lacks this plan's topics, or under another name in the plan.");
            }
        });
    }

    private void send() {
        Map<TopicPartition, Long> passed = new HashMap<>();
        AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
        try (Producer<byte[], byte[]> producer =
                        connection.producer(Map.of(ProducerConfig.COMPRESSION_TYPE_CONFIG, "gzip"));
                Progress progress = feedback.progress(
                        "Restoring",
                        counts.values().stream().mapToLong(count -> count).sum())) {
            // A service that is already running must not publish from a part of the events.
            FeedMarks marks = new FeedMarks(producer, connection.topics());
            marks.beginLoad(LOAD, FeedMarks.LONGEST_TIMEOUT);
            forEachRecord(record -> {
                long nth = passed.merge(place(record), 1L, Long::sum);
                if (nth == 1) {
                    // A service that is running must have the whole history before it sees an event.
                    producer.flush();
                }
                if (failure.get() == null && nth > alreadyIn(place(record))) {
                    var unused = producer.send(record, (metadata, e) -> failure.compareAndSet(null, e));
                }
                progress.add(1);
            });
            producer.flush();
            Exception cause = failure.get();
            if (cause != null) {
                throw new ServiceException("the restore stopped part of the way; run it again to finish", cause);
            }
            marks.endLoad(LOAD);
        }
    }

    private void forEachRecord(Consumer<ProducerRecord<byte[], byte[]>> sink) {
        BackupFile.read(file, entry -> {
            if (entry instanceof OfTopic saved) {
                topic = plan.name() + saved.suffix();
            } else if (entry instanceof OfRecord saved) {
                byte[] value = saved.value();
                if (value != null && saved.schema() > 0) {
                    ByteBuffer.wrap(value).putInt(1, ids.get(saved.schema() - 1));
                }
                sink.accept(new ProducerRecord<>(
                        topic,
                        partition(saved),
                        saved.timestamp() < 0 ? null : saved.timestamp(),
                        saved.key(),
                        value,
                        saved.headers()));
            }
        });
    }

    /** A topic that was made beforehand may have another number of partitions. Tables are looked up by their keys' hash. */
    private int partition(OfRecord saved) {
        int count = targets.getOrDefault(topic, 1);
        return saved.key() == null || roles.get(topic) == TopicRole.RECORD
                ? saved.partition() % count
                : Utils.toPositive(Utils.murmur2(saved.key())) % count;
    }

    private long alreadyIn(TopicPartition partition) {
        Start start = present.get(partition);
        return start == null ? 0 : start.records;
    }

    private static TopicPartition place(ProducerRecord<?, ?> record) {
        return new TopicPartition(record.topic(), record.partition());
    }
}
