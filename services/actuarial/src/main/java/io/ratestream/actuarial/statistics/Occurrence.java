package io.ratestream.actuarial.statistics;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import java.util.List;

/**
 * What a frequency model needs to know of a claim. Either day may be {@link Days#UNKNOWN}.
 *
 * @param tags sorted, without repeats
 * @param count how many claims this stands for
 */
public record Occurrence(int lossDay, int reportDay, List<String> tags, int count) {

    /** The day from which the insurer knows of it: its report date, or failing that its loss date. */
    public int knownFrom() {
        return Math.max(lossDay, reportDay);
    }

    public Occurrence withCount(int claims) {
        return new Occurrence(lossDay, reportDay, tags, claims);
    }

    public void write(ByteWriter out) {
        Days.write(lossDay, out);
        out.signed((long) reportDay - lossDay).texts(tags).unsigned(count);
    }

    public static Occurrence read(ByteReader in) {
        int lossDay = Days.read(in);
        return new Occurrence(lossDay, lossDay + (int) in.signed(), in.texts(), (int) in.unsigned());
    }
}
