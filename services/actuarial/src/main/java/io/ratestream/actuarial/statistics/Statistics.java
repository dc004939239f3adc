package io.ratestream.actuarial.statistics;

import io.ratestream.actuarial.encoding.ByteReader;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One territory's statistics under one coverage, or a change to them: a whole-number weight for each {@link Entry}.
 *
 * <p>Design. Addition of integers is exact and commutes, so the order of events cannot matter, a retraction leaves no
 * trace, and changes can be combined anywhere on their way. The value is held as its stored bytes ({@link SortedRun}),
 * which are canonical: equal statistics have equal digests, entries are always visited in the same order, and a day's
 * change in a cell costs about four bytes of heap.
 *
 * <p>Claims keep their exact amount rather than a place in a histogram. Once claims are told apart by cell, loss date
 * and report date, as late reporting and development require, hardly any two would share a bin; so a histogram would
 * save little, and would make capping after trend and development approximate.
 */
public final class Statistics {
    public static final Statistics EMPTY = new Statistics(new byte[] {SortedRun.FORMAT});

    private final byte[] run;

    // Both are pure functions of the bytes, so threads that race to fill them write the same value.
    private @Nullable String digest;
    private volatile @Nullable ReportDays reportDays;

    private Statistics(byte[] run) {
        this.run = run;
    }

    /** Reads what {@link #encode} wrote. The array must not be changed afterwards. */
    public static Statistics decode(byte[] bytes) {
        ByteReader.versioned(bytes, SortedRun.FORMAT, "statistics");
        return new Statistics(bytes);
    }

    /** One entry alone. */
    public static Statistics of(Entry entry, long weight) {
        byte[] key = new EntryKeys().write(entry).toBytes();
        SortedRun.Writer run = new SortedRun.Writer(key.length + 16);
        run.add(key, key.length, weight);
        return new Statistics(run.toBytes());
    }

    /** Adds many parts, in time proportional to their size times the logarithm of their number. */
    public static Statistics sum(List<Statistics> parts) {
        int half = parts.size() / 2;
        return switch (parts.size()) {
            case 0 -> EMPTY;
            case 1 -> parts.get(0);
            default -> sum(parts.subList(0, half)).plus(sum(parts.subList(half, parts.size())));
        };
    }

    public byte[] encode() {
        return run.clone();
    }

    /** The length of {@link #encode}. */
    public int sizeInBytes() {
        return run.length;
    }

    public boolean isEmpty() {
        return run.length == 1;
    }

    public Statistics plus(Statistics other) {
        return isEmpty() ? other : other.isEmpty() ? this : new Statistics(SortedRun.merge(run, other.run, 1));
    }

    public Statistics minus(Statistics other) {
        return new Statistics(SortedRun.merge(run, other.run, -1));
    }

    /** Parts that sum to this, each within {@code maxBytes} unless a single entry is larger. None is empty. */
    public List<Statistics> split(int maxBytes) {
        if (run.length <= maxBytes) {
            return isEmpty() ? List.of() : List.of(this);
        }
        int longestFraming = 20;
        List<Statistics> parts = new ArrayList<>();
        SortedRun.Writer part = new SortedRun.Writer(maxBytes);
        for (SortedRun.Cursor at = new SortedRun.Cursor(run); at.next(); ) {
            if (part.size() > 1 && part.size() + at.length + longestFraming > maxBytes) {
                parts.add(new Statistics(part.toBytes()));
                part = new SortedRun.Writer(maxBytes);
            }
            part.add(at.key, at.length, at.weight);
        }
        parts.add(new Statistics(part.toBytes()));
        return parts;
    }

    /** Visits every entry with its weight: kind by kind, within a kind cell by cell, and a cell's days in order. An entry whose weight is beyond a long comes several times in a row. */
    public void forEach(ObjLongConsumer<Entry> visitor) {
        visit(0, Integer.MAX_VALUE, visitor);
    }

    /** Visits the claims alone, without reading the exposure. */
    public void forEachClaim(ObjLongConsumer<Entry.Claims> visitor) {
        visit(0, EntryKeys.Kind.CLAIMS.code, (entry, weight) -> visitor.accept((Entry.Claims) entry, weight));
    }

    /** Visits the premiums alone, without decoding the rest. */
    public void forEachPremium(ObjLongConsumer<Entry.Premium> visitor) {
        int kind = EntryKeys.Kind.PREMIUM.code;
        visit(kind, kind, (entry, weight) -> visitor.accept((Entry.Premium) entry, weight));
    }

    private void visit(int firstKind, int lastKind, ObjLongConsumer<Entry> visitor) {
        Cell cell = Cell.of();
        int cellEnd = Integer.MAX_VALUE;
        for (SortedRun.Cursor at = new SortedRun.Cursor(run); at.next(); ) {
            if (at.key[0] < firstKind) {
                continue;
            }
            ByteReader key = new ByteReader(at.key);
            int kind = key.octet();
            if (kind > lastKind) {
                return;
            }
            if (at.shared >= cellEnd) {
                key.skip(cellEnd - 1);
            } else {
                cell = Cell.read(key);
                cellEnd = key.position();
            }
            visitor.accept(EntryKeys.readRest(EntryKeys.Kind.of(kind), cell, key), at.weight);
        }
    }

    /** When its claims became known. */
    public ReportDays reportDays() {
        ReportDays known = reportDays;
        if (known == null) {
            known = ReportDays.of(this);
            reportDays = known;
        }
        return known;
    }

    /** The SHA-256 of the stored bytes, in hexadecimal. */
    public String digest() {
        String known = digest;
        if (known == null) {
            try {
                known = HexFormat.of()
                        .formatHex(MessageDigest.getInstance("SHA-256").digest(run));
            } catch (NoSuchAlgorithmException e) {
                throw new IllegalStateException("Every Java platform has SHA-256", e);
            }
            digest = known;
        }
        return known;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Statistics statistics && Arrays.equals(run, statistics.run);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(run);
    }

    @Override
    public String toString() {
        return "Statistics[" + run.length + " bytes, " + digest().substring(0, 12) + "]";
    }

    /** Adds up entries given in any order. Not thread-safe. */
    public static final class Builder {
        /** An entry in the table is several times its stored size, so a builder packs them now and then. */
        private static final int MOST_UNPACKED = 1 << 16;

        private KeyedWeights unpacked = new KeyedWeights();
        private final List<Statistics> packed = new ArrayList<>();

        public Builder add(Entry entry, long weight) {
            if (!unpacked.add(entry, weight)) {
                pack();
                unpacked.add(entry, weight);
            }
            if (unpacked.size() >= MOST_UNPACKED) {
                pack();
            }
            return this;
        }

        /** The sum so far. More may be added afterwards. */
        public Statistics build() {
            pack();
            Statistics all = sum(packed);
            packed.clear();
            packed.add(all);
            return all;
        }

        private void pack() {
            packed.add(new Statistics(unpacked.toRun()));
            unpacked = new KeyedWeights();
        }
    }
}
