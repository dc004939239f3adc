package io.ratestream.client;

import io.ratestream.avro.RateTable;
import io.ratestream.schemas.AvroDeserializer;
import io.ratestream.schemas.SchemaRegistry;
import io.ratestream.schemas.Topics;
import io.ratestream.schemas.WireFormat;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Where one plan's topics are. It holds nothing open, and can be shared.
 *
 * <p>Any Kafka setting is passed on, to one kind of client alone if it starts with {@code consumer.} or {@code
 * producer.}. Those that correctness rests on cannot be changed: readers are {@code read_committed} and belong to no
 * group, and writers are idempotent and wait for all replicas.
 */
public final class Connection {
    private static final Set<String> IDENTITIES = Set.of(
            ConsumerConfig.GROUP_ID_CONFIG,
            ConsumerConfig.GROUP_INSTANCE_ID_CONFIG,
            CommonClientConfigs.CLIENT_ID_CONFIG,
            ProducerConfig.TRANSACTIONAL_ID_CONFIG);

    private final Topics topics;
    private final Map<String, ?> settings;
    private final SchemaRegistry registry;
    private final boolean packsTables;

    private Connection(String plan, Map<String, ?> settings, boolean packsTables) {
        this.packsTables = packsTables;
        this.topics = new Topics(plan);
        this.settings = Map.copyOf(settings);
        this.registry = SchemaRegistry.of(settings);
    }

    /** A cluster that needs no credentials. */
    public static Connection of(String plan, String bootstrapServers, String registryUrl) {
        return of(
                plan,
                Map.of(
                        CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG,
                        bootstrapServers,
                        SchemaRegistry.URL,
                        registryUrl));
    }

    /**
     * Any cluster.
     *
     * @param plan the plan's name, which starts the names of its topics
     * @param settings Kafka's client settings together with those of Confluent's serializers; at least {@code
     *     bootstrap.servers} and {@code schema.registry.url}
     */
    public static Connection of(String plan, Map<String, ?> settings) {
        return new Connection(plan, settings, false);
    }

    /**
     * The same, with writers that give up on an event after this long, or half as long if they cannot find its topic.
     * Kafka's own limits are two minutes and one.
     */
    public Connection withDeliveryTimeout(Duration timeout) {
        Map<String, Object> changed = new HashMap<>(settings);
        int millis = Math.toIntExact(timeout.toMillis());
        changed.put("producer." + ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, millis);
        changed.put("producer." + ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, millis / 2);
        changed.put("producer." + ProducerConfig.MAX_BLOCK_MS_CONFIG, millis / 2);
        return new Connection(topics.name(), changed, packsTables);
    }

    /**
     * The same, with {@link RateTables} that stay compressed in memory, for a book of thousands of territories. They take
     * about a sixth of the heap. Quotes are as fast, but reading a table's lists may first decode it.
     */
    public Connection withPackedTables() {
        return new Connection(topics.name(), settings, true);
    }

    public Topics topics() {
        return topics;
    }

    public SchemaRegistry registry() {
        return registry;
    }

    /** Starts following a compacted topic with text keys. */
    public <V extends SpecificRecord> TopicFollower<V> follow(String topic, Class<V> type, TopicFollower.Sink<V> sink) {
        return TopicFollower.start(
                consumer(settings, 100), topic, new AvroDeserializer<>(type, registry)::decode, sink);
    }

    TopicFollower<RateTable> followTables(String topic, TopicFollower.Sink<RateTable> sink) {
        Function<byte[], RateTable> decoder = new AvroDeserializer<>(RateTable.class, registry)::decode;
        return TopicFollower.start(
                consumer(settings, 100),
                topic,
                packsTables ? record -> PackedTable.of(record, decoder) : decoder,
                sink);
    }

    TopicFollower<byte[]> followBytes(String topic, TopicFollower.Sink<byte[]> sink) {
        return TopicFollower.startEager(consumer(settings, 100), topic, sink);
    }

    /** Opens a topic for look-ups. */
    public TopicReader read(String topic) {
        return TopicReader.open(settings, topic);
    }

    /** Opens a producer, with settings of the caller's that override all others. */
    public Producer<byte[], byte[]> producer(Map<String, ?> overrides) {
        Map<String, Object> config = new HashMap<>(Map.of(
                ProducerConfig.LINGER_MS_CONFIG,
                5,
                ProducerConfig.BATCH_SIZE_CONFIG,
                128 << 10,
                ProducerConfig.COMPRESSION_TYPE_CONFIG,
                "lz4",
                ProducerConfig.MAX_REQUEST_SIZE_CONFIG,
                WireFormat.MAX_RECORD_BYTES));
        config.putAll(settingsFor(settings, "producer.", ProducerConfig.configNames()));
        config.put(ProducerConfig.ACKS_CONFIG, "all");
        config.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
        config.putAll(overrides);
        return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Opens an administrative client. */
    public Admin admin() {
        return Admin.create(settingsFor(settings, "admin.", AdminClientConfig.configNames()));
    }

    /** A request to a broker queues behind a fetch that is waiting there, so that wait is kept short. */
    static Consumer<byte[], byte[]> consumer(Map<String, ?> settings, int fetchWaitMillis) {
        Map<String, Object> config = settingsFor(settings, "consumer.", ConsumerConfig.configNames());
        config.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, fetchWaitMillis);
        config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    /** Settings that Kafka does not know are kept too, since its plug-ins (of SASL, say) may. */
    private static Map<String, Object> settingsFor(Map<String, ?> settings, String prefix, Set<String> known) {
        Map<String, Object> config = new HashMap<>(settings);
        for (String name : known) {
            Object specific = settings.get(prefix + name);
            if (specific != null) {
                config.put(name, specific);
            }
        }
        config.keySet().removeAll(IDENTITIES);
        return config;
    }
}
