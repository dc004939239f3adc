package io.ratestream.processor.stage;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;

/** An event's place in its input topic. It travels with the event, as a later stage may still have to reject it. */
public record Origin(int partition, long offset) {
    public void write(ByteWriter out) {
        out.unsigned(partition).unsigned(offset);
    }

    public static Origin read(ByteReader in) {
        return new Origin((int) in.unsigned(), in.unsigned());
    }
}
