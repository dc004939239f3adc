package io.ratestream.actuarial.experience;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.statistics.Cell;
import io.ratestream.actuarial.statistics.Statistics;
import java.util.AbstractList;
import java.util.Collection;
import java.util.List;
import java.util.RandomAccess;

/**
 * A list of cells, each with an exposure and a count, in a fraction of the heap that its objects would take. Under
 * several curves nearly every policy is a cell, and an instance holds them all. An element is made when it is read.
 */
final class PackedCells<T> extends AbstractList<T> implements RandomAccess {
    /** Cells as objects take about a dozen times their statistics, so statistics of this share would fill a fifth of the heap. */
    private static final int HEAP_SHARE = 60;

    private interface Element<T> {
        T of(Cell cell, double exposure, double claims);
    }

    private final byte[] bytes;
    private final int[] starts;
    private final Element<T> element;

    private PackedCells(List<Experience.CellCount> cells, Element<T> element) {
        this.element = element;
        starts = new int[cells.size()];
        ByteWriter out = new ByteWriter(24 * starts.length);
        for (int index = 0; index < starts.length; index++) {
            Experience.CellCount cell = cells.get(index);
            starts[index] = out.size();
            cell.cell().write(out);
            write(cell.exposure(), out);
            write(cell.claims(), out);
        }
        bytes = out.toBytes();
    }

    /** Whether a book is large enough for the heap to matter more than the time. No figure depends on the answer. */
    static boolean suit(Collection<Statistics> book) {
        return book.stream().mapToLong(Statistics::sizeInBytes).sum()
                > Runtime.getRuntime().maxMemory() / HEAP_SHARE;
    }

    static Experience pack(Experience experience) {
        List<Experience.CellCount> inForce = experience.inForce().stream()
                .map(cell -> new Experience.CellCount(cell.cell(), cell.exposure(), 0))
                .toList();
        return new Experience(
                experience.totals(),
                new PackedCells<>(experience.cells(), Experience.CellCount::new),
                experience.segments(),
                experience.losses(),
                new PackedCells<>(inForce, (cell, exposure, claims) -> new Experience.InForce(cell, exposure)));
    }

    static Outstanding pack(Outstanding outstanding) {
        return new Outstanding(
                new PackedCells<>(outstanding.cells(), Experience.CellCount::new),
                outstanding.logSd(),
                outstanding.prices(),
                outstanding.quarters());
    }

    /** With its bytes reversed, a small whole number is short. */
    private static void write(double value, ByteWriter out) {
        out.unsigned(Long.reverseBytes(Double.doubleToRawLongBits(value)));
    }

    private static double read(ByteReader in) {
        return Double.longBitsToDouble(Long.reverseBytes(in.unsigned()));
    }

    @Override
    public T get(int index) {
        ByteReader in = new ByteReader(bytes);
        in.skip(starts[index]);
        return element.of(Cell.read(in), read(in), read(in));
    }

    @Override
    public int size() {
        return starts.length;
    }
}
