package io.ratestream.intake.mapping.sources;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.ratestream.actuarial.event.InvalidEvent;
import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.plan.SourceSpec;
import io.ratestream.actuarial.plan.SourceSpec.Format;
import io.ratestream.intake.files.Words;
import io.ratestream.intake.mapping.Headings;
import io.ratestream.schemas.BadRecordException;
import io.ratestream.schemas.SchemaRegistry;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A sample of a topic as a table, so that a plan can be drafted from it as from a file. Each value has a column, headed
 * by the last name of its path unless another has the same. Of a database's changes, each row's last is kept.
 */
public final class SourceSample {
    private static final int MOST_COLUMNS = 500;
    private static final Pattern DATE_NAME = Pattern.compile(
            "(?i).*(date|start|end|from|until|_to|_on|_at|day|time|expir|incep|cancel|report|valu(ed|ation)).*");

    /** 1980. A smaller number under such a name is more likely a count. */
    private static final long FIRST_DAY = 3_652;

    private final String topic;
    private final Format format;
    private final Map<Object, Map<String, String>> rows = new LinkedHashMap<>();
    private final Set<String> paths = new LinkedHashSet<>();
    private final Map<String, String> pathByHeading = new LinkedHashMap<>();
    private long unreadable;

    /**
     * Reads the records in the format that most of them have.
     *
     * @throws BadInputException if none holds a row
     */
    public SourceSample(String topic, List<SourceRecord> records, SchemaRegistry registry) {
        this.topic = topic;
        List<SourceRecord> some = records.stream()
                .filter(record -> record.value() != null)
                .limit(20)
                .toList();
        format = Stream.of(Format.DEBEZIUM, Format.JSON, Format.AVRO)
                .filter(each -> 2
                                * some.stream()
                                        .filter(record -> fits(record, each, registry))
                                        .count()
                        > some.size())
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        topic + (some.isEmpty() ? " has no records to draft from." : " holds neither JSON nor Avro.")));
        for (SourceRecord record : records) {
            try {
                add(record, Document.of(record, format, registry));
            } catch (BadRecordException | InvalidEvent cause) {
                unreadable++;
            }
        }
        Map<String, Long> leaves = paths.stream()
                .collect(Collectors.groupingBy(path -> Words.foldHeading(heading(path)), Collectors.counting()));
        paths.forEach(path -> pathByHeading.put(
                leaves.getOrDefault(Words.foldHeading(heading(path)), 0L) > 1 ? path.replace('.', '_') : heading(path),
                path));
    }

    private static boolean fits(SourceRecord record, Format format, SchemaRegistry registry) {
        try {
            Document document = Document.of(record, format, registry);
            return document != null
                    && (format != Format.DEBEZIUM
                            || document.body().containsKey("after")
                            || document.body().containsKey("before"));
        } catch (BadRecordException other) {
            return false;
        }
    }

    /** A name such as {@code id} means little without the one before it. */
    private static String heading(String path) {
        String[] steps = path.split("\\.", -1);
        String last = steps[steps.length - 1];
        return steps.length > 1 && Words.foldHeading(last).matches(Headings.ID + "|date")
                ? steps[steps.length - 2] + "_" + last
                : last;
    }

    private void add(SourceRecord record, @Nullable Document document) {
        if (document == null) {
            return;
        }
        Object key = format == Format.DEBEZIUM && record.key() != null ? ByteBuffer.wrap(record.key()) : record;
        if (format == Format.DEBEZIUM && "d".equals(document.body().get("op"))) {
            rows.remove(key);
        } else {
            Map<String, String> row = new HashMap<>();
            flatten("", document.row(), row);
            rows.put(key, row);
        }
    }

    private void flatten(String prefix, Map<?, ?> fields, Map<String, String> row) {
        fields.forEach((name, stated) -> {
            String path = prefix + name;
            Object value = stated instanceof Map<?, ?>
                    ? CellText.decoded(
                            new SourceSpec.Cell(
                                    path, null, "", Map.of(), null, SourceSpec.Unlisted.KEEP, 0, false, null),
                            stated)
                    : stated;
            if (value instanceof Map<?, ?> inner) {
                flatten(path + ".", inner, row);
            } else if (!(value instanceof byte[] || value instanceof List<?>)
                    && (paths.size() < MOST_COLUMNS || paths.contains(path))) {
                Long count = LogicalTypes.whole(value);
                LocalDateTime date = value != null
                                && count != null
                                && count >= FIRST_DAY
                                && (count < 1900_01_01 || count > 9999_12_31)
                                && DATE_NAME.matcher(path).matches()
                        ? LogicalTypes.local(value, null)
                        : null;
                paths.add(path);
                row.put(path, CellText.plain(path, date != null ? date : value));
            }
        });
    }

    /** Writes the table as CSV. */
    public void write(Path file) throws IOException {
        try (CsvWriter out = CsvWriter.builder().build(file)) {
            out.writeRecord(pathByHeading.keySet());
            rows.values()
                    .forEach(row -> out.writeRecord(pathByHeading.values().stream()
                            .map(path -> row.getOrDefault(path, ""))
                            .toList()));
        }
    }

    public String topic() {
        return topic;
    }

    public Format format() {
        return format;
    }

    /** The path behind each of the table's headings. */
    public Map<String, String> paths() {
        return pathByHeading;
    }

    public String describe() {
        return topic + ": " + format.key() + ", drafted from " + Numbers.count(rows.size(), "row")
                + (unreadable == 0 ? "" : "; " + Numbers.count(unreadable, "record") + " could not be read") + ".";
    }
}
