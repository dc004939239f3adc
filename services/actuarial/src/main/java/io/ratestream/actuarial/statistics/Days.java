package io.ratestream.actuarial.statistics;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** Dates as the ledger and the statistics hold them: days since 1970-01-01. */
public final class Days {
    /** Stands for a date that was not given. It is earlier than every real day. */
    public static final int UNKNOWN = -(1 << 20);

    public static final double PER_YEAR = 365.25;

    private Days() {}

    public static int of(@Nullable LocalDate date) {
        return date == null ? UNKNOWN : Math.toIntExact(date.toEpochDay());
    }

    public static @Nullable LocalDate date(int day) {
        return day == UNKNOWN ? null : LocalDate.ofEpochDay(day);
    }

    /** Three bytes that sort as the days do, and reach past the year 9999. */
    public static void write(int day, ByteWriter out) {
        out.fixed((long) day - UNKNOWN, 3);
    }

    public static int read(ByteReader in) {
        return (int) in.fixed(3) + UNKNOWN;
    }
}
