package io.ratestream.processor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.avro.RateTable;
import io.ratestream.avro.Status;
import io.ratestream.intake.mapping.AvroEvents;
import io.ratestream.processor.cut.Feed;
import io.ratestream.processor.cut.FeedSamples;
import io.ratestream.processor.cut.FetchPositions;
import io.ratestream.processor.cut.Marks;
import io.ratestream.processor.intake.WriterSchemas;
import io.ratestream.processor.rating.BookRaters;
import io.ratestream.processor.rating.BookRefresher;
import io.ratestream.processor.rating.Fitting;
import io.ratestream.processor.rating.Raters;
import io.ratestream.processor.rating.RatingMeters;
import io.ratestream.processor.stage.Deployment;
import io.ratestream.processor.statistics.Mirror;
import io.ratestream.schemas.AvroDeserializer;
import io.ratestream.schemas.AvroSerializer;
import io.ratestream.schemas.SchemaRegistry;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;

/** Both topologies without a broker or a thread: time moves, and fits run, only when a test says so. */
final class Bench implements AutoCloseable {
    final Plan plan;
    final Deployment deployment;
    final SchemaRegistry registry;
    final MeterRegistry meters = new SimpleMeterRegistry();
    final Mirror mirror;
    final TopologyTestDriver generation;
    final TopologyTestDriver publisher;

    /** The fits of slow territories, which wait here until a test runs them. */
    final Queue<Runnable> slowFits = new ArrayDeque<>();

    /** The input records that the instance is told it has yet to read. */
    long lag;

    /** What senders have stated on the marks topic. */
    Marks marks = Marks.NONE;

    /** The claims that are on their topic, and that the service has yet to be given. */
    long unreadClaims;

    private final FeedSamples samples = new FeedSamples();
    private final Map<String, Long> ends = new HashMap<>();
    private final BookRefresher refresher;
    private final AvroSerializer<SpecificRecord> serializer;
    private final Map<String, List<KeyValue<byte[], byte[]>>> written = new HashMap<>();
    private Instant now = Instant.parse("2024-12-30T12:00:00Z");

    /** The wall clock of the drivers, which moves only by pulses. */
    private Instant driverTime = now;

    Bench(String yaml, Path folder) {
        this(yaml, folder, UnaryOperator.identity());
    }

    Bench(String yaml, Path folder, UnaryOperator<Raters> models) {
        plan = PlanReader.read(yaml, "plan.yaml");
        deployment = new Deployment(plan, 1);
        registry = SchemaRegistry.of(Map.of(SchemaRegistry.URL, "mock://" + folder.getFileName()));
        serializer = new AvroSerializer<>(registry);
        mirror = new Mirror(1);
        RatingMeters rating = new RatingMeters(meters, Tags.empty());
        Clock clock = new BenchClock();
        refresher = new BookRefresher(
                plan, mirror, models.apply(new BookRaters(plan, registry)), clock, this::nanos, () -> lag, rating);
        Fitting fitting =
                new Fitting(refresher, samples, Runnable::run, slowFits::add, rating, () -> 0, false, this::nanos);
        Topologies topologies = new Topologies(deployment, registry);
        generation = driver(
                topologies.generation(
                        new WriterSchemas(registry, Runnable::run),
                        mirror,
                        fitting,
                        new FetchPositions(deployment.topics()),
                        null),
                deployment.applicationId(),
                folder);
        publisher = driver(
                topologies.publisher(
                        meters.counter("published"), (topics, sink) -> CompletableFuture.completedFuture(null)),
                deployment.publisherId(),
                folder);
    }

    private TopologyTestDriver driver(Topology topology, String applicationId, Path folder) {
        Properties settings = new Properties();
        settings.put("application.id", applicationId);
        settings.put("state.dir", folder.toString());
        return new TopologyTestDriver(topology, settings, now);
    }

    private long nanos() {
        return Duration.between(Instant.parse("2024-01-01T00:00:00Z"), now).toNanos();
    }

    void send(List<? extends Event> events) {
        for (Event event : events) {
            String topic = event instanceof ClaimEvent
                    ? deployment.topics().claims()
                    : deployment.topics().exposures();
            SpecificRecord record = event instanceof ClaimEvent claim
                    ? AvroEvents.toAvro(claim)
                    : AvroEvents.toAvro((ExposureEvent) event);
            pipe(generation, topic, new byte[0], serializer.encode(topic, record));
        }
    }

    void pipe(TopologyTestDriver driver, String topic, byte[] key, byte[] value) {
        ends.merge(topic, 1L, Long::sum);
        driver.createInputTopic(topic, new ByteArraySerializer(), new ByteArraySerializer())
                .pipeInput(key, value, now);
    }

    void lookAtBook() {
        refresher.poll();
    }

    void elapse(Duration time) {
        now = now.plus(time);
    }

    /** Moves the clock, then gives the timers the few pulses that a change needs to become a table. */
    void pass(Duration time) {
        now = now.plus(time);
        for (int pulse = 0; pulse < 4; pulse++) {
            pulse();
        }
    }

    /** One tick of the sampler, and one look at each timer. */
    void pulse() {
        now = now.plus(deployment.pulse());
        driverTime = driverTime.plus(deployment.pulse());
        for (Feed feed : Feed.values()) {
            long end =
                    ends.getOrDefault(feed.topic(deployment.topics()), 0L) + (feed == Feed.CLAIMS ? unreadClaims : 0);
            samples.begin(feed);
            samples.add(feed, driverTime.toEpochMilli(), List.of(end), marks);
        }
        refresher.poll();
        generation.advanceWallClockTime(deployment.pulse());
        drain(generation, deployment.fitsTopic())
                .forEach(fit -> pipe(publisher, deployment.fitsTopic(), fit.key, fit.value));
        publisher.advanceWallClockTime(deployment.pulse());
    }

    Map<String, RateTable> tables() {
        return latest(deployment.topics().rateTables(), RateTable.class);
    }

    Map<String, Status> status() {
        return latest(deployment.topics().status(), Status.class);
    }

    <T extends SpecificRecord> Map<String, T> latest(String topic, Class<T> type) {
        AvroDeserializer<T> reader = new AvroDeserializer<>(type, registry);
        Map<String, T> latest = new TreeMap<>();
        written(topic)
                .forEach(record -> latest.compute(
                        new String(record.key, UTF_8), (key, old) -> reader.deserialize(topic, record.value)));
        return latest;
    }

    /** All that either application has written to a topic. */
    List<KeyValue<byte[], byte[]>> written(String topic) {
        drain(generation, topic);
        drain(publisher, topic);
        return written.get(topic);
    }

    private List<KeyValue<byte[], byte[]>> drain(TopologyTestDriver driver, String topic) {
        List<KeyValue<byte[], byte[]>> records = driver.producedTopicNames().contains(topic)
                ? driver.createOutputTopic(topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
                        .readKeyValuesToList()
                : List.of();
        written.computeIfAbsent(topic, unused -> new ArrayList<>()).addAll(records);
        return records;
    }

    @Override
    public void close() {
        generation.close();
        publisher.close();
    }

    private final class BenchClock extends Clock {
        @Override
        public Instant instant() {
            return now;
        }

        @Override
        public ZoneId getZone() {
            return ZoneOffset.UTC;
        }

        @Override
        public Clock withZone(ZoneId zone) {
            throw new UnsupportedOperationException();
        }
    }
}
