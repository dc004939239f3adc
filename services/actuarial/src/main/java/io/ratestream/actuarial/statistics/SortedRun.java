package io.ratestream.actuarial.statistics;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.encoding.UnreadableFormat;
import java.util.Arrays;

/**
 * The stored form of statistics: a format byte, then each key in rising order as (bytes shared with the key before,
 * length of the rest, the rest, weight). Zero weights are left out, so equal statistics have equal bytes.
 */
final class SortedRun {
    static final int FORMAT = 1;

    private SortedRun() {}

    /** Walks a run, one key at a time. */
    static final class Cursor {
        private final ByteReader in;
        byte[] key = new byte[32];
        int length;
        int shared;
        long weight;

        Cursor(byte[] run) {
            in = ByteReader.versioned(run, FORMAT, "statistics");
        }

        boolean next() {
            if (!in.hasMore()) {
                return false;
            }
            long kept = in.unsigned();
            if (kept < 0 || kept > length) {
                throw new UnreadableFormat("Stored statistics are damaged at byte " + in.position());
            }
            shared = (int) kept;
            length = shared + in.length();
            if (length > key.length) {
                key = Arrays.copyOf(key, 2 * length);
            }
            in.raw(key, shared, length - shared);
            weight = in.signed();
            return true;
        }

        int compareKey(Cursor other) {
            return Arrays.compareUnsigned(key, 0, length, other.key, 0, other.length);
        }
    }

    /** Builds a run from keys given in rising order. */
    static final class Writer {
        private final ByteWriter out;
        private byte[] last = new byte[32];
        private int lastLength;

        Writer(int expectedSize) {
            out = new ByteWriter(expectedSize).octet(FORMAT);
        }

        void add(byte[] key, int length, long weight) {
            if (weight == 0) {
                return;
            }
            int shared = 0;
            int most = Math.min(length, lastLength);
            while (shared < most && key[shared] == last[shared]) {
                shared++;
            }
            out.unsigned(shared)
                    .unsigned((long) length - shared)
                    .raw(key, shared, length - shared)
                    .signed(weight);
            if (length > last.length) {
                last = Arrays.copyOf(last, 2 * length);
            }
            System.arraycopy(key, shared, last, shared, length - shared);
            lastLength = length;
        }

        int size() {
            return out.size();
        }

        byte[] toBytes() {
            return out.toBytes();
        }
    }

    /** The run of {@code left + sign * right}. */
    static byte[] merge(byte[] left, byte[] right, int sign) {
        Cursor a = new Cursor(left);
        Cursor b = new Cursor(right);
        Writer sum = new Writer(left.length + right.length + 16);
        boolean moreA = a.next();
        boolean moreB = b.next();
        while (moreA || moreB) {
            int order = !moreB ? -1 : !moreA ? 1 : a.compareKey(b);
            Cursor first = order <= 0 ? a : b;
            sum.add(first.key, first.length, (order <= 0 ? a.weight : 0) + (order >= 0 ? sign * b.weight : 0));
            if (order <= 0) {
                moreA = a.next();
            }
            if (order >= 0) {
                moreB = b.next();
            }
        }
        return sum.toBytes();
    }
}
