package io.ratestream.actuarial.statistics;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.encoding.UnreadableFormat;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of statistics: a format byte, then each key in rising order as (bytes shared with the key before,
 * length of the rest, the rest, weight). Zero weights are left out, so equal statistics have equal bytes.
 *
 * <p>No sum overflows. A weight beyond a long is stored as its key repeated: with the largest long for as long as that
 * is needed, then with the rest. So whatever adds weights up may meet an entry more than once.
 */
final class SortedRun {
    static final int FORMAT = 1;

    private SortedRun() {}

    /** Walks a run, one key at a time. */
    static final class Cursor {
        private final byte[] run;
        private final ByteReader in;
        byte[] key = new byte[32];
        int length;
        int shared;
        long weight;

        Cursor(byte[] run) {
            this.run = run;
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

        /**
         * Passes the entries that follow this one and precede the other's key, and copies their bytes as they are. Their
         * keys need not be rebuilt: one that shares more with the key before it than that shares with the other's
         * precedes the other's too, and one that shares less follows it.
         *
         * @param other at a key above this one's, which must be the last that {@code out} was given
         */
        void copyUpTo(Cursor other, Writer out) {
            int matched = Arrays.mismatch(key, 0, length, other.key, 0, other.length);
            int from = in.position();
            int until = from;
            while (in.hasMore()) {
                long kept = in.unsigned();
                int rest = in.length();
                if (kept < matched) {
                    break;
                }
                if (kept == matched) {
                    int at = in.position();
                    if (Arrays.compareUnsigned(run, at, at + rest, other.key, matched, other.length) >= 0) {
                        break;
                    }
                    matched += Arrays.mismatch(run, at, at + rest, other.key, matched, other.length);
                }
                in.skip(rest);
                in.unsigned();
                until = in.position();
            }
            in.returnTo(until);
            if (until > from) {
                if (matched > key.length) {
                    key = new byte[2 * matched];
                }
                System.arraycopy(other.key, 0, key, 0, matched);
                length = matched;
                out.copy(run, from, until, key, matched);
            }
        }

        /** Copies all the entries after this one, whose key must be the last that {@code out} was given, and no other's. */
        void copyRest(Writer out) {
            out.copy(run, in.position(), run.length, key, 0);
        }
    }

    /** Builds a run from keys given in rising order. The weights of a repeated key are added. */
    static final class Writer {
        private static final int LONGEST_FRAMING = 20;
        private static final BigInteger LARGEST = BigInteger.valueOf(Long.MAX_VALUE);

        private final ByteWriter out;

        // The last key waits, with its sum so far and the bytes that it shares with the last one written.
        private byte[] last = new byte[32];
        private int lastLength;
        private int lastShared;
        private long sum;
        private @Nullable BigInteger largeSum;

        Writer(int expectedSize) {
            out = new ByteWriter(expectedSize).octet(FORMAT);
        }

        void add(byte[] key, int length, long weight) {
            int shared = 0;
            int most = Math.min(length, lastLength);
            while (shared < most && key[shared] == last[shared]) {
                shared++;
            }
            if (shared < length || length != lastLength) {
                writeLast();
                lastShared = Math.min(lastShared, shared);
                if (length > last.length) {
                    last = Arrays.copyOf(last, 2 * length);
                }
                System.arraycopy(key, shared, last, shared, length - shared);
                lastLength = length;
            }
            if (largeSum == null && fits(sum, weight)) {
                sum += weight;
            } else {
                largeSum = (largeSum == null ? BigInteger.valueOf(sum) : largeSum).add(BigInteger.valueOf(weight));
            }
        }

        /** Appends stored entries that follow the last key. Later keys share at most the given prefix with them. */
        private void copy(byte[] run, int from, int until, byte[] prefix, int length) {
            writeLast();
            out.raw(run, from, until - from);
            if (length > last.length) {
                last = new byte[2 * length];
            }
            System.arraycopy(prefix, 0, last, 0, length);
            lastLength = length;
            lastShared = length;
        }

        private void writeLast() {
            if (largeSum != null) {
                BigInteger rest = largeSum;
                long piece = rest.signum() * Long.MAX_VALUE;
                for (; rest.abs().compareTo(LARGEST) > 0; rest = rest.subtract(BigInteger.valueOf(piece))) {
                    write(piece);
                }
                sum = rest.longValueExact();
                largeSum = null;
            }
            if (sum != 0) {
                write(sum);
                sum = 0;
            }
        }

        private void write(long weight) {
            int rest = lastLength - lastShared;
            out.unsigned(lastShared).unsigned(rest).raw(last, lastShared, rest).signed(weight);
            lastShared = lastLength;
        }

        /** At least the length of {@link #toBytes}, unless the last key's sum is beyond a long. */
        int size() {
            return out.size() + (sum == 0 ? 0 : lastLength - lastShared + LONGEST_FRAMING);
        }

        byte[] toBytes() {
            writeLast();
            return out.toBytes();
        }
    }

    /** Whether the sum of two weights is a long, and so is its negative. */
    static boolean fits(long one, long other) {
        long sum = one + other;
        return ((one ^ sum) & (other ^ sum)) >= 0 && sum != Long.MIN_VALUE;
    }

    /** The run of {@code left + sign * right}. It is quickest when the left is much the longer. */
    static byte[] merge(byte[] left, byte[] right, int sign) {
        Cursor a = new Cursor(left);
        Cursor b = new Cursor(right);
        Writer sum = new Writer(left.length + right.length + 16);
        boolean moreA = a.next();
        boolean moreB = b.next();
        while (moreA || moreB) {
            int order = !moreB ? -1 : !moreA ? 1 : a.compareKey(b);
            if (order <= 0) {
                sum.add(a.key, a.length, a.weight);
                if (!moreB) {
                    a.copyRest(sum);
                    break;
                }
                if (order < 0) {
                    a.copyUpTo(b, sum);
                }
                moreA = a.next();
            } else {
                sum.add(b.key, b.length, sign * b.weight);
                moreB = b.next();
            }
        }
        return sum.toBytes();
    }
}
