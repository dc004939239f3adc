package io.ratestream.actuarial.encoding;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Appends values to a growing array. Integers are base-128 varints, as in Avro. {@link ByteReader} reads them back. */
public final class ByteWriter {
    private byte[] bytes;
    private int size;

    public ByteWriter() {
        this(64);
    }

    public ByteWriter(int expectedSize) {
        bytes = new byte[Math.max(16, expectedSize)];
    }

    public int size() {
        return size;
    }

    /** Writes the low eight bits. */
    public ByteWriter octet(int value) {
        reserve(1);
        bytes[size++] = (byte) value;
        return this;
    }

    public ByteWriter flag(boolean value) {
        return octet(value ? 1 : 0);
    }

    /** Any value reads back, but a negative one takes ten bytes. */
    public ByteWriter unsigned(long value) {
        reserve(10);
        long rest = value;
        while ((rest & ~0x7FL) != 0) {
            bytes[size++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        bytes[size++] = (byte) rest;
        return this;
    }

    public ByteWriter signed(long value) {
        return unsigned((value << 1) ^ (value >> 63));
    }

    /** Writes the low {@code width} bytes, highest first, so that byte order is numeric order. */
    public ByteWriter fixed(long value, int width) {
        reserve(width);
        for (int shift = 8 * (width - 1); shift >= 0; shift -= 8) {
            bytes[size++] = (byte) (value >>> shift);
        }
        return this;
    }

    public ByteWriter text(String value) {
        return bytes(value.getBytes(StandardCharsets.UTF_8));
    }

    /** Writes their length, then the bytes. */
    public ByteWriter bytes(byte[] value) {
        return unsigned(value.length).raw(value, 0, value.length);
    }

    public ByteWriter optionalBytes(byte @Nullable [] value) {
        return value == null ? flag(false) : flag(true).bytes(value);
    }

    public ByteWriter optionalText(@Nullable String value) {
        return value == null ? flag(false) : flag(true).text(value);
    }

    public <T> ByteWriter list(List<T> values, BiConsumer<T, ByteWriter> element) {
        unsigned(values.size());
        for (T value : values) {
            element.accept(value, this);
        }
        return this;
    }

    public ByteWriter texts(List<String> values) {
        return list(values, (value, out) -> out.text(value));
    }

    /** Writes the bytes alone, without their length. */
    public ByteWriter raw(byte[] source, int from, int length) {
        reserve(length);
        System.arraycopy(source, from, bytes, size, length);
        size += length;
        return this;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes, size);
    }

    /** Not a copy, and longer than {@link #size}. It is good until the next write. */
    byte[] array() {
        return bytes;
    }

    /** Empties the writer for another use. */
    public ByteWriter reset() {
        size = 0;
        return this;
    }

    private void reserve(int more) {
        if (bytes.length - size < more) {
            bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * bytes.length));
        }
    }
}
