package io.ratestream.processor.ledger;

import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * A Bloom filter of a store's keys, which saves the read for a key that is new, as most are while a book is loading.
 * Such a read is the dearest kind: RocksDB's Java binding throws and catches a C++ exception for each.
 *
 * <p>Each key sets three bits of one word, so a test costs one cache miss. A filter that is full is followed by one of
 * four times its size, up to 21 MB in all, which holds 17 million keys. Nothing is stored: the first is built from the
 * keys when a task opens. A store too large to scan quickly is simply read every time, behind RocksDB's own filters.
 */
public final class SeenKeys {
    static final int MOST_SCANNED = 100_000;

    private static final int FIRST_WORDS = 1 << 17;
    private static final int MOST_FILTERS = 3;
    private static final int KEYS_TO_A_WORD = 6;

    private final List<long[]> filters = new ArrayList<>();
    private long[] newest;
    private int keysInNewest;

    private SeenKeys(long[] first) {
        newest = first;
        filters.add(first);
    }

    public static SeenKeys of(KeyValueStore<Bytes, byte[]> store) {
        SeenKeys seen = new SeenKeys(new long[FIRST_WORDS]);
        try (KeyValueIterator<Bytes, byte[]> entries = store.all()) {
            for (int scanned = 0; entries.hasNext(); scanned++) {
                if (scanned == MOST_SCANNED) {
                    return new SeenKeys(new long[] {-1L});
                }
                seen.add(entries.next().key.get());
            }
        }
        return seen;
    }

    /** Notes a key, and returns false only if it has certainly not been seen before. */
    public boolean add(byte[] key) {
        long hash = Utils.murmur2(key) * 0x9E3779B97F4A7C15L;
        int word = (int) (hash >>> 43);
        long bits = 1L << (hash >>> 37) | 1L << (hash >>> 31) | 1L << (hash >>> 25);
        for (long[] filter : filters) {
            if ((filter[word & (filter.length - 1)] & bits) == bits) {
                return true;
            }
        }
        if (filters.size() < MOST_FILTERS && ++keysInNewest > KEYS_TO_A_WORD * newest.length) {
            newest = new long[4 * newest.length];
            filters.add(newest);
            keysInNewest = 1;
        }
        newest[word & (newest.length - 1)] |= bits;
        return false;
    }
}
