package io.ratestream.processor.intake;

import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.ClaimStatus;
import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.avro.Claim;
import io.ratestream.avro.Exposure;
import io.ratestream.intake.mapping.AvroEvents;
import io.ratestream.schemas.AvroDeserializer;
import io.ratestream.schemas.BadRecordException;
import io.ratestream.schemas.BoundedDecoder;
import io.ratestream.schemas.FramedRecord;
import io.ratestream.schemas.SchemaKey;
import io.ratestream.schemas.WireFormat;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Reads the records of one input topic as events. Not thread-safe.
 *
 * <p>Nearly every producer writes the current schema or an earlier release's, whose fields a {@link FieldReader} reads
 * straight into the event. Any other schema goes through Avro's resolution and the generated class, which is several
 * times slower.
 */
final class EventReader<A extends SpecificRecord> {
    /** In the order of the schema's symbols. */
    static final List<ClaimStatus> STATUSES = List.of(ClaimStatus.OPEN, ClaimStatus.CLOSED, ClaimStatus.VOID);

    private final Class<A> type;
    private final Schema currentSchema;
    private final WriterSchemas schemas;
    private final Function<FieldReader, Event> fields;
    private final Function<FramedRecord, Event> resolving;
    private final Map<SchemaKey, Function<FramedRecord, Event>> readers = new HashMap<>();

    private EventReader(
            Class<A> type,
            Schema schema,
            WriterSchemas schemas,
            Function<FieldReader, Event> fields,
            Function<A, Event> conversion) {
        this.type = type;
        this.currentSchema = schema;
        this.schemas = schemas;
        AvroDeserializer<A> deserializer = new AvroDeserializer<>(type, schemas.registry());
        resolving = record -> conversion.apply(deserializer.decodeFramed(record));
        this.fields = fields;
    }

    static EventReader<Exposure> ofExposures(WriterSchemas schemas) {
        return new EventReader<>(
                Exposure.class, Exposure.getClassSchema(), schemas, EventReader::exposure, AvroEvents::fromAvro);
    }

    static EventReader<Claim> ofClaims(WriterSchemas schemas) {
        return new EventReader<>(
                Claim.class, Claim.getClassSchema(), schemas, EventReader::claim, AvroEvents::fromAvro);
    }

    /**
     * The event, or null while its schema cannot be had from the registry.
     *
     * @throws BadRecordException if these bytes can never be read as an event of this topic
     */
    @Nullable
    Event read(String topic, List<Header> headers, byte @Nullable [] value) {
        if (value == null) {
            throw new BadRecordException("the record has no value; to withdraw an event, send a void revision of it");
        }
        WireFormat.checkSize(type, value.length);
        UserDeserializer custom = schemas.custom();
        if (custom != null) {
            FramedRecord record = custom.read(topic, headers, value);
            return record == null ? null : readFramed(record);
        }
        return headers.isEmpty()
                ? readFramed(FramedRecord.of(topic, headers, value))
                : FramedRecord.read(topic, headers, value, record -> Optional.ofNullable(readFramed(record)))
                        .orElse(null);
    }

    private @Nullable Event readFramed(FramedRecord record) {
        SchemaKey id = record.schema();
        Function<FramedRecord, Event> reader = readers.get(id);
        if (reader == null) {
            Schema writer = schemas.find(id);
            if (writer == null) {
                return null;
            }
            reader = FieldReader.canRead(writer, currentSchema) ? bytes -> readDirectly(bytes, writer) : resolving;
            readers.put(id, reader);
        }
        return reader.apply(record);
    }

    private Event readDirectly(FramedRecord record, Schema writer) {
        BoundedDecoder body = record.body();
        Event event = fields.apply(new FieldReader(body, writer));
        body.expectEnd();
        return event;
    }

    static ExposureEvent exposure(FieldReader in) {
        return ExposureEvent.Fields.EVENT.of(
                in.text(),
                in.text(),
                in.wholeNumber(),
                in.flag(),
                in.text(),
                in.map(),
                in.list(),
                in.optionalDate(),
                in.optionalDate(),
                in.optionalDouble(),
                in.optionalText(),
                in.optionalLong(),
                in.optionalAmounts(),
                in.optionalText());
    }

    static ClaimEvent claim(FieldReader in) {
        return new ClaimEvent(
                in.text(),
                in.wholeNumber(),
                in.text(),
                in.optionalText(),
                in.optionalText(),
                in.optionalDate(),
                in.optionalDate(),
                in.optionalDate(),
                STATUSES.get(in.choice(STATUSES.size())),
                in.list(),
                in.optionalLong(),
                in.optionalText(),
                in.smallNumber(),
                in.optionalText());
    }
}
