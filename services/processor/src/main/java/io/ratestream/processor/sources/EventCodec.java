package io.ratestream.processor.sources;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.Event;
import io.ratestream.intake.mapping.sources.Change;
import io.ratestream.intake.mapping.sources.Statement;
import io.ratestream.processor.intake.OwnEvents;
import io.ratestream.schemas.SchemaRegistry;
import io.ratestream.schemas.Topics;
import java.util.IdentityHashMap;

/** Writes events as the plan's topics hold them, and a {@link Change} for its way to its key's partition. Not thread-safe. */
final class EventCodec {
    private static final int FORMAT = 1;

    private final OwnEvents events;

    /** The events of the last change that was read, most of which go on unchanged. */
    private final IdentityHashMap<Event, byte[]> lastRead = new IdentityHashMap<>(2);

    EventCodec(Topics topics, SchemaRegistry registry) {
        events = new OwnEvents(topics, registry);
    }

    /** @throws BadRecordException if the event is too large */
    byte[] encode(Event event) {
        byte[] known = lastRead.get(event);
        return known != null ? known : events.write(event);
    }

    byte[] encode(Change change) {
        return new ByteWriter(256)
                .octet(FORMAT)
                .text(change.kind().name())
                .signed(change.position())
                .signed(change.time())
                .list(
                        change.statements(),
                        (statement, out) -> out.flag(statement.event() instanceof ClaimEvent)
                                .bytes(encode(statement.event()))
                                .text(statement.order().name())
                                .fixed(statement.content(), Long.BYTES))
                .toBytes();
    }

    Change decode(String key, byte[] change) {
        lastRead.clear();
        ByteReader in = ByteReader.versioned(change, FORMAT, "source change");
        return new Change(key, Change.Kind.valueOf(in.text()), in.signed(), in.signed(), in.list(this::statement));
    }

    private Statement statement(ByteReader in) {
        boolean isClaim = in.flag();
        byte[] bytes = in.bytes();
        Event event = isClaim ? events.readClaim(bytes) : events.readExposure(bytes);
        lastRead.put(event, bytes);
        return new Statement(event, Statement.Order.valueOf(in.text()), in.fixed(Long.BYTES));
    }
}
