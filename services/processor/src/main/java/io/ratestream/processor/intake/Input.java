package io.ratestream.processor.intake;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.processor.stage.Origin;
import org.jspecify.annotations.Nullable;

/** A record of an input topic, as it came. It is stored only while it waits for the registry. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and the bytes are Kafka's, which nothing changes.
record Input(String topic, Origin origin, byte @Nullable [] key, byte @Nullable [] value) {
    private static final int FORMAT = 1;

    String id() {
        return topic + "/" + origin.partition() + "/" + origin.offset();
    }

    byte[] encode() {
        ByteWriter out = new ByteWriter().octet(FORMAT).text(topic);
        origin.write(out);
        return out.optionalBytes(key).optionalBytes(value).toBytes();
    }

    static Input decode(byte[] stored) {
        ByteReader in = ByteReader.versioned(stored, FORMAT, "waiting record");
        return new Input(in.text(), Origin.read(in), in.optionalBytes(), in.optionalBytes());
    }
}
