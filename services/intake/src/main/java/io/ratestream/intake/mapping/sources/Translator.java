package io.ratestream.intake.mapping.sources;

import io.ratestream.actuarial.event.InvalidEvent;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.plan.Fingerprint;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.SourceSpec.Format;
import io.ratestream.intake.mapping.Pseudonyms;
import io.ratestream.schemas.BadRecordException;
import io.ratestream.schemas.EventSubject;
import io.ratestream.schemas.SchemaRegistry;
import io.ratestream.schemas.WireFormat;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the records of one topic under all the sources that name it. Each record is read by itself. Not thread-safe. */
public final class Translator {
    private static final int KEY_DIGITS = 32;
    private static final int OFFSET_BITS = 19;
    private static final long LAST_TIMESTAMP = 1L << 42;
    private static final long LAST_POSITION = 1L << 61;
    private static final Pattern BINLOG = Pattern.compile(".*\\.(\\d{1,8})");

    private final List<SourceRows> sources;
    private final Format format;
    private final boolean tombstonesVoid;
    private final Pseudonyms pseudonyms;
    private final SchemaRegistry registry;

    /** {@code doubts} is given a sentence whenever a code that a map does not list is doubtful. The sentences are few. */
    public Translator(
            Plan plan, String topic, Pseudonyms pseudonyms, SchemaRegistry registry, Consumer<String> doubts) {
        this.pseudonyms = pseudonyms;
        this.registry = registry;
        sources = plan.feeds().sources().stream()
                .filter(source -> source.topic().equals(topic))
                .map(source -> new SourceRows(plan, source, pseudonyms, doubts))
                .toList();
        format = sources.get(0).source().format();
        tombstonesVoid = sources.get(0).source().tombstonesVoid();
    }

    /**
     * What a record means, or null if it means nothing, as when no filter passes it.
     *
     * @param late whether it is being sent again, after records that followed it
     * @throws BadRecordException if it can never be decoded
     * @throws InvalidEvent if it cannot be mapped under this plan
     * @throws RegistryUnavailableException if its schema cannot be had just now
     */
    public @Nullable Change translate(SourceRecord record, boolean late) {
        Document document = Document.of(record, format, registry);
        if (format == Format.DEBEZIUM) {
            // The delete that came before a tombstone has said all.
            return document == null ? null : rowChange(document);
        }
        String key = record.key() == null || !tombstonesVoid
                ? null
                : digest(new String(record.key(), StandardCharsets.ISO_8859_1));
        long position = position(record);
        if (document == null) {
            return key == null ? null : new Change(key, Change.Kind.TOMBSTONE, position, record.timestamp(), List.of());
        }
        List<Statement> statements = statements(document, position);
        return statements.isEmpty()
                ? null
                : new Change(
                        key, late ? Change.Kind.ADD_LATE : Change.Kind.ADD, position, record.timestamp(), statements);
    }

    /** What a record that {@link #translate} found invalid is about, or null if it does not name one thing. */
    public @Nullable EventSubject subjectOf(SourceRecord record) {
        try {
            Document document = Document.of(record, format, registry);
            if (document == null) {
                return null;
            }
            List<SourceRows> readers =
                    sources.stream().filter(source -> source.accepts(document)).toList();
            long position = format == Format.DEBEZIUM
                    ? Math.max(0, 2 * logPosition(origin(document), time(document)))
                    : position(record);
            return readers.size() == 1 ? readers.get(0).subjectOf(document, position) : null;
        } catch (BadRecordException | InvalidEvent unnamed) {
            return null;
        }
    }

    /** Each mapped path that no record so far has had. */
    public List<String> pathsNeverSeen() {
        return sources.stream()
                .flatMap(source -> source.pathsNeverSeen().stream())
                .toList();
    }

    /** What a file with the records so far would be warned of. */
    public List<String> warnings() {
        return sources.stream().flatMap(source -> source.warnings().stream()).toList();
    }

    private List<Statement> statements(Document document, long position) {
        List<Statement> statements = new ArrayList<>(1);
        for (SourceRows source : sources) {
            if (source.accepts(document)) {
                statements.addAll(source.read(document, position));
            }
        }
        return statements;
    }

    private @Nullable Change rowChange(Document document) {
        String op = String.valueOf(document.body().get("op"));
        Map<?, ?> origin = origin(document);
        Change.Kind kind = switch (op) {
            case "r" -> Change.Kind.SNAPSHOT;
            case "c", "u" ->
                origin.get("sequence") != null && origin.containsKey("lsn")
                        ? Change.Kind.WRITE_BEFORE_COMMIT
                        : Change.Kind.WRITE;
            case "d" -> Change.Kind.DELETE;
            case "t" ->
                throw new BadRecordException(
                        "the table was truncated, which names no rows, so all that they stated still counts. Delete rows to void them");
            default ->
                throw new BadRecordException(
                        "the Debezium operation " + Spelling.quote(op) + " is not one of r, c, u and d");
        };
        long time = time(document);
        long position = 2 * logPosition(origin, time);
        List<Statement> statements;
        try {
            statements = statements(document, Math.max(0, position));
        } catch (InvalidEvent unmapped) {
            if (kind != Change.Kind.DELETE) {
                throw unmapped;
            }
            // Most deletes carry only the key.
            statements = List.of();
        }
        byte[] key = document.record().key();
        if (key == null && statements.isEmpty()) {
            if (kind == Change.Kind.DELETE) {
                throw new BadRecordException(
                        "the delete has no key, and its 'before' is not a whole row. Give the table a primary key, or REPLICA IDENTITY FULL");
            }
            return null;
        }
        return new Change(
                digest(key == null ? Subject.of(statements.get(0).event()).name() : rowKey(key)),
                kind,
                position,
                time,
                statements);
    }

    private static long position(SourceRecord record) {
        return (Math.min(record.timestamp(), LAST_TIMESTAMP) << OFFSET_BITS | record.offset() % (1 << OFFSET_BITS)) * 2;
    }

    private static Map<?, ?> origin(Document document) {
        return document.body().get("source") instanceof Map<?, ?> given ? given : Map.of();
    }

    private static long time(Document document) {
        Map<?, ?> origin = origin(document);
        Long stated = LogicalTypes.whole(
                origin.get("ts_ms") != null
                        ? origin.get("ts_ms")
                        : document.body().get("ts_ms"));
        return stated == null ? 0 : Math.max(0, Math.min(stated, LAST_TIMESTAMP));
    }

    /** PostgreSQL's LSN, Oracle's SCN or MySQL's binlog position; for other databases, the time. Negative if unknown. */
    private static long logPosition(Map<?, ?> origin, long time) {
        Long position = time > 0 ? time : null;
        if (origin.containsKey("lsn")) {
            position = LogicalTypes.whole(origin.get("lsn"));
        } else if (origin.containsKey("scn")) {
            Object scn = origin.get("commit_scn") != null ? origin.get("commit_scn") : origin.get("scn");
            position = scn instanceof String text && text.matches("\\d{1,18}")
                    ? Long.valueOf(text)
                    : LogicalTypes.whole(scn);
        } else if (origin.get("file") instanceof String file) {
            Matcher number = BINLOG.matcher(file);
            Long within = LogicalTypes.whole(origin.get("pos"));
            position = number.matches() && within != null
                    ? Long.valueOf(Long.parseLong(number.group(1)) << Integer.SIZE | within)
                    : null;
        }
        return position == null || position < 0 || position > LAST_POSITION ? -1 : position;
    }

    /** The key's values without their schema, which changes with the table's. */
    private static String rowKey(byte[] key) {
        if (key.length > WireFormat.HEADER_BYTES && key[0] == 0) {
            return new String(
                    key, WireFormat.HEADER_BYTES, key.length - WireFormat.HEADER_BYTES, StandardCharsets.ISO_8859_1);
        }
        if (key.length > 0
                && key.length <= Document.LARGEST
                && key[0] == '{'
                && JsonValues.parse(key) instanceof Map<?, ?> json) {
            return String.valueOf(JsonValues.isConnectEnvelope(json) ? json.get("payload") : json);
        }
        return new String(key, StandardCharsets.ISO_8859_1);
    }

    private String digest(String key) {
        return pseudonyms.isOn()
                ? pseudonyms.of(key)
                : new Fingerprint().add(key).hex(KEY_DIGITS);
    }
}
