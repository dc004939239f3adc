package io.ratestream.processor.ledger;

import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;

/** A store in memory that counts what is asked of it. */
final class CountingStore extends InMemoryKeyValueStore {
    int reads;
    int writes;

    CountingStore() {
        super("ledgers");
    }

    @Override
    public synchronized byte[] get(Bytes key) {
        reads++;
        return super.get(key);
    }

    @Override
    public synchronized void putAll(List<KeyValue<Bytes, byte[]>> entries) {
        writes += entries.size();
        super.putAll(entries);
    }
}
