package io.ratestream.processor.ledger;

import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * A Bloom filter of a store's keys, which saves the read for a key that is new, as most are while a book is loading.
 *
 * <p>Each key sets three bits of one word, so a test costs one cache miss. The filter is never stored: it is built
 * from the keys when a task opens. A store too large to scan quickly, or one that has outgrown the filter, is simply
 * read every time, behind RocksDB's own filters.
 */
final class SeenKeys {
    private static final int WORDS = 1 << 17;
    private static final int MOST_SCANNED = 100_000;

    private final long[] words;

    private SeenKeys(long[] words) {
        this.words = words;
    }

    static SeenKeys of(KeyValueStore<Bytes, byte[]> store) {
        SeenKeys seen = new SeenKeys(new long[WORDS]);
        try (KeyValueIterator<Bytes, byte[]> entries = store.all()) {
            for (int scanned = 0; entries.hasNext(); scanned++) {
                if (scanned == MOST_SCANNED) {
                    return new SeenKeys(new long[] {-1L});
                }
                seen.add(entries.next().key);
            }
        }
        return seen;
    }

    /** Notes a key, and returns false only if it has certainly not been seen before. */
    boolean add(Bytes key) {
        long hash = Utils.murmur2(key.get()) * 0x9E3779B97F4A7C15L;
        int word = (int) (hash >>> 47) & (words.length - 1);
        long bits = 1L << (hash >>> 41) | 1L << (hash >>> 35) | 1L << (hash >>> 29);
        boolean seen = (words[word] & bits) == bits;
        words[word] |= bits;
        return seen;
    }
}
