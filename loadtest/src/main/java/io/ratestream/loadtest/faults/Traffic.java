package io.ratestream.loadtest.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.ledger.Ledger;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.avro.Claim;
import io.ratestream.avro.Exposure;
import io.ratestream.client.Connection;
import io.ratestream.intake.mapping.AvroEvents;
import io.ratestream.schemas.AvroSerializer;
import io.ratestream.schemas.Topics;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Sends a steady load, and probes. Every event also goes into a ledger in memory, that of {@code fit}.
 *
 * <p>Half of the policies and claims go to the event topics and half to a source topic, each to the next partition in turn.
 * A probe has enough to pass through every partition, so once its claims are in the tables the whole service works.
 */
final class Traffic implements AutoCloseable {
    private static final Duration BURST = Duration.ofMillis(100);

    private final Connection connection;
    private final Topics topics;
    private final EndlessBook book;
    private final int eventsPerSecond;
    private final AvroSerializer<SpecificRecord> serializer;
    private final Ledger ledger;
    private final Queue<SpecificRecord> unsent = new ArrayDeque<>();
    private final Map<String, Integer> partitions = new HashMap<>();
    private final Map<String, Integer> turns = new HashMap<>();

    /** By key and revision. */
    private final Map<String, Event> inSource = new LinkedHashMap<>();

    private final AtomicReference<@Nullable Exception> lost = new AtomicReference<>();
    private @Nullable Producer<byte[], byte[]> producer;
    private CompletableFuture<?> load = CompletableFuture.completedFuture(true);
    private volatile boolean stopping;
    private int schemasAdded;

    /** Sends the book's past at once. The load begins with {@link #start}. */
    Traffic(Connection connection, Plan plan, EndlessBook book, int eventsPerSecond, int partitions) {
        this.connection = connection;
        this.book = book;
        this.eventsPerSecond = eventsPerSecond;
        topics = connection.topics();
        serializer = new AvroSerializer<>(connection.registry());
        ledger = new Ledger(plan);
        inputs().forEach(topic -> this.partitions.put(topic, partitions));
        book.past().forEach(this::send);
    }

    List<String> inputs() {
        return List.of(topics.exposures(), topics.claims(), SourceRecords.TOPIC);
    }

    void start() {
        stopping = false;
        load = CompletableFuture.runAsync(this::run, work -> new Thread(work, "load").start());
    }

    /** Stops the load, and returns the ledger of all that was sent once the brokers have it all. */
    Ledger stop() {
        stopping = true;
        load.join();
        // The delivery timeout ends this wait sooner.
        closeProducer(Duration.ofDays(1));
        if (lost.get() != null) {
            throw new IllegalStateException("an event could not be delivered: " + lost.get(), lost.get());
        }
        return ledger;
    }

    /** Sends a probe, and returns how many claims each probed territory's table will then show. */
    Map<String, Long> probe() {
        EndlessBook.Probe probe = book.nextProbe();
        probe.events().forEach(this::send);
        return probe.claims();
    }

    /** Registers a later schema of claims, and returns a probe in it, which no instance can read without the registry. */
    Supplier<Map<String, Long>> probeInNewSchema(Site site) throws InterruptedException {
        Schema current = Claim.getClassSchema();
        List<Schema.Field> fields = new ArrayList<>();
        current.getFields().forEach(field -> fields.add(new Schema.Field(field, field.schema())));
        fields.add(new Schema.Field("added" + schemasAdded++, Schema.create(Schema.Type.INT), null, 0));
        Schema later = Schema.createRecord(current.getName(), null, current.getNamespace(), false, fields);
        int id = site.register(connection.registry(), topics.claims(), later);
        // The added field is last, and its value of zero is one zero byte.
        UnaryOperator<byte[]> inLater = record -> ByteBuffer.wrap(Arrays.copyOf(record, record.length + 1))
                .putInt(1, id)
                .array();
        return () -> {
            EndlessBook.Probe probe = book.nextProbe();
            probe.events()
                    .forEach(event -> sendAvro(event, event instanceof Claim ? inLater : UnaryOperator.identity()));
            return probe.claims();
        };
    }

    /** Gives one of the inputs one more partition, and sends to it from now on. */
    synchronized void widen(String topic, Site site) throws InterruptedException {
        int count = partitions.merge(topic, 1, Integer::sum);
        site.await("a new partition", () -> site.admin.widen(topic, count));
    }

    /** After a restore the source is read from its start, so each of its events comes once more. */
    synchronized void expectSourceAgain() {
        inSource.values().forEach(ledger::add);
    }

    private void run() {
        long began = System.nanoTime();
        for (long sent = 0; !stopping; sent++) {
            if (began + sent * Duration.ofSeconds(1).toNanos() / eventsPerSecond > System.nanoTime()) {
                LockSupport.parkNanos(BURST.toNanos());
            }
            if (unsent.isEmpty()) {
                unsent.addAll(book.nextRound());
            }
            send(unsent.remove());
        }
    }

    /** The source gets no repeats: whether it passes one on depends on the order in which it reads its partitions. */
    private synchronized void send(SpecificRecord record) {
        String key = SourceRecords.key(record);
        Event event = event(record);
        if (key.hashCode() % 2 == 0) {
            sendAvro(record, UnaryOperator.identity());
        } else if (inSource.putIfAbsent(key + " " + event.revision(), event) == null) {
            produce(SourceRecords.TOPIC, key.getBytes(UTF_8), SourceRecords.value(record), event);
        }
    }

    private void sendAvro(SpecificRecord record, UnaryOperator<byte[]> encoding) {
        String topic = record instanceof Claim ? topics.claims() : topics.exposures();
        produce(topic, null, encoding.apply(serializer.encode(topic, record)), event(record));
    }

    private static Event event(SpecificRecord record) {
        return record instanceof Claim claim ? AvroEvents.fromAvro(claim) : AvroEvents.fromAvro((Exposure) record);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps any failure.
    private synchronized void produce(String topic, byte @Nullable [] key, byte[] value, Event event) {
        if (producer == null) {
            producer = connection.producer(Map.of("request.timeout.ms", 10_000));
        }
        ledger.add(event);
        int partition = turns.merge(topic, 1, Integer::sum) % Objects.requireNonNull(partitions.get(topic));
        producer.send(new ProducerRecord<>(topic, partition, key, value), (where, failure) -> {
            if (failure != null) {
                lost.set(failure);
            }
        });
    }

    private synchronized void closeProducer(Duration limit) {
        if (producer != null) {
            producer.close(limit);
            producer = null;
        }
    }

    @Override
    public void close() {
        stopping = true;
        load.exceptionally(failure -> null).join();
        closeProducer(Duration.ZERO);
    }
}
