package io.ratestream.client;

import io.ratestream.avro.RateTable;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.ref.WeakReference;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.RandomAccess;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;

/**
 * Holds a table in about a sixth of the heap.
 *
 * <p>Design. Nearly all of a table is in its lists, as small objects, while what is asked of every table at once is in
 * its single fields. So those stay, and each list becomes a view of the compressed record. Reading any of them decodes
 * the record again, which then serves until the next garbage collection.
 */
final class PackedTable {
    private final byte[] compressed;
    private final Function<byte[], RateTable> decoder;
    private volatile WeakReference<List<List<?>>> decoded = new WeakReference<>(null);

    private PackedTable(byte[] record, Function<byte[], RateTable> decoder) {
        this.decoder = decoder;
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(record.length);
        try (OutputStream out = new DeflaterOutputStream(bytes, deflater, record.length + 1)) {
            out.write(record);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
        compressed = bytes.toByteArray();
    }

    /** A table equal to the one that the decoder gives, whose lists cannot be changed. The decoder must not fail later. */
    static RateTable of(byte[] record, Function<byte[], RateTable> decoder) {
        RateTable table = decoder.apply(record);
        PackedTable packed = new PackedTable(record, decoder);
        int[] next = {0};
        replaceLists(table, list -> packed.new View(next[0]++, list.size()));
        return table;
    }

    /** Goes through the lists that are in no other list, in a fixed order. */
    private static void replaceLists(IndexedRecord record, UnaryOperator<List<?>> replacement) {
        for (Schema.Field field : record.getSchema().getFields()) {
            Object value = record.get(field.pos());
            if (value instanceof List<?> list) {
                record.put(field.pos(), list.isEmpty() ? List.of() : replacement.apply(list));
            } else if (value instanceof IndexedRecord inner) {
                replaceLists(inner, replacement);
            }
        }
    }

    private List<List<?>> lists() {
        List<List<?>> known = decoded.get();
        if (known != null) {
            return known;
        }
        List<List<?>> lists = new ArrayList<>();
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(compressed))) {
            replaceLists(decoder.apply(in.readAllBytes()), list -> {
                lists.add(list);
                return list;
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        decoded = new WeakReference<>(lists);
        return lists;
    }

    private final class View extends AbstractList<Object> implements RandomAccess {
        private final int position;
        private final int size;

        View(int position, int size) {
            this.position = position;
            this.size = size;
        }

        @Override
        public Object get(int index) {
            return lists().get(position).get(index);
        }

        @Override
        public int size() {
            return size;
        }
    }
}
