package io.ratestream.actuarial.encoding;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * Sorts distinct byte strings that lie end to end in one array.
 *
 * <p>Design. A comparator would fetch two keys from memory for every comparison. Here four bytes of each key are packed
 * above its number, the longs are sorted as they are, and only keys that tie go on to their next four bytes.
 */
final class KeySort {
    private static final int STEP = 4;
    private static final int NUMBER_BITS = 28;

    /** Room to say how many of the four bytes the key has, so that it comes before the keys that continue it. */
    private static final int LENGTH_BITS = 3;

    /** Places in the order whose keys agree in their first {@code depth} bytes. */
    private record Tie(int from, int to, int depth) {}

    private KeySort() {}

    /** The numbers of the keys in rising order, where key i runs from {@code starts[i]} to {@code starts[i + 1]}. */
    static int[] of(byte[] keys, int[] starts, int count) {
        long[] order = new long[count];
        Arrays.setAll(order, number -> number);
        Deque<Tie> ties = new ArrayDeque<>();
        for (Tie tie = new Tie(0, count, 0); tie != null; tie = ties.poll()) {
            for (int place = tie.from; place < tie.to; place++) {
                int number = number(order[place]);
                order[place] = piece(keys, starts[number] + tie.depth, starts[number + 1]) << NUMBER_BITS | number;
            }
            Arrays.sort(order, tie.from, tie.to);
            for (int from = tie.from, to = from + 1; from < tie.to; from = to++) {
                while (to < tie.to && (order[to] ^ order[from]) >>> NUMBER_BITS == 0) {
                    to++;
                }
                if (to - from > 1) {
                    ties.push(new Tie(from, to, tie.depth + STEP));
                }
            }
        }
        int[] numbers = new int[count];
        Arrays.setAll(numbers, place -> number(order[place]));
        return numbers;
    }

    private static int number(long packed) {
        return (int) packed & ((1 << NUMBER_BITS) - 1);
    }

    private static long piece(byte[] keys, int from, int end) {
        long piece = 0;
        for (int at = from; at < from + STEP; at++) {
            piece = piece << Byte.SIZE | (at < end ? keys[at] & 0xFF : 0);
        }
        return piece << LENGTH_BITS | Math.min(STEP, end - from);
    }
}
