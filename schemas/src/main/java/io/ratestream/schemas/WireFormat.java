package io.ratestream.schemas;

import io.ratestream.avro.Claim;
import io.ratestream.avro.Exposure;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Confluent's framing of a record: a zero byte, the schema's id in four big-endian bytes, then Avro binary. */
public final class WireFormat {
    /** The largest exposure or claim event. A usual one is about 100 bytes. */
    public static final int MAX_EVENT_BYTES = 256 << 10;

    /** The largest record of any other kind. */
    public static final int MAX_RECORD_BYTES = 32 << 20;

    public static final int HEADER_BYTES = 5;

    private WireFormat() {}

    /**
     * Returns the id of the schema that a record was written with.
     *
     * @throws BadRecordException if the record is not framed in this format
     */
    public static int schemaId(byte @Nullable [] record) {
        if (record == null) {
            throw new BadRecordException("the record has no value");
        }
        if (record.length > 0 && record[0] != 0) {
            String hint = record[0] == '{' ? " (it looks like JSON)" : "";
            throw new BadRecordException(
                    "not in the Confluent wire format: the first byte is " + (record[0] & 0xff) + ", not 0" + hint);
        }
        if (record.length < HEADER_BYTES) {
            throw new BadRecordException(
                    "not in the Confluent wire format: " + record.length + " bytes are too few to hold a schema id");
        }
        int id = ByteBuffer.wrap(record).getInt(1);
        if (id < 0) {
            throw new BadRecordException("not in the Confluent wire format: the schema id " + id + " is negative");
        }
        return id;
    }

    /** Returns a decoder of what follows the header, for readers that walk the writer's schema themselves. */
    public static BoundedDecoder body(byte[] record) {
        return new BoundedDecoder(record, HEADER_BYTES);
    }

    /**
     * Checks the size of an encoded record of the given class.
     *
     * @throws BadRecordException if it is over the limit for its kind
     */
    public static void checkSize(Class<?> type, int bytes) {
        int limit = type == Exposure.class || type == Claim.class ? MAX_EVENT_BYTES : MAX_RECORD_BYTES;
        if (bytes > limit) {
            throw new BadRecordException("the record has " + bytes + " bytes; the limit is " + limit);
        }
    }

    static byte[] header(int schemaId) {
        return ByteBuffer.allocate(HEADER_BYTES).put((byte) 0).putInt(schemaId).array();
    }
}
