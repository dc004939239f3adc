package io.ratestream.actuarial.statistics;

import io.ratestream.actuarial.encoding.ByteWriter;
import java.util.Arrays;

/**
 * Weights summed by entry: an open-addressing hash table of the entries' stored keys. Not thread-safe.
 *
 * <p>Design. A transaction's changes live long enough to be copied by the garbage collector. Kept as objects in a map,
 * that copying cost more than adding them did; here they are four arrays.
 */
final class KeyedWeights {
    private static final int FIRST_CAPACITY = 16;

    private final ByteWriter scratch = new ByteWriter();

    /** The keys end to end: key i runs from {@code starts[i]} to {@code starts[i + 1]}. */
    private byte[] keys = new byte[8 * FIRST_CAPACITY];

    private int[] starts = new int[FIRST_CAPACITY + 2];
    private long[] weights = new long[FIRST_CAPACITY];

    /** One more than a key's number, or 0 where free. At most half are taken. */
    private int[] slots = new int[2 * FIRST_CAPACITY];

    private int size;

    /** A key's first eight bytes, which decide most comparisons, and its number. */
    private record Head(long prefix, int key) {}

    int size() {
        return size;
    }

    void add(Entry entry, long weight) {
        if (size == weights.length) {
            grow();
        }
        EntryKeys.write(entry, scratch.reset());
        starts[size + 1] = starts[size] + scratch.size();
        if (starts[size + 1] > keys.length) {
            keys = Arrays.copyOf(keys, 2 * starts[size + 1]);
        }
        scratch.copyTo(keys, starts[size]);
        int slot = slotOf(size);
        if (slots[slot] == 0) {
            slots[slot] = ++size;
        }
        weights[slots[slot] - 1] += weight;
    }

    /** The sums as a {@link SortedRun}. */
    byte[] toRun() {
        Head[] heads = new Head[size];
        Arrays.setAll(heads, key -> new Head(prefix(key), key));
        Arrays.sort(
                heads,
                (one, other) -> one.prefix != other.prefix
                        ? Long.compareUnsigned(one.prefix, other.prefix)
                        : compare(one.key, other.key));
        SortedRun.Writer run = new SortedRun.Writer(8 * size);
        for (Head head : heads) {
            byte[] key = Arrays.copyOfRange(keys, starts[head.key], starts[head.key + 1]);
            run.add(key, key.length, weights[head.key]);
        }
        return run.toBytes();
    }

    /** The slot that holds a key equal to this one, or else the free one where it belongs. */
    private int slotOf(int key) {
        long hash = 0;
        for (int at = starts[key]; at < starts[key + 1]; at++) {
            hash = (hash + keys[at] + 129) * 0x9E3779B97F4A7C15L;
        }
        int slot = (int) (hash >>> 32) & (slots.length - 1);
        while (slots[slot] != 0 && compare(slots[slot] - 1, key) != 0) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }

    private void grow() {
        weights = Arrays.copyOf(weights, 2 * size);
        starts = Arrays.copyOf(starts, 2 * size + 2);
        slots = new int[4 * size];
        for (int key = 0; key < size; key++) {
            slots[slotOf(key)] = key + 1;
        }
    }

    private long prefix(int key) {
        long prefix = 0;
        for (int at = starts[key]; at < starts[key] + Long.BYTES; at++) {
            prefix = prefix << 8 | (at < starts[key + 1] ? keys[at] & 0xFF : 0);
        }
        return prefix;
    }

    private int compare(int one, int other) {
        return Arrays.compareUnsigned(keys, starts[one], starts[one + 1], keys, starts[other], starts[other + 1]);
    }
}
