package io.ratestream.actuarial.encoding;

import java.util.Arrays;

/**
 * Numbers distinct byte strings from zero, in the order in which they come. Not thread-safe.
 *
 * <p>Design. What a transaction buffers lives long enough to be copied by the garbage collector. Kept as objects in a
 * map, that copying costs more than the buffering saves. So this is an open-addressing hash table in three arrays, and
 * its users keep their values in arrays too, by the keys' numbers.
 */
public final class KeyTable {
    public static final int ABSENT = -1;

    private static final int FIRST_CAPACITY = 16;

    /** The keys end to end: key i runs from {@code starts[i]} to {@code starts[i + 1]}. */
    private final ByteWriter keys = new ByteWriter(8 * FIRST_CAPACITY);

    private int[] starts = new int[FIRST_CAPACITY + 1];

    /** A key's hash above one more than its number, or 0 where free. At most half are taken. */
    private long[] slots = new long[2 * FIRST_CAPACITY];

    private int size;

    public int size() {
        return size;
    }

    /** The length of all the keys together. */
    public int bytes() {
        return keys.size();
    }

    /** The key's number, or {@link #ABSENT}. */
    public int find(byte[] key) {
        return (int) slots[slotOf(key, key.length, hash(key, key.length))] - 1;
    }

    /** The key's number, which is the next one if the key is new. */
    public int add(byte[] key) {
        return add(key, key.length);
    }

    /** The same for the key that a writer holds. */
    public int add(ByteWriter key) {
        return add(key.array(), key.size());
    }

    public byte[] key(int number) {
        return Arrays.copyOfRange(keys.array(), starts[number], starts[number + 1]);
    }

    /** The numbers, in the rising order of their keys' unsigned bytes. */
    public int[] sorted() {
        return KeySort.of(keys.array(), starts, size);
    }

    private int add(byte[] key, int length) {
        if (size + 1 == starts.length) {
            grow();
        }
        int hash = hash(key, length);
        int slot = slotOf(key, length, hash);
        if (slots[slot] == 0) {
            starts[++size] = keys.raw(key, 0, length).size();
            slots[slot] = (long) hash << Integer.SIZE | size;
        }
        return (int) slots[slot] - 1;
    }

    private static int hash(byte[] key, int length) {
        long hash = 0;
        for (int at = 0; at < length; at++) {
            hash = (hash + key[at] + 129) * 0x9E3779B97F4A7C15L;
        }
        return (int) (hash >>> Integer.SIZE);
    }

    /** The slot that holds this key, or else the free one where it belongs. */
    private int slotOf(byte[] key, int length, int hash) {
        int slot = hash & (slots.length - 1);
        for (long taken = slots[slot]; taken != 0; taken = slots[slot]) {
            int number = (int) taken - 1;
            if ((int) (taken >>> Integer.SIZE) == hash
                    && Arrays.equals(keys.array(), starts[number], starts[number + 1], key, 0, length)) {
                break;
            }
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }

    private void grow() {
        starts = Arrays.copyOf(starts, 2 * size + 1);
        long[] old = slots;
        slots = new long[4 * size];
        for (long taken : old) {
            if (taken != 0) {
                int slot = (int) (taken >>> Integer.SIZE) & (slots.length - 1);
                while (slots[slot] != 0) {
                    slot = (slot + 1) & (slots.length - 1);
                }
                slots[slot] = taken;
            }
        }
    }
}
