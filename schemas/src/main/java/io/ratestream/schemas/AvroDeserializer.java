package io.ratestream.schemas;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.io.DatumReader;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Reads records in the {@link WireFormat} as one generated class, whichever compatible schema wrote them: fields that
 * the writer lacks take their defaults, and fields that only the writer has are passed over. Thread-safe.
 */
public final class AvroDeserializer<T extends SpecificRecord> implements Deserializer<T> {
    private final Class<T> type;
    private final Schema schema;
    private final SchemaRegistry registry;
    private final Map<Integer, DatumReader<T>> readers = new ConcurrentHashMap<>();

    public AvroDeserializer(Class<T> type, SchemaRegistry registry) {
        this.type = type;
        this.schema = GeneratedClasses.schema(type);
        this.registry = registry;
    }

    /** As {@link #decode}, with null for a tombstone. */
    @Override
    public @Nullable T deserialize(String topic, byte @Nullable [] record) {
        return record == null ? null : decode(record);
    }

    /**
     * Reads one record. Only the first of each writer's schema asks the registry.
     *
     * @throws BadRecordException if these bytes can never be read as this class
     * @throws RegistryUnavailableException if the registry is needed and does not answer
     */
    public T decode(byte[] record) {
        WireFormat.checkSize(type, record.length);
        int id = WireFormat.schemaId(record);
        DatumReader<T> reader = readers.computeIfAbsent(id, this::readerFor);
        BoundedDecoder body = WireFormat.body(record);
        try {
            T value = reader.read(null, body);
            body.expectEnd();
            return value;
        } catch (BadRecordException e) {
            throw e;
        } catch (IndexOutOfBoundsException e) {
            throw new BadRecordException("malformed Avro: a union branch or symbol that schema " + id + " lacks", e);
        } catch (IOException | RuntimeException e) {
            throw new BadRecordException(
                    "cannot read schema " + id + " as " + schema.getName() + ": " + e.getMessage(), e);
        }
    }

    private DatumReader<T> readerFor(int id) {
        Schema writer = registry.schema(id);
        if (writer.getType() != Schema.Type.RECORD || !SchemaCompatibility.schemaNameEquals(schema, writer)) {
            throw new BadRecordException(
                    "the record is of type " + writer.getName() + " (schema " + id + "), not " + schema.getName());
        }
        return new SpecificDatumReader<>(writer, schema, GeneratedClasses.model(type));
    }
}
