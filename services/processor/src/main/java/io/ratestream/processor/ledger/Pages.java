package io.ratestream.processor.ledger;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The stored form of a ledger of any length.
 *
 * <p>A value is the ledger's own bytes, whose first is a format version of 1 or more. A ledger too long for one
 * changelog record, such as a fleet's, is cut into pages: its value is then a zero, a format version and the number of
 * pages, and the pages' keys start with 0xFF, which no UTF-8 text does.
 */
final class Pages {
    static final int BYTES = 256 << 10;

    private static final int PAGED = 0;
    private static final int FORMAT = 1;

    private Pages() {}

    /** How many pages a stored value stands for; none if it is the ledger itself. */
    static int count(byte[] value) {
        return value[0] != PAGED
                ? 0
                : (int) ByteReader.versioned(Arrays.copyOfRange(value, 1, value.length), FORMAT, "paged ledger")
                        .unsigned();
    }

    static byte[] read(KeyValueStore<Bytes, byte[]> store, byte[] key, int pages) {
        ByteWriter whole = new ByteWriter(pages * BYTES);
        for (int page = 0; page < pages; page++) {
            byte[] part = Objects.requireNonNull(store.get(key(key, page)), "A page of a ledger is missing");
            whole.raw(part, 0, part.length);
        }
        return whole.toBytes();
    }

    /** The writes that store a ledger in place of one that had {@code oldPages}. */
    static List<KeyValue<Bytes, byte[]>> writes(byte[] key, byte[] ledger, int oldPages) {
        List<KeyValue<Bytes, byte[]>> writes = new ArrayList<>();
        byte[] value = ledger;
        int pages = 0;
        if (ledger.length > BYTES) {
            for (int from = 0; from < ledger.length; from += BYTES) {
                byte[] part = Arrays.copyOfRange(ledger, from, Math.min(ledger.length, from + BYTES));
                writes.add(KeyValue.pair(key(key, pages++), part));
            }
            value = new ByteWriter().octet(PAGED).octet(FORMAT).unsigned(pages).toBytes();
        }
        for (int page = pages; page < oldPages; page++) {
            writes.add(KeyValue.pair(key(key, page), null));
        }
        writes.add(KeyValue.pair(Bytes.wrap(key), value));
        return writes;
    }

    private static Bytes key(byte[] ledger, int page) {
        return Bytes.wrap(
                new ByteWriter().octet(0xFF).bytes(ledger).unsigned(page).toBytes());
    }
}
