package io.ratestream.actuarial.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the files that a plan's map names. Each is given as its place in the plan, whose text is the file's name, so
 * that a missing file is reported on the plan's line.
 */
@FunctionalInterface
public interface MapFiles {
    /** For a plan that is not in a file, and so has none beside it. */
    MapFiles NONE = (file, content) -> {
        throw file.mistake("this plan was not read from a file, so it cannot name one", "Write the map in the plan.");
    };

    Geography read(PlanNode file, Content content);

    /** What a file is expected to hold. */
    sealed interface Content {}

    /** A table with the columns {@code from} and {@code to}. */
    record Neighbours(FileSettings settings) implements Content {}

    /**
     * A table with a row for each territory.
     *
     * @param id the column that names the territory; by default {@code territory}, or else the first
     * @param labels columns to be read as categories
     * @param numbers columns to be read as attributes
     */
    record Territories(@Nullable String id, List<String> labels, List<String> numbers, FileSettings settings)
            implements Content {}

    /**
     * GeoJSON.
     *
     * @param id the property that names the territory
     * @param prefix put before that property's value
     * @param deriveLinks whether shapes that share a border are to be linked
     * @param gap the widest gap, in the file's coordinates, across which shapes still share a border
     */
    record Shapes(@Nullable String id, String prefix, boolean deriveLinks, double gap) implements Content {}
}
