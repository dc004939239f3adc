package io.ratestream.actuarial.encoding;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads what {@link ByteWriter} wrote. Bytes that end too soon raise {@link UnreadableFormat}. */
public final class ByteReader {
    private final byte[] bytes;
    private int position;

    public ByteReader(byte[] bytes) {
        this.bytes = bytes;
    }

    /**
     * Opens a stored value whose first byte is its format version.
     *
     * @param what names the value in an error
     * @throws UnreadableFormat if the value is in any other version
     */
    public static ByteReader versioned(byte[] bytes, int version, String what) {
        ByteReader in = new ByteReader(bytes);
        int found = in.octet();
        if (found != version) {
            throw new UnreadableFormat("Stored " + what + " is in format " + found + ", but this release reads format "
                    + version + ". Run the release that wrote it, or a later one.");
        }
        return in;
    }

    public boolean hasMore() {
        return position < bytes.length;
    }

    public int position() {
        return position;
    }

    public void skip(int length) {
        require(length);
        position += length;
    }

    /** Goes back to a {@link #position} that it has had. */
    public void returnTo(int earlier) {
        position = Objects.checkIndex(earlier, position + 1);
    }

    public int octet() {
        require(1);
        return bytes[position++] & 0xFF;
    }

    public boolean flag() {
        return octet() != 0;
    }

    public long unsigned() {
        if (position < bytes.length && bytes[position] >= 0) {
            return bytes[position++];
        }
        return longUnsigned();
    }

    private long longUnsigned() {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            int next = octet();
            value |= (long) (next & 0x7F) << shift;
            if (next < 0x80) {
                return value;
            }
        }
        throw new UnreadableFormat("A stored number runs on past ten bytes");
    }

    public long signed() {
        long zigzag = unsigned();
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }

    /** Reads a count of things that follow, each at least a byte long. */
    public int length() {
        long length = unsigned();
        require(length);
        return (int) length;
    }

    public long fixed(int width) {
        long value = 0;
        for (int i = 0; i < width; i++) {
            value = value << 8 | octet();
        }
        return value;
    }

    public String text() {
        int length = length();
        position += length;
        return length == 0 ? "" : new String(bytes, position - length, length, StandardCharsets.UTF_8);
    }

    public @Nullable String optionalText() {
        return flag() ? text() : null;
    }

    public byte[] bytes() {
        byte[] value = new byte[length()];
        raw(value, 0, value.length);
        return value;
    }

    public byte @Nullable [] optionalBytes() {
        return flag() ? bytes() : null;
    }

    public <T> List<T> list(Function<ByteReader, T> element) {
        int length = length();
        if (length == 0) {
            return List.of();
        }
        List<T> values = new ArrayList<>(length);
        for (int i = 0; i < length; i++) {
            values.add(element.apply(this));
        }
        return List.copyOf(values);
    }

    public List<String> texts() {
        return list(ByteReader::text);
    }

    /** Fills part of {@code target} with the next bytes. */
    public void raw(byte[] target, int from, int length) {
        require(length);
        System.arraycopy(bytes, position, target, from, length);
        position += length;
    }

    private void require(long length) {
        if (length < 0 || length > bytes.length - position) {
            throw new UnreadableFormat("A stored value is cut short at byte " + position + " of " + bytes.length);
        }
    }
}
