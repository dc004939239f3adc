package io.ratestream.actuarial.ledger;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import org.jspecify.annotations.Nullable;

/**
 * An exposure event that has passed {@link Admission}.
 *
 * @param cover absent when the segment is void
 */
public record Segment(
        String policy, String id, Stamp stamp, @Nullable Cover cover) {
    public void write(ByteWriter out) {
        stamp.write(out.text(policy).text(id));
        Cover.write(cover, out);
    }

    public static Segment read(ByteReader in) {
        return new Segment(in.text(), in.text(), Stamp.read(in), Cover.read(in));
    }
}
