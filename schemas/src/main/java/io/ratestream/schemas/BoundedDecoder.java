package io.ratestream.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import org.apache.avro.io.Decoder;
import org.apache.avro.util.Utf8;
import org.jspecify.annotations.Nullable;

/**
 * Reads Avro binary from bytes that nobody has vouched for, throwing only {@link BadRecordException}.
 *
 * <p>Avro's own decoder is bounded by limits set for the whole JVM, and turns malformed UTF-8 into replacement
 * characters, which could merge two policies' ids. Here every length is checked against the bytes that are left before
 * anything is allocated, and text must be well formed. Items of arrays and maps draw on one allowance, a unit for each
 * byte of the record, so that even items of no size, nested or not, cost time in proportion to the record.
 */
public final class BoundedDecoder extends Decoder {
    private static final char REPLACEMENT = '\uFFFD';

    private final byte[] bytes;
    private int position;
    private long itemsLeft;

    BoundedDecoder(byte[] bytes, int start) {
        this.bytes = bytes;
        this.position = start;
        this.itemsLeft = bytes.length;
    }

    /** Checks that the whole record has been read: bytes left over mean it was written with another schema. */
    public void expectEnd() {
        if (remainingBytes() != 0) {
            throw new BadRecordException(remainingBytes() + " bytes follow the end of the record");
        }
    }

    @Override
    public int remainingBytes() {
        return bytes.length - position;
    }

    @Override
    public void readNull() {}

    @Override
    public boolean readBoolean() {
        byte value = bytes[take(1)];
        if (value != 0 && value != 1) {
            throw malformed("a boolean is neither 0 nor 1");
        }
        return value == 1;
    }

    @Override
    public int readInt() {
        long value = readLong();
        if (value != (int) value) {
            throw malformed("an int is out of range");
        }
        return (int) value;
    }

    @Override
    public long readLong() {
        long zigzag = 0;
        for (int shift = 0; ; shift += 7) {
            if (position >= bytes.length) {
                throw malformed("the record ends too soon");
            }
            byte next = bytes[position++];
            if (shift == 63 && (next & 0xfe) != 0) {
                throw malformed("a number is out of range");
            }
            zigzag |= (next & 0x7fL) << shift;
            if (next >= 0) {
                return (zigzag >>> 1) ^ -(zigzag & 1);
            }
        }
    }

    @Override
    public float readFloat() {
        return Float.intBitsToFloat((int) littleEndian(Float.BYTES));
    }

    @Override
    public double readDouble() {
        return Double.longBitsToDouble(littleEndian(Double.BYTES));
    }

    @Override
    public String readString() {
        int start = take(readLong());
        String text = new String(bytes, start, position - start, UTF_8);
        if (text.indexOf(REPLACEMENT) >= 0) {
            try {
                UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, start, position - start));
            } catch (CharacterCodingException e) {
                throw malformed("text is not UTF-8");
            }
        }
        return text;
    }

    @Override
    public Utf8 readString(@Nullable Utf8 reuse) {
        return new Utf8(readString());
    }

    @Override
    public void skipString() {
        skipBytes();
    }

    @Override
    public ByteBuffer readBytes(@Nullable ByteBuffer reuse) {
        int start = take(readLong());
        return ByteBuffer.wrap(Arrays.copyOfRange(bytes, start, position));
    }

    @Override
    public void skipBytes() {
        take(readLong());
    }

    @Override
    public void readFixed(byte[] target, int start, int length) {
        System.arraycopy(bytes, take(length), target, start, length);
    }

    @Override
    public void skipFixed(int length) {
        take(length);
    }

    @Override
    public int readEnum() {
        return readInt();
    }

    @Override
    public int readIndex() {
        return readInt();
    }

    @Override
    public long readArrayStart() {
        return block();
    }

    @Override
    public long arrayNext() {
        return block();
    }

    @Override
    public long skipArray() {
        return block();
    }

    @Override
    public long readMapStart() {
        return block();
    }

    @Override
    public long mapNext() {
        return block();
    }

    @Override
    public long skipMap() {
        return block();
    }

    /** Returns the number of items in the next block. A negative count is followed by the block's size in bytes. */
    private long block() {
        long count = readLong();
        if (count < 0) {
            readLong();
            count = -count;
        }
        if (count < 0 || count > itemsLeft) {
            throw malformed("a list claims " + count + " items in a record of " + bytes.length + " bytes");
        }
        itemsLeft -= count;
        return count;
    }

    private long littleEndian(int length) {
        int start = take(length);
        long value = 0;
        for (int i = length - 1; i >= 0; i--) {
            value = (value << 8) | (bytes[start + i] & 0xffL);
        }
        return value;
    }

    /** Moves past so many bytes, and returns where they start. */
    private int take(long length) {
        if (length < 0 || length > remainingBytes()) {
            throw malformed("a value claims " + length + " bytes where " + remainingBytes() + " are left");
        }
        int start = position;
        position += (int) length;
        return start;
    }

    private BadRecordException malformed(String what) {
        return new BadRecordException("malformed Avro at byte " + position + ": " + what);
    }
}
