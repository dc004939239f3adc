package io.ratestream.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** Writes generated records in the {@link WireFormat}, under the subject {@code <topic>-value}. Thread-safe. */
public final class AvroSerializer<T extends SpecificRecord> implements Serializer<T> {
    private record Destination(String topic, Class<?> type) {}

    @SuppressWarnings("ArrayRecordComponent") // Private, never compared and never changed.
    private record Writer<T>(byte[] header, DatumWriter<T> body) {}

    private final Map<Destination, Writer<T>> writers = new ConcurrentHashMap<>();
    private volatile @Nullable SchemaRegistry registry;

    /** For {@code value.serializer}: Kafka then passes the settings of {@link SchemaRegistry#of} to configure it. */
    public AvroSerializer() {}

    public AvroSerializer(SchemaRegistry registry) {
        this.registry = registry;
    }

    @Override
    public void configure(Map<String, ?> settings, boolean isKey) {
        if (registry == null) {
            registry = SchemaRegistry.of(settings);
        }
    }

    /**
     * Returns the record's bytes, or null for a tombstone. Only the first record of a kind on a topic asks the registry.
     *
     * @throws BadRecordException if a required field is null, or the record is over the size limit
     * @throws SchemaRefusedException if the registry refuses the schema
     * @throws RegistryUnavailableException if the registry is needed and does not answer
     */
    @Override
    public byte @Nullable [] serialize(String topic, @Nullable T record) {
        return record == null ? null : encode(topic, record);
    }

    /** As {@link #serialize}, for a record that is no tombstone. */
    public byte[] encode(String topic, T record) {
        Writer<T> writer =
                writers.computeIfAbsent(new Destination(topic, record.getClass()), unused -> writerFor(topic, record));
        ByteArrayOutputStream out = new ByteArrayOutputStream(256);
        out.writeBytes(writer.header());
        try {
            var encoder = EncoderFactory.get().directBinaryEncoder(out, null);
            writer.body().write(record, encoder);
            encoder.flush();
        } catch (IOException | RuntimeException e) {
            throw new BadRecordException(
                    "cannot write the " + record.getSchema().getName() + ": " + e.getMessage(), e);
        }
        WireFormat.checkSize(record.getClass(), out.size());
        return out.toByteArray();
    }

    private Writer<T> writerFor(String topic, T record) {
        SchemaRegistry configured = registry;
        if (configured == null) {
            throw new IllegalStateException("the serializer has no registry: pass one, or call configure");
        }
        return new Writer<>(
                WireFormat.header(configured.idOf(Topics.subject(topic), record.getSchema())),
                new SpecificDatumWriter<>(record.getSchema(), GeneratedClasses.model(record.getClass())));
    }
}
