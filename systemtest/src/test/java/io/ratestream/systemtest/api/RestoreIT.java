package io.ratestream.systemtest.api;

import static io.ratestream.systemtest.api.Served.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.ratestream.avro.Claim;
import io.ratestream.avro.RateTable;
import io.ratestream.cli.testing.Cli;
import io.ratestream.client.Connection;
import io.ratestream.client.EventPublisher;
import io.ratestream.client.RateTables;
import io.ratestream.client.TableDigest;
import io.ratestream.client.TableHistory;
import io.ratestream.client.TableKey;
import io.ratestream.client.TopicReader;
import io.ratestream.intake.book.PlanFile;
import io.ratestream.processor.RatingService;
import io.ratestream.processor.ServiceSettings;
import io.ratestream.schemas.AvroSerializer;
import io.ratestream.schemas.SchemaRegistry;
import io.ratestream.server.testing.TestCluster;
import io.ratestream.server.topics.TopicSetup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A book with three versions of a table and an approval, restored under other names and with other schema ids. */
class RestoreIT {
    private static final String PLAN = Served.PLAN + "release: {maxMove: 5%, every: 1d, first: automatic}\n";

    @TempDir
    static Path folder;

    private static Served source;
    private static Path backup;
    private static List<String> history;

    @BeforeAll
    static void runAndBackUp() throws Exception {
        source = new Served(Files.createDirectory(folder.resolve("source")), PLAN);
        source.publishBook("north", 5);
        source.settle();
        long first = tables(source.connection).get(0).getVersion();
        source.run("release", "approve", "--version", first, "--reason", "Launch", "--by", "pricing")
                .ok();
        var unused = source.events.publish(Served.claim("large", 0, "north-0", 40_000));
        source.settle();
        try (var producer = source.connection.producer(Map.of())) {
            String topic = source.connection.topics().claims();
            byte[] claim = new AvroSerializer<Claim>(source.connection.registry())
                    .encode(topic, Served.claim("headed", 0, "north-1", 30_000));
            producer.send(new ProducerRecord<>(
                            topic,
                            0,
                            (byte[]) null,
                            Arrays.copyOfRange(claim, 5, claim.length),
                            new RecordHeaders().add("__value_schema_id", Arrays.copyOf(claim, 5))))
                    .get();
            producer.send(new ProducerRecord<>(topic, "not Avro".getBytes(UTF_8)))
                    .get();
        }
        source.settle();
        source.stopProcessor();
        history = history(source.connection);
        assertThat(tables(source.connection).get(0).getExperience().getClaims()).isEqualTo(22);
        backup = folder.resolve("backup");
        assertThat(source.run("backup", "--output", backup).ok().out()).containsPattern("\\.claims +23\n");
    }

    @AfterAll
    static void stop() {
        source.close();
    }

    @Test
    void aRestoreToAnotherRegistryKeepsTheAuditTrailAndNumbersOn() throws Exception {
        String name = TestCluster.uniqueName("restored");
        Path planFile = Files.writeString(folder.resolve(name + ".yaml"), "name: " + name + "\n" + PLAN);
        Map<String, Object> cluster =
                Map.of("bootstrap.servers", TestCluster.get().bootstrap(), SchemaRegistry.URL, "mock://" + name);
        Connection target = Connection.of(name, cluster);
        target.registry().idOf("other", Schema.create(Schema.Type.STRING));
        List<Object> where = List.of(
                "--plan", planFile, "--bootstrap", cluster.get("bootstrap.servers"), "--registry", "mock://" + name);

        assertThat(Cli.run("restore", "--from", backup, where).ok().err()).contains("give its digest too");
        Cli.run("restore", "--from", backup, where).ok();
        assertThat(history(target)).as("after a second run, which adds nothing").isEqualTo(history);

        TopicSetup.ensure(cluster, TopicSetup.all(target.topics()), 1);
        try (RatingService service = RatingService.start(
                        PlanFile.read(planFile),
                        ServiceSettings.of(cluster, folder.resolve(name)).withPartitions(1),
                        new SimpleMeterRegistry());
                EventPublisher events = EventPublisher.open(target)) {
            service.awaitSettled(Served.PATIENCE);
            eventually(() -> assertThat(history(target)).hasSizeGreaterThan(history.size()));
            assertContinues(history(target));
            JsonNode standing =
                    Cli.run("release", "list", "--format", "json", where).json().at("/tables/0");
            assertThat(standing.get("state").asText()).isEqualTo("NEEDS_APPROVAL");
            assertThat(standing.at("/inForce/release/reason").asText()).isEqualTo("Launch");

            events.publish(Served.claim("later", 0, "north-2", 700)).get();
            eventually(() -> assertThat(tables(target).get(0).getExperience().getClaims())
                    .isEqualTo(23));
        }
        assertThat(Cli.run("restore", "--from", backup, where).exits(1).err())
                .contains("holds records that are not in this backup");
    }

    @Test
    void numberingGoesOnAfterTopicsWereCopiedByHand() throws Exception {
        try (Served target = new Served(Files.createDirectory(folder.resolve("by-hand")), PLAN);
                var producer = target.connection.producer(Map.of())) {
            for (String suffix : List.of(".rate-history", ".exposures", ".claims")) {
                try (TopicReader reader =
                        source.connection.read(source.connection.topics().name() + suffix)) {
                    reader.forEach(record -> {
                        var unused = producer.send(new ProducerRecord<>(
                                target.connection.topics().name() + suffix,
                                null,
                                record.key(),
                                record.value(),
                                record.headers()));
                    });
                }
            }
            producer.flush();
            target.settle();
            eventually(() -> assertThat(history(target.connection))
                    .hasSize(history.size() + 1)
                    .last()
                    .asString()
                    .startsWith(history.size() + 1 + " "));
        }
    }

    @Test
    void aDamagedFileIsRefusedBeforeAnythingIsWritten() throws IOException {
        byte[] whole = Files.readAllBytes(backup);
        byte[] flipped = whole.clone();
        flipped[whole.length / 2] ^= 4;
        for (byte[] damaged :
                List.of(Arrays.copyOf(whole, whole.length - 40), flipped, new byte[0], "name: x".getBytes(UTF_8))) {
            Path file = Files.write(folder.resolve("damaged"), damaged);
            assertThat(source.run("restore", "--from", file).exits(2).err())
                    .containsAnyOf("damaged or cut short", "not a file that");
        }
    }

    @Test
    void aQuoteAndAnApprovalCanNameTheirTableByDigest() {
        ApiInstance api = source.startApi();
        String risk = "'territory': 'north', 'factors': {'Use': 'private', 'Age': 40}";
        JsonNode quote = api.post("/v1/quote", "{" + risk + "}", 200);
        String named = "'version': " + quote.get("version") + ", 'digest': '";
        String right = named + quote.get("digest").asText() + "', ";
        assertThat(quote.get("digest").asText())
                .isEqualTo(TableDigest.of(tables(source.connection).get(0)));

        api.post("/v1/quote", "{" + right + risk + "}", 200);
        api.post("/v1/quote", "{" + named + "00', " + risk + "}", 409);
        api.post("/v1/releases/all/north/approve", "{" + named + "00', 'by': 'a', 'reason': 'b'}", 409);
        assertThat(api.post("/v1/releases/all/north/approve", "{" + right + "'by': 'a', 'reason': 'b'}", 200)
                        .get("digest"))
                .isEqualTo(quote.get("digest"));
    }

    /** The last table comes again under the next version, and none comes from a part of the events. */
    private static void assertContinues(List<String> now) {
        assertThat(now).hasSize(history.size() + 1).startsWith(history.toArray(String[]::new));
        assertThat(now.get(history.size()))
                .isEqualTo(history.get(history.size() - 1).replaceFirst("\\d+", "" + now.size()));
    }

    private static List<RateTable> tables(Connection connection) {
        try (RateTables tables = RateTables.follow(connection)) {
            tables.awaitCaughtUp(Served.PATIENCE);
            return tables.all();
        }
    }

    /** Each version with its digest, but for the plan's name and the digest that holds it. */
    private static List<String> history(Connection connection) {
        List<String> lines = new ArrayList<>();
        TableHistory.of(connection).list(new TableKey("all", "north"), 0, 100, table -> {
            table.value().setPlan(null);
            table.value().getDigests().setPlan("");
            lines.add(table.value().getVersion() + " " + TableDigest.of(table.value()));
        });
        return lines;
    }
}
