package io.ratestream.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.avro.Claim;
import io.ratestream.avro.Exposure;
import io.ratestream.avro.RateTable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded damage to valid records ends in a record that survives a round trip, or in a refusal with a reason. */
class WireFuzzTest {
    private static final int TRIES = 10_000;
    private static final byte[] HUGE_LENGTH = HexFormat.of().parseHex("feffffff0f");

    private final SchemaRegistry registry = SchemaRegistry.of(Map.of(SchemaRegistry.URL, "mock://fuzz"));

    @ParameterizedTest
    @ValueSource(classes = {Exposure.class, Claim.class, RateTable.class})
    <T extends SpecificRecord> void damagedRecordsAreReadOrRefused(Class<T> type) {
        Schema schema = GeneratedClasses.schema(type);
        AvroDeserializer<T> reader = new AvroDeserializer<>(type, registry);
        AvroSerializer<T> writer = new AvroSerializer<>(registry);
        Random random = new Random(20);
        int read = 0;
        int refused = 0;
        int tries = type == RateTable.class ? TRIES / 20 : TRIES;
        for (Object valid : new RandomData(schema, 20, 7)) {
            byte[] original = Samples.written(registry, schema, valid);
            for (int i = 0; i < tries / 20; i++) {
                byte[] damaged = damage(original, random);
                try {
                    byte[] again = writer.encode("fuzz", reader.decode(damaged));
                    assertThat(writer.encode("fuzz", reader.decode(again))).hasSameSizeAs(again);
                    read++;
                } catch (BadRecordException e) {
                    assertThat(e.getMessage()).isNotBlank().doesNotEndWith(": null");
                    refused++;
                }
            }
        }
        assertThat(read).as("damage that leaves a record").isGreaterThan(tries / 100);
        assertThat(refused).as("damage that does not").isGreaterThan(tries / 4);
    }

    @Property(seed = "3", tries = 300)
    void readsWhatAvrosOwnEncoderWrites(@ForAll long whole, @ForAll double real, @ForAll String text)
            throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Encoder encoder = EncoderFactory.get().directBinaryEncoder(out, null);
        encoder.writeLong(whole);
        encoder.writeInt((int) whole);
        encoder.writeDouble(real);
        encoder.writeFloat((float) real);
        encoder.writeString(text);

        BoundedDecoder decoder = new BoundedDecoder(out.toByteArray(), 0);

        assertThat(decoder.readLong()).isEqualTo(whole);
        assertThat(decoder.readInt()).isEqualTo((int) whole);
        assertThat(decoder.readDouble()).isEqualTo(real);
        assertThat(decoder.readFloat()).isEqualTo((float) real);
        assertThat(decoder.readString()).isEqualTo(text);
        assertThat(decoder.remainingBytes()).isZero();
    }

    private static byte[] damage(byte[] original, Random random) {
        byte[] bytes = original.clone();
        int at = random.nextInt(bytes.length);
        switch (random.nextInt(5)) {
            case 0 -> bytes[at] = (byte) (bytes[at] ^ (1 << random.nextInt(8)));
            case 1 -> bytes[at] = (byte) random.nextInt();
            case 2 -> bytes = Arrays.copyOf(bytes, random.nextInt(bytes.length + 4));
            case 3 -> System.arraycopy(HUGE_LENGTH, 0, bytes, at, Math.min(HUGE_LENGTH.length, bytes.length - at));
            default -> {
                random.nextBytes(bytes);
                System.arraycopy(original, 0, bytes, 0, at);
            }
        }
        return bytes;
    }
}
