package io.ratestream.processor.sources;

import io.ratestream.intake.mapping.sources.Change;
import io.ratestream.intake.mapping.sources.KeyLedger;
import io.ratestream.processor.ledger.SeenKeys;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Runs the {@link KeyLedger} of one partition of keys over a store. */
final class KeyProcessor implements Processor<Route, byte[], Route, byte[]>, KeyLedger.Store {
    static final String STORE = "keys";

    private final EventCodec codec;
    private final KeyLedger ledger = new KeyLedger(this);
    private @Nullable ProcessorContext<Route, byte[]> context;
    private @Nullable KeyValueStore<Bytes, byte[]> store;
    private @Nullable SeenKeys seen;

    KeyProcessor(EventCodec codec) {
        this.codec = codec;
    }

    @Override
    public void init(ProcessorContext<Route, byte[]> given) {
        context = given;
        store = given.getStateStore(STORE);
        seen = SeenKeys.of(store);
    }

    @Override
    public void process(Record<Route, byte[]> record) {
        ProcessorContext<Route, byte[]> out = Objects.requireNonNull(context);
        Change change = codec.decode(
                new String(Objects.requireNonNull(record.key().key()), StandardCharsets.UTF_8), record.value());
        ledger.apply(
                change, event -> out.forward(Route.of(event).with(codec.encode(event), out.currentSystemTimeMs())));
    }

    @Override
    public byte @Nullable [] get(String key) {
        byte[] bytes = key.getBytes(StandardCharsets.UTF_8);
        return Objects.requireNonNull(seen).add(bytes)
                ? Objects.requireNonNull(store).get(Bytes.wrap(bytes))
                : null;
    }

    @Override
    public void put(String key, byte[] value) {
        byte[] bytes = key.getBytes(StandardCharsets.UTF_8);
        Objects.requireNonNull(seen).add(bytes);
        Objects.requireNonNull(store).put(Bytes.wrap(bytes), value);
    }

    @Override
    public List<byte[]> withPrefix(String prefix) {
        List<byte[]> values = new ArrayList<>();
        try (KeyValueIterator<Bytes, byte[]> entries =
                Objects.requireNonNull(store).prefixScan(prefix, new StringSerializer())) {
            entries.forEachRemaining(entry -> values.add(entry.value));
        }
        return values;
    }
}
