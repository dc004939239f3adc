package io.ratestream.processor.cut;

import io.ratestream.processor.stage.Deployment;
import io.ratestream.schemas.Stretches;
import io.ratestream.schemas.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notes where the event topics end at each tick of the clock, and which loads are open. One thread runs it.
 *
 * <p>Exposures are sampled on the tick and claims half a tick later, so a claim that Kafka had before an exposure is in
 * every cut that has that exposure. Across instances this holds while their clocks agree to half a tick. Claims are
 * sampled to the high watermark, so a cut waits for an open transaction of claims rather than leaving it out.
 */
public final class FeedSampler implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(FeedSampler.class);
    private static final long TICK_MILLIS = 250;

    /** Each cut sends markers between all pairs of partitions, so the tick is longer for each so many of them. */
    private static final int PARTITIONS_PER_TICK = 16;

    private static final long RECOUNT_MILLIS = 1_000;
    private static final long LATEST_SAMPLE_MILLIS = 2_000;
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final Topics topics;
    private final long tick;
    private final Map<String, Object> adminSettings;
    private final Map<String, Object> readerSettings;
    private final FeedSamples samples;
    private final MarkBoard board = new MarkBoard();
    private final Map<String, List<TopicPartition>> partitions = new HashMap<>();
    private final Map<Feed, List<Long>> lastEnds = new EnumMap<>(Feed.class);
    private final Map<TopicPartition, Long> marksRead = new HashMap<>();
    private long countedAt;
    private boolean replayed;
    private boolean failing;

    public FeedSampler(
            Deployment deployment, Map<String, Object> admin, Map<String, Object> reader, FeedSamples samples) {
        topics = deployment.topics();
        tick = TICK_MILLIS * (1 + (deployment.partitions() - 1) / PARTITIONS_PER_TICK);
        adminSettings = admin;
        readerSettings = new HashMap<>(reader);
        readerSettings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10);
        this.samples = samples;
    }

    /** Runs until it is interrupted, and waits out any failure of the brokers. */
    @Override
    public void run() {
        Admin admin = Admin.create(adminSettings);
        try (var reader =
                new KafkaConsumer<>(readerSettings, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            while (true) {
                long at = (System.currentTimeMillis() / tick + 1) * tick;
                sleepUntil(at);
                sample(Feed.EXPOSURES, at, admin, reader);
                sleepUntil(at + tick / 2);
                sample(Feed.CLAIMS, at, admin, reader);
            }
        } catch (InterruptedException | InterruptException closing) {
            LOG.debug("No longer sampling the feeds");
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private void sleepUntil(long millis) throws InterruptedException {
        Thread.sleep(Math.max(0, Math.min(tick, millis - System.currentTimeMillis())));
    }

    private void sample(Feed feed, long at, Admin admin, KafkaConsumer<byte[], byte[]> reader)
            throws InterruptedException {
        try {
            countPartitions(admin, at);
            List<TopicPartition> events = partitionsOf(feed.topic(topics));
            List<TopicPartition> marks = partitionsOf(topics.feedMarks());
            samples.begin(feed);
            Map<TopicPartition, Long> found = ends(
                    admin,
                    Stream.concat(events.stream(), marks.stream()).toList(),
                    feed == Feed.CLAIMS ? IsolationLevel.READ_UNCOMMITTED : IsolationLevel.READ_COMMITTED);
            List<Long> ends = events.stream()
                    .map(partition -> Objects.requireNonNull(found.get(partition)))
                    .toList();
            if (!ends.equals(lastEnds.get(feed))) {
                // Only a later look shows that the new events are not of a load that has just begun.
                found.putAll(ends(admin, marks, IsolationLevel.READ_COMMITTED));
            }
            found.keySet().retainAll(marks);
            if (!found.equals(marksRead)) {
                samples.finish();
                readMarks(reader, found);
            } else if (System.currentTimeMillis() - at < tick + LATEST_SAMPLE_MILLIS) {
                lastEnds.put(feed, ends);
                Instant now = Instant.ofEpochMilli(at);
                long position =
                        marksRead.values().stream().mapToLong(Long::longValue).sum();
                samples.loads(board.loads(now));
                samples.add(feed, at, ends, board.marks(position, now));
            }
            failing = false;
        } catch (InterruptException closing) {
            throw closing;
        } catch (ExecutionException | TimeoutException | KafkaException failure) {
            if (!failing) {
                LOG.warn(
                        "The ends of the event topics cannot be read, so the last tables are kept: {}",
                        failure.toString());
            }
            failing = true;
            countedAt = 0;
        } finally {
            samples.finish();
        }
    }

    private List<TopicPartition> partitionsOf(String topic) {
        return partitions.getOrDefault(topic, List.of());
    }

    private void countPartitions(Admin admin, long at)
            throws ExecutionException, InterruptedException, TimeoutException {
        if (Math.abs(at - countedAt) < RECOUNT_MILLIS) {
            return;
        }
        var described = admin.describeTopics(List.of(topics.exposures(), topics.claims(), topics.feedMarks()));
        for (var topic : described.topicNameValues().entrySet()) {
            try {
                TopicDescription description = topic.getValue().get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
                partitions.put(
                        topic.getKey(),
                        IntStream.range(0, description.partitions().size())
                                .mapToObj(partition -> new TopicPartition(topic.getKey(), partition))
                                .toList());
            } catch (ExecutionException failure) {
                boolean neverMarked = topic.getKey().equals(topics.feedMarks())
                        && marksRead.isEmpty()
                        && failure.getCause() instanceof UnknownTopicOrPartitionException;
                if (!neverMarked) {
                    throw failure;
                }
            }
        }
        countedAt = at;
    }

    private static Map<TopicPartition, Long> ends(Admin admin, List<TopicPartition> of, IsolationLevel isolation)
            throws ExecutionException, InterruptedException, TimeoutException {
        Map<TopicPartition, Long> ends = new HashMap<>();
        admin.listOffsets(
                        of.stream().collect(Collectors.toMap(partition -> partition, unused -> OffsetSpec.latest())),
                        new ListOffsetsOptions(isolation).timeoutMs((int) PATIENCE.toMillis()))
                .all()
                .get(PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .forEach((partition, end) -> ends.put(partition, end.offset()));
        return ends;
    }

    /** A mark that arrives while this runs is timed from its arrival, so its sender's clock does not matter. */
    private void readMarks(KafkaConsumer<byte[], byte[]> reader, Map<TopicPartition, Long> ends)
            throws TimeoutException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        for (Map.Entry<TopicPartition, Long> entry : ends.entrySet()) {
            TopicPartition partition = entry.getKey();
            long end = entry.getValue();
            long from = marksRead.getOrDefault(partition, 0L);
            Stretches.Patience<TimeoutException> patience = position -> {
                if (System.nanoTime() - deadline > 0) {
                    throw new TimeoutException(partition + " was not read to its end");
                }
                return PATIENCE;
            };
            Stretches.read(reader, partition, from > end ? 0 : from, end, patience, mark -> {
                long now = System.currentTimeMillis();
                board.apply(mark, Instant.ofEpochMilli(replayed ? now : Math.min(now, mark.timestamp())));
                marksRead.put(partition, mark.offset() + 1);
                return true;
            });
            marksRead.put(partition, end);
        }
        replayed = true;
    }
}
