package io.ratestream.actuarial.plan;

import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How the records of one of the insurer's own topics become events. Each record is first made a row, with a cell for
 * each of the {@code cells}, and the row is then read as a file's would be.
 *
 * @param columns which cells hold which fields, by the keys of {@code cells}; a factor's cell has the factor's name
 * @param kept cells to carry on exposure events besides the plan's factors
 * @param filters a record must pass all of them
 * @param zone where a moment in time is turned into a date; absent to take it as written, or else in UTC
 * @param tombstonesVoid whether a record without a value voids what its key stated
 */
public record SourceSpec(
        String topic,
        Kind kind,
        Format format,
        Columns columns,
        Map<String, Cell> cells,
        List<String> kept,
        List<Filter> filters,
        @Nullable ZoneId zone,
        boolean tombstonesVoid) {

    public enum Kind implements Keyed {
        EXPOSURES,
        CLAIMS
    }

    public enum Format implements Keyed {
        JSON,
        AVRO,
        DEBEZIUM
    }

    /** What a number that stands for a date counts, since 1970. */
    public enum Unit implements Keyed {
        DAYS,
        SECONDS,
        MILLIS,
        MICROS,
        NANOS
    }

    /** What becomes of a code that a map does not list, where it has no {@code otherwise}. */
    public enum Unlisted implements Keyed {
        WARN,
        KEEP,
        REJECT
    }

    /** Where a path starts. All but the first are written with a dollar sign, as in {@code $key.id}. */
    public enum Root implements Keyed {
        ROW,
        KEY,
        HEADERS,
        ENVELOPE,
        TIMESTAMP,
        OFFSET
    }

    /** A place in a record. A step that is a number also picks an item of a list. */
    public record FieldPath(String text, Root root, List<String> steps) {}

    /** Passes a record whose value at the path is among the values, or if {@code negated} is not. */
    public record Filter(FieldPath path, Set<String> values, boolean negated) {}

    /**
     * How one cell is filled.
     *
     * @param key the field or factor, as the plan names it
     * @param path absent for a constant
     * @param fallback the constant, or what stands for a missing value; may be empty
     * @param codes what replaces each listed value
     * @param otherwise what replaces the others; absent to do as {@code unlisted} says
     * @param scale the decimal places that a whole number implies
     * @param base64 whether a text is the bytes of such a whole number, as Connect writes decimals
     */
    public record Cell(
            String key,
            @Nullable FieldPath path,
            String fallback,
            Map<String, String> codes,
            @Nullable String otherwise,
            Unlisted unlisted,
            int scale,
            boolean base64,
            @Nullable Unit unit) {}
}
