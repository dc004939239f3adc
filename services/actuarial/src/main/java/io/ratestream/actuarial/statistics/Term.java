package io.ratestream.actuarial.statistics;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.event.Period;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** How long a segment runs: between two dates, or for an amount of exposure already earned. */
public sealed interface Term {
    /** Exposure given as an amount is kept in billionths of a year, so that sums are exact. */
    double UNITS_PER_YEAR = 1e9;

    /** The first day, or {@link Days#UNKNOWN} for an amount without a period. */
    int start();

    /** The day after the last, or {@link Days#UNKNOWN} for an amount without a period. */
    int end();

    /** Whether the segment never earns anything, as after a flat cancellation. */
    boolean isEmpty();

    /** The years earned through the end of {@code day}. */
    double earnedBy(int day);

    default boolean isTimeless() {
        return start() == Days.UNKNOWN;
    }

    default boolean holds(int day) {
        return start() <= day && day < end();
    }

    void write(ByteWriter out);

    static Term read(ByteReader in) {
        if (in.flag()) {
            int start = Days.read(in);
            return new Dated(start, start + (int) in.unsigned());
        }
        Period period = readPeriod(in);
        return new Amount(in.unsigned(), period);
    }

    static void writePeriod(@Nullable Period period, ByteWriter out) {
        out.octet(period == null ? 0 : period.months());
        if (period != null) {
            Days.write(Days.of(period.start()), out);
        }
    }

    static @Nullable Period readPeriod(ByteReader in) {
        int months = in.octet();
        return months == 0 ? null : new Period(LocalDate.ofEpochDay(Days.read(in)), months);
    }

    /** Cover over the days {@code [start, end)}. */
    record Dated(int start, int end) implements Term {
        @Override
        public boolean isEmpty() {
            return start == end;
        }

        @Override
        public double earnedBy(int day) {
            return Math.max(0, Math.min(end, day + 1) - start) / Days.PER_YEAR;
        }

        @Override
        public void write(ByteWriter out) {
            Days.write(start, out.flag(true));
            out.unsigned((long) end - start);
        }
    }

    /** Exposure that its source has already earned. It counts whole once its period has begun. */
    record Amount(long units, @Nullable Period period) implements Term {
        @Override
        public int start() {
            return period == null ? Days.UNKNOWN : Days.of(period.start());
        }

        @Override
        public int end() {
            return period == null ? Days.UNKNOWN : Days.of(period.end());
        }

        @Override
        public boolean isEmpty() {
            return units == 0;
        }

        @Override
        public double earnedBy(int day) {
            return start() <= day ? units / UNITS_PER_YEAR : 0;
        }

        @Override
        public void write(ByteWriter out) {
            writePeriod(period, out.flag(false));
            out.unsigned(units);
        }
    }
}
