package io.ratestream.intake.mapping.sources;

import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.ledger.Ledger;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.intake.mapping.Pseudonyms;
import io.ratestream.schemas.EventSubject;
import io.ratestream.schemas.SchemaRegistry;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.header.internals.RecordHeaders;

/** One source topic, translated in memory. Records are written with apostrophes for quotes. */
final class Feed {
    static final SchemaRegistry REGISTRY = SchemaRegistry.of(Map.of(SchemaRegistry.URL, "mock://sources"));

    final Plan plan;
    final List<Event> events = new ArrayList<>();
    final List<String> doubts = new ArrayList<>();
    final Translator translator;
    private final KeyLedger keys = KeyLedger.inMemory();
    private long offset;

    /** @param source the keys of the source, but for its topic */
    Feed(String source, String morePlan) {
        plan = PlanReader.read(
                "name: x\ncurrency: EUR\nfactors: {Fuel: {levels: [Petrol, Diesel]}}\nfrequency: {}\nsources: [{topic: t, "
                        + source + "}]\n" + morePlan,
                "plan");
        translator = new Translator(
                plan, "t", Pseudonyms.of(plan, Map.of("SECRET", "sixteen characters")), REGISTRY, doubts::add);
    }

    Feed(String source) {
        this(source, "");
    }

    static byte[] json(String text) {
        return text == null ? null : text.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
    }

    List<Event> send(String key, String value) {
        return sendBytes(json(key), json(value));
    }

    /** The events that this record gives. */
    List<Event> sendBytes(byte[] key, byte[] value) {
        return send(new SourceRecord("t", 0, offset++, 1_700_000_000_000L, key, value, new RecordHeaders()), false);
    }

    List<Event> send(SourceRecord record, boolean late) {
        List<Event> given = new ArrayList<>();
        Change change = translator.translate(record, late);
        if (change != null) {
            keys.apply(change, given::add);
        }
        events.addAll(given);
        return given;
    }

    EventSubject subjectOf(String value) {
        return translator.subjectOf(
                new SourceRecord("t", 0, offset, 1_700_000_000_000L, null, json(value), new RecordHeaders()));
    }

    ClaimEvent claim(String value) {
        return (ClaimEvent) send(null, value).get(0);
    }

    /** A ledger of some other events, then all that the feed has given. */
    Ledger ledger(Event... others) {
        Ledger ledger = new Ledger(plan);
        Stream.concat(Stream.of(others), events.stream()).forEach(ledger::add);
        return ledger;
    }
}
