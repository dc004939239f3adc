package io.ratestream.actuarial.plan;

import io.ratestream.actuarial.event.InvalidEvent;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * A factor whose levels need not be listed, each of which is given credibility.
 *
 * <p>Design. Every task must give a level the same code without asking any other, so the code is a checksum of its name,
 * and a cell carries the name as well. Two levels of one book share a checksum about once in 8,000 books of 1,000
 * levels. They then share their experience and their effect, and both keep their names.
 */
public final class Pooled implements Smoothed {
    /** The base, which stands for every level that the book has not seen. Its code is 0. */
    public static final String UNSEEN = "(unseen)";

    /** Stands between a parent's level and a value in the name of a nested level. */
    public static final String NESTING = " / ";

    private static final int LONGEST_VALUE = 200;

    private final String name;
    private final int index;
    private final @Nullable Factor within;
    private final List<String> levels;
    // An open-addressed table of the levels' codes and positions. The unseen level's, both 0, mark a free slot.
    private final int[] codes;
    private final int[] positions;
    private final @Nullable LevelEffects learned;

    /** Takes the factor that it is nested in, if any, and the levels that are known. */
    Pooled(String name, int index, @Nullable Factor within, List<String> known, @Nullable LevelEffects learned) {
        this.name = name;
        this.index = index;
        this.within = within;
        this.learned = learned;
        levels = Stream.concat(Stream.of(UNSEEN), known.stream()).distinct().toList();
        codes = new int[4 * Integer.highestOneBit(levels.size())];
        positions = new int[codes.length];
        for (int position = levels.size() - 1; position >= 0; position--) {
            int code = code(levels.get(position));
            int slot = slot(code);
            codes[slot] = code;
            positions[slot] = code == 0 ? 0 : position;
        }
    }

    private int slot(int code) {
        int slot = code & (codes.length - 1);
        while (codes[slot] != code && codes[slot] != 0) {
            slot = (slot + 1) & (codes.length - 1);
        }
        return slot;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public int index() {
        return index;
    }

    public @Nullable Factor within() {
        return within;
    }

    /**
     * The name of a risk's level: its value, after its parent's level and a slash if it is nested.
     *
     * @param values gives the risk's value for any factor
     */
    public String level(Function<Factor, String> values) {
        String value = values.apply(this);
        if (value.isEmpty() || value.length() > LONGEST_VALUE) {
            throw new InvalidEvent(
                    name, "a level needs from 1 to " + LONGEST_VALUE + " characters, and this has " + value.length());
        }
        if (within == null) {
            return value;
        }
        return (within instanceof Pooled parent
                        ? parent.level(values)
                        : within.label(within.code(values.apply(within))))
                + NESTING
                + value;
    }

    /** The code of a {@link #level}. */
    @Override
    public int code(String level) {
        CRC32 checksum = new CRC32();
        checksum.update(level.getBytes(StandardCharsets.UTF_8));
        return level.equals(UNSEEN) ? 0 : (int) checksum.getValue();
    }

    @Override
    public String label(int code) {
        return levels.get(position(code));
    }

    @Override
    public String definition() {
        return within == null ? "pooled" : "pooled within " + within.name();
    }

    @Override
    public List<String> levels() {
        return levels;
    }

    @Override
    public int size() {
        return levels.size();
    }

    @Override
    public int position(int code) {
        return positions[slot(code)];
    }

    @Override
    public @Nullable LevelEffects learned() {
        return learned;
    }

    /** This factor with the levels that a book has. */
    public Pooled knowing(List<String> known) {
        return new Pooled(name, index, within, known, null);
    }

    @Override
    public Pooled with(LevelEffects effects) {
        return new Pooled(name, index, within, levels, effects);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Pooled that
                && index == that.index
                && name.equals(that.name)
                && Objects.equals(learned, that.learned)
                && Objects.equals(within, that.within)
                && levels.equals(that.levels);
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public String toString() {
        return name + " " + definition();
    }
}
