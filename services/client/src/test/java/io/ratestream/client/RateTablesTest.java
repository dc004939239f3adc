package io.ratestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.ratestream.avro.RateTable;
import io.ratestream.schemas.BadRecordException;
import io.ratestream.schemas.RegistryUnavailableException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Record values here are just the version, as text. */
class RateTablesTest {
    private static final String TOPIC = "motor.rate-tables";
    private static final TopicPartition PARTITION = new TopicPartition(TOPIC, 0);
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final MockConsumer<byte[], byte[]> consumer = new MockConsumer<>("earliest");
    private final List<String> decoded = new CopyOnWriteArrayList<>();
    private final List<String> changes = new CopyOnWriteArrayList<>();
    private volatile boolean registryDown;
    private long offset;
    private RateTables tables;

    private void createTopic() {
        consumer.updateBeginningOffsets(Map.of(PARTITION, 0L));
        consumer.updateEndOffsets(Map.of(PARTITION, offset));
        consumer.updatePartitions(TOPIC, List.of(new PartitionInfo(TOPIC, 0, null, null, null)));
    }

    private void follow() {
        tables = new RateTables(sink -> TopicFollower.start(consumer, TOPIC, this::decode, sink), null);
    }

    private void publish(String territory, String version) {
        byte[] key = ("all/" + territory).getBytes(UTF_8);
        var record = new ConsumerRecord<>(TOPIC, 0, offset++, key, version == null ? null : version.getBytes(UTF_8));
        consumer.updateEndOffsets(Map.of(PARTITION, offset));
        consumer.schedulePollTask(() -> consumer.addRecord(record));
    }

    private RateTable decode(byte[] value) {
        String version = new String(value, UTF_8).strip();
        decoded.add(version);
        if (registryDown) {
            throw new RegistryUnavailableException("the registry is away");
        } else if (version.equals("junk")) {
            throw new BadRecordException("junk");
        }
        RateTable table = Tables.table(Tables.model(List.of("Intercept"), Tables.certain(-2)));
        table.setVersion(Long.parseLong(version));
        return table;
    }

    @Test
    void aBacklogTooLargeToKeepUndecodedStillAnnouncesOnlyTheNewestOfEachTable() {
        String padding = " ".repeat(TopicFollower.MOST_UNDECODED_BYTES);
        publish("north", "1" + padding);
        publish("south", "1" + padding);
        publish("west", "1" + padding);
        publish("north", "2");
        publish("west", null);
        follow();
        tables.onChange(this::record);
        createTopic();
        tables.awaitCaughtUp(PATIENCE);
        assertThat(decoded).containsExactly("1", "1", "1", "2");
        assertThat(changes).containsExactly("all/south none>1", "all/north none>2");
    }

    private void record(TableChange change) {
        changes.add(change.key() + " " + version(change.previous()) + ">" + version(change.current()));
    }

    private static String version(RateTable table) {
        return table == null ? "none" : Long.toString(table.getVersion());
    }

    @AfterEach
    void close() {
        tables.close();
        assertThat(consumer.closed()).isTrue();
    }

    @Test
    void aStartReadsOnlyTheNewestVersionOfEachTable() {
        createTopic();
        List.of("1", "2", "3").forEach(version -> publish("north", version));
        publish("south", "4");
        publish("south", null);
        follow();
        tables.awaitCaughtUp(PATIENCE);

        assertThat(decoded).containsExactly("3");
        assertThat(tables.keys()).containsExactly(new TableKey("all", "north"));
    }

    @Test
    void aListenerHearsOfWhatIsHeldAndThenOfEachChangeEvenIfAnotherThrows() {
        createTopic();
        publish("north", "1");
        follow();
        tables.awaitCaughtUp(PATIENCE);
        tables.onChange(change -> {
            throw new IllegalStateException("a careless listener");
        });
        tables.onChange(this::record);
        publish("north", "2");
        publish("north", null);
        tables.awaitCaughtUp(PATIENCE);

        assertThat(changes).containsExactly("all/north none>1", "all/north 1>2", "all/north 2>none");
        assertThatThrownBy(() -> tables.quoter("all", "north")).isInstanceOf(NoSuchTableException.class);
    }

    @Test
    void anUnknownTerritoryOrCoverageIsNamed() {
        createTopic();
        publish("north/east", "1");
        follow();
        tables.awaitCaughtUp(PATIENCE);

        assertThat(tables.quoter("all", "north/east").table().getVersion()).isEqualTo(1);
        assertThatThrownBy(() -> tables.quoter("all", "west"))
                .hasMessageContainingAll("territory 'west'", "the territories are 'north/east'");
        assertThatThrownBy(() -> tables.quoter("theft", "north/east"))
                .hasMessageContainingAll("coverage 'theft'", "the coverages are 'all'");
    }

    @Test
    void aMissingTopicIsExplainedAndWaitedFor() {
        follow();
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThatThrownBy(() -> tables.awaitCaughtUp(Duration.ofMillis(10)))
                        .hasMessageContaining("does not exist"));
        assertThatThrownBy(() -> tables.quoter("all", "north")).hasMessageContaining("awaitCaughtUp");

        publish("north", "1");
        createTopic();
        tables.awaitCaughtUp(PATIENCE);
        assertThat(tables.table("all", "north")).isPresent();
    }

    @Test
    void aRegistryOutageDelaysATableAndBadBytesLeaveTheLastOne() {
        createTopic();
        registryDown = true;
        publish("north", "1");
        follow();
        await().atMost(Duration.ofMinutes(1)).until(() -> decoded.size() > 1);
        assertThat(tables.hasCaughtUp()).isFalse();

        registryDown = false;
        tables.awaitCaughtUp(PATIENCE);
        publish("north", "junk");
        tables.awaitCaughtUp(PATIENCE);
        assertThat(tables.quoter("all", "north").table().getVersion()).isEqualTo(1);
    }
}
