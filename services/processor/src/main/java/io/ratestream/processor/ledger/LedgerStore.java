package io.ratestream.processor.ledger;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Ledgers by id, kept open while they are being changed and written back in one sorted batch.
 *
 * <p>A value is the ledger's own bytes, whose first is a format version of 1 or more. A ledger too long for one
 * changelog record, such as a fleet's, is cut into pages: its value is then a zero, a format version and the number of
 * pages, and the pages' keys start with 0xFF, which no UTF-8 text does.
 */
final class LedgerStore<L> {
    static final int PAGE_BYTES = 256 << 10;

    private static final int PAGED = 0;
    private static final int PAGED_FORMAT = 1;
    private static final int MOST_OPEN = 4096;

    private final KeyValueStore<Bytes, byte[]> store;
    private final Function<byte @Nullable [], L> decoder;
    private final Function<L, byte[]> encoder;
    private final SeenKeys seen;
    private final Map<String, Open<L>> open = new LinkedHashMap<>(2 * MOST_OPEN);

    /** A ledger in memory. Whoever changes it must say so. */
    static final class Open<L> {
        final L ledger;
        private final Bytes key;
        private final int storedPages;
        private boolean changed;

        private Open(L ledger, Bytes key, int storedPages) {
            this.ledger = ledger;
            this.key = key;
            this.storedPages = storedPages;
        }

        void changed() {
            changed = true;
        }
    }

    LedgerStore(
            KeyValueStore<Bytes, byte[]> store, Function<byte @Nullable [], L> decoder, Function<L, byte[]> encoder) {
        this.store = store;
        this.decoder = decoder;
        this.encoder = encoder;
        this.seen = SeenKeys.of(store);
    }

    /** The ledger of this id, empty if it has none. It is good until the next call. */
    Open<L> open(String id) {
        Open<L> ledger = open.get(id);
        if (ledger == null) {
            if (open.size() >= MOST_OPEN) {
                flush();
            }
            ledger = read(Bytes.wrap(id.getBytes(StandardCharsets.UTF_8)));
            open.put(id, ledger);
        }
        return ledger;
    }

    void flush() {
        List<KeyValue<Bytes, byte[]>> writes = new ArrayList<>(open.size());
        for (Open<L> ledger : open.values()) {
            if (ledger.changed) {
                write(ledger, writes);
            }
        }
        open.clear();
        if (!writes.isEmpty()) {
            writes.sort((one, other) -> Arrays.compareUnsigned(one.key.get(), other.key.get()));
            store.putAll(writes);
        }
    }

    private Open<L> read(Bytes key) {
        byte[] value = seen.add(key) ? store.get(key) : null;
        if (value == null || value[0] != PAGED) {
            return new Open<>(decoder.apply(value), key, 0);
        }
        int pages = (int) ByteReader.versioned(Arrays.copyOfRange(value, 1, value.length), PAGED_FORMAT, "paged ledger")
                .unsigned();
        ByteWriter whole = new ByteWriter(pages * PAGE_BYTES);
        for (int page = 0; page < pages; page++) {
            byte[] part = Objects.requireNonNull(store.get(pageKey(key, page)), "A page of a ledger is missing");
            whole.raw(part, 0, part.length);
        }
        return new Open<>(decoder.apply(whole.toBytes()), key, pages);
    }

    private void write(Open<L> ledger, List<KeyValue<Bytes, byte[]>> writes) {
        byte[] value = encoder.apply(ledger.ledger);
        int pages = 0;
        if (value.length > PAGE_BYTES) {
            for (int from = 0; from < value.length; from += PAGE_BYTES) {
                byte[] part = Arrays.copyOfRange(value, from, Math.min(value.length, from + PAGE_BYTES));
                writes.add(KeyValue.pair(pageKey(ledger.key, pages++), part));
            }
            value = new ByteWriter()
                    .octet(PAGED)
                    .octet(PAGED_FORMAT)
                    .unsigned(pages)
                    .toBytes();
        }
        for (int page = pages; page < ledger.storedPages; page++) {
            writes.add(KeyValue.pair(pageKey(ledger.key, page), null));
        }
        writes.add(KeyValue.pair(ledger.key, value));
    }

    private static Bytes pageKey(Bytes key, int page) {
        return Bytes.wrap(
                new ByteWriter().octet(0xFF).bytes(key.get()).unsigned(page).toBytes());
    }
}
