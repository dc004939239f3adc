package io.ratestream.processor.intake;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.ClaimStatus;
import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.avro.Claim;
import io.ratestream.avro.Exposure;
import io.ratestream.intake.mapping.AvroEvents;
import io.ratestream.processor.stage.Origin;
import io.ratestream.schemas.AvroDeserializer;
import io.ratestream.schemas.AvroSerializer;
import io.ratestream.schemas.BadRecordException;
import io.ratestream.schemas.SchemaRegistry;
import io.ratestream.schemas.Schemas;
import io.ratestream.schemas.Topics;
import io.ratestream.schemas.WireFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Test;

class EventReaderTest {
    private static final LocalDate DAY = LocalDate.of(2024, 2, 29);

    // Every field differs from its neighbours, so a reader that fell out of step with the schema would show.
    private static final ExposureEvent EXPOSURE = new ExposureEvent(
            "P\u00e9",
            "S",
            7,
            true,
            "north",
            Map.of("Use", "private", "Age", "31"),
            List.of("fire", "theft"),
            DAY,
            DAY.plusDays(9),
            0.25,
            "2024");
    private static final ClaimEvent CLAIM = new ClaimEvent(
            "C",
            -3,
            "P",
            "S",
            "fire",
            DAY,
            DAY.plusDays(1),
            DAY.plusDays(2),
            ClaimStatus.VOID,
            List.of("storm"),
            12_345L,
            "EUR",
            4);

    private final SchemaRegistry registry = SchemaRegistry.of(Map.of(SchemaRegistry.URL, "mock://event-reader"));
    private final WriterSchemas schemas = new WriterSchemas(registry, Runnable::run);
    private final EventReader<Exposure> exposures = EventReader.ofExposures(schemas);
    private final EventReader<Claim> claims = EventReader.ofClaims(schemas);
    private final byte[] exposureBytes =
            new AvroSerializer<Exposure>(registry).encode("e", AvroEvents.toAvro(EXPOSURE));
    private final byte[] claimBytes = new AvroSerializer<Claim>(registry).encode("c", AvroEvents.toAvro(CLAIM));

    @Test
    void readsEveryField() {
        assertThat(exposures.read("events", List.of(), exposureBytes)).isEqualTo(EXPOSURE);
        assertThat(claims.read("events", List.of(), claimBytes)).isEqualTo(CLAIM);
    }

    @Test
    void theServiceWritesEventsAsAvroDoes() {
        OwnEvents own = new OwnEvents(new Topics("p"), registry);
        ExposureEvent priced = ExposureEvent.Fields.EVENT.of(
                "P", "", 0, false, "all", Map.of(), List.of(), null, null, null, null, -5L, Map.of("fire", 7L), "A");
        ClaimEvent payment = new ClaimEvent(
                "C", 1, "P", null, null, null, null, null, ClaimStatus.OPEN, List.of(), null, null, 1, "T");

        for (ExposureEvent event : List.of(EXPOSURE, priced)) {
            assertThat(own.write(event))
                    .isEqualTo(new AvroSerializer<Exposure>(registry).encode("p.exposures", AvroEvents.toAvro(event)));
            assertThat(own.readExposure(own.write(event))).isEqualTo(event);
        }
        for (ClaimEvent event : List.of(CLAIM, payment)) {
            assertThat(own.write(event))
                    .isEqualTo(new AvroSerializer<Claim>(registry).encode("p.claims", AvroEvents.toAvro(event)));
            assertThat(own.readClaim(own.write(event))).isEqualTo(event);
        }
    }

    @Test
    void readsASchemaIdFromAHeaderAlsoAfterTheRecordHasWaited() {
        List<Header> headers = List.of(new RecordHeader("__value_schema_id", Arrays.copyOf(claimBytes, 5)));
        byte[] value = Arrays.copyOfRange(claimBytes, 5, claimBytes.length);
        Input waited = Input.decode(new Input("events", new Origin(0, 1), null, value, headers).encode());

        assertThat(claims.read(waited.topic(), waited.headers(), waited.value()))
                .isEqualTo(CLAIM);
        assertThat(claims.read("events", headers, claimBytes))
                .as("with a prefix as well")
                .isEqualTo(CLAIM);
    }

    @Test
    void aProducersOwnFieldIsStillPassedOverWhenAReleaseTakesItsName() throws IOException {
        Schema writer = SchemaBuilder.record("io.ratestream.avro.Exposure")
                .fields()
                .requiredDouble("premium")
                .requiredString("policy")
                .endRecord();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(ByteBuffer.allocate(5)
                .putInt(1, registry.idOf("namesake-value", writer))
                .array());
        Encoder fields = EncoderFactory.get().directBinaryEncoder(out, null);
        fields.writeDouble(412.5);
        fields.writeString("P");

        assertThat(exposures.read("events", List.of(), out.toByteArray()))
                .isEqualTo(
                        AvroEvents.fromAvro(Exposure.newBuilder().setPolicy("P").build()));
    }

    @Test
    void readsAProducerWithOtherFields() throws IOException {
        Schema writer = SchemaBuilder.record("io.ratestream.avro.Claim")
                .fields()
                .requiredString("adjuster")
                .requiredString("policy")
                .requiredString("claim")
                .endRecord();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(ByteBuffer.allocate(5)
                .putInt(1, registry.idOf("other-value", writer))
                .array());
        Encoder fields = EncoderFactory.get().directBinaryEncoder(out, null);
        for (String text : List.of("unused", "P", "C")) {
            fields.writeString(text);
        }
        assertThat(claims.read("events", List.of(), out.toByteArray()))
                .isEqualTo(new ClaimEvent(
                        "C", 0, "P", null, null, null, null, null, ClaimStatus.CLOSED, List.of(), null, null, 1));
    }

    @Test
    void producersOnEveryReleasedSchemaStayOnTheFastPath() throws IOException {
        List<Path> releases;
        try (Stream<Path> folders =
                Files.list(Path.of(System.getProperty("ratestream.root"), "schemas/src/test/released"))) {
            releases = folders.filter(folder -> Files.exists(folder.resolve("exposure.avsc")))
                    .toList();
        }
        assertThat(releases).isNotEmpty();
        for (Path release : releases) {
            assertReadDirectly(
                    exposures, Schemas.parse(Files.readString(release.resolve("exposure.avsc"))), exposureBytes);
            assertReadDirectly(claims, Schemas.parse(Files.readString(release.resolve("claim.avsc"))), claimBytes);
        }
    }

    @Test
    void aProducerFromBeforeTheLastOptionalFieldsStaysOnTheFastPath() throws IOException {
        assertReadDirectly(exposures, firstFields(Exposure.getClassSchema(), 9), exposureBytes);
        assertThat(FieldReader.canRead(firstFields(Exposure.getClassSchema(), 6), Exposure.getClassSchema()))
                .as("coverages default to a list, which only resolution supplies")
                .isFalse();
    }

    private static Schema firstFields(Schema schema, int count) {
        return Schema.createRecord(
                schema.getFullName(),
                null,
                null,
                false,
                schema.getFields().stream()
                        .limit(count)
                        .map(field -> new Schema.Field(field, field.schema()))
                        .toList());
    }

    /** Rewrites a current record in an older schema, and expects the direct reading of it to equal Avro's. */
    private void assertReadDirectly(EventReader<?> reader, Schema older, byte[] current) throws IOException {
        Schema now = registry.schema(WireFormat.schemaId(current));
        assertThat(FieldReader.canRead(older, now))
                .as("add fields at the end, with a default of null")
                .isTrue();
        GenericRecord fields = new GenericDatumReader<GenericRecord>(now, older)
                .read(null, DecoderFactory.get().binaryDecoder(current, 5, current.length - 5, null));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(ByteBuffer.allocate(5)
                .putInt(1, registry.idOf("older-value", older))
                .array());
        new GenericDatumWriter<GenericRecord>(older)
                .write(fields, EncoderFactory.get().directBinaryEncoder(out, null));
        byte[] record = out.toByteArray();
        Event resolved = older.getName().equals("Claim")
                ? AvroEvents.fromAvro(new AvroDeserializer<>(Claim.class, registry).decode(record))
                : AvroEvents.fromAvro(new AvroDeserializer<>(Exposure.class, registry).decode(record));
        assertThat(reader.read("events", List.of(), record)).isEqualTo(resolved);
    }

    @Property(tries = 3_000, seed = "5")
    void damagedBytesAreReadOrRefusedJustAsAvroWould(@ForAll long seed) {
        Random random = new Random(seed);
        var resolvedExposures = new AvroDeserializer<>(Exposure.class, registry);
        var resolvedClaims = new AvroDeserializer<>(Claim.class, registry);
        assertAgree(
                exposures,
                bytes -> AvroEvents.fromAvro(resolvedExposures.decode(bytes)),
                damage(exposureBytes, random));
        assertAgree(claims, bytes -> AvroEvents.fromAvro(resolvedClaims.decode(bytes)), damage(claimBytes, random));
    }

    private static void assertAgree(EventReader<?> direct, Function<byte[], Event> avro, byte[] record) {
        if (catchThrowable(() -> avro.apply(record)) == null) {
            assertThat(direct.read("events", List.of(), record)).isEqualTo(avro.apply(record));
        } else {
            assertThat(catchThrowable(() -> direct.read("events", List.of(), record)))
                    .isInstanceOf(BadRecordException.class);
        }
    }

    private static byte[] damage(byte[] record, Random random) {
        byte[] damaged = record.clone();
        damaged[5 + random.nextInt(record.length - 5)] =
                (byte) (random.nextBoolean() ? random.nextInt(6) : random.nextInt());
        return damaged;
    }
}
