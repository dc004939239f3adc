package io.ratestream.actuarial.encoding;

import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Byte strings by byte strings, in a few arrays: see {@link KeyTable}. It suits short values. Not thread-safe. */
public final class PackedMap {
    private final KeyTable keys = new KeyTable();

    /** Key i's value runs from {@code bounds[2 * i]} to {@code bounds[2 * i + 1]}. */
    private ByteWriter values = new ByteWriter();

    private int[] bounds = new int[32];

    /** The bytes of replaced values. They are dropped once they are half of all. */
    private int replaced;

    /** The length of all the keys and their current values together. */
    public int bytes() {
        return keys.bytes() + values.size() - replaced;
    }

    public byte @Nullable [] get(byte[] key) {
        int number = keys.find(key);
        return number == KeyTable.ABSENT ? null : value(number);
    }

    public void put(byte[] key, byte[] value) {
        int at = 2 * keys.add(key);
        if (at == bounds.length) {
            bounds = Arrays.copyOf(bounds, 2 * at);
        }
        replaced += bounds[at + 1] - bounds[at];
        bounds[at] = values.size();
        bounds[at + 1] = values.raw(value, 0, value.length).size();
        if (replaced > values.size() / 2) {
            compact();
        }
    }

    /** Visits the keys and their values, in the rising order of the keys' unsigned bytes. */
    public void forEach(BiConsumer<byte[], byte[]> visitor) {
        for (int number : keys.sorted()) {
            visitor.accept(keys.key(number), value(number));
        }
    }

    private byte[] value(int number) {
        return Arrays.copyOfRange(values.array(), bounds[2 * number], bounds[2 * number + 1]);
    }

    private void compact() {
        ByteWriter kept = new ByteWriter(values.size());
        for (int at = 0; at < 2 * keys.size(); at += 2) {
            int from = bounds[at];
            bounds[at] = kept.size();
            bounds[at + 1] =
                    kept.raw(values.array(), from, bounds[at + 1] - from).size();
        }
        values = kept;
        replaced = 0;
    }
}
