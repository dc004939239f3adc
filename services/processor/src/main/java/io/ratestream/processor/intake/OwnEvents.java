package io.ratestream.processor.intake;

import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.avro.Claim;
import io.ratestream.avro.Exposure;
import io.ratestream.intake.mapping.AvroEvents;
import io.ratestream.schemas.AvroDeserializer;
import io.ratestream.schemas.SchemaRegistry;
import io.ratestream.schemas.Topics;
import io.ratestream.schemas.WireFormat;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/** Writes events as a plan's topics hold them, and reads back what this or another release wrote. Not thread-safe. */
public final class OwnEvents {
    private final SchemaRegistry registry;
    private final Kind<Exposure> exposures;
    private final Kind<Claim> claims;
    private final ByteWriter out = new ByteWriter(256);
    private final FieldWriter fields = new FieldWriter(out);

    private final class Kind<A extends SpecificRecord> {
        final Class<A> type;
        final Schema schema;
        final String topic;
        final AvroDeserializer<A> others;
        private int id = -1;

        Kind(Class<A> type, Schema schema, String topic) {
            this.type = type;
            this.schema = schema;
            this.topic = topic;
            others = new AvroDeserializer<>(type, registry);
        }

        /** Only the first call asks the registry. */
        int id() {
            if (id < 0) {
                id = registry.idOf(Topics.subject(topic), schema);
            }
            return id;
        }

        Event read(byte[] record, Function<FieldReader, Event> direct, Function<A, Event> conversion) {
            return WireFormat.schemaId(record) == id()
                    ? direct.apply(new FieldReader(WireFormat.body(record), schema))
                    : conversion.apply(others.decode(record));
        }
    }

    public OwnEvents(Topics topics, SchemaRegistry registry) {
        this.registry = registry;
        exposures = new Kind<>(Exposure.class, Exposure.getClassSchema(), topics.exposures());
        claims = new Kind<>(Claim.class, Claim.getClassSchema(), topics.claims());
    }

    /** Throws {@link BadRecordException} if the event is too large. */
    public byte[] write(Event event) {
        Kind<?> kind = event instanceof ClaimEvent ? claims : exposures;
        out.reset().octet(0).fixed(kind.id(), Integer.BYTES);
        if (event instanceof ClaimEvent claim) {
            fields.write(claim);
        } else {
            fields.write((ExposureEvent) event);
        }
        WireFormat.checkSize(kind.type, out.size());
        return out.toBytes();
    }

    public Event readExposure(byte[] record) {
        return exposures.read(record, EventReader::exposure, AvroEvents::fromAvro);
    }

    public Event readClaim(byte[] record) {
        return claims.read(record, EventReader::claim, AvroEvents::fromAvro);
    }
}
