package io.ratestream.schemas;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Builds a generated record from the JSON that {@link AvroJson} describes. The schema bounds how deep it goes. */
final class JsonRecordReader {
    private static final Set<String> NON_FINITE = Set.of("NaN", "Infinity", "-Infinity");
    private static final int MAX_SHOWN = 60;

    private final SpecificData model;
    private final boolean ignoreUnknown;

    private JsonRecordReader(SpecificData model, boolean ignoreUnknown) {
        this.model = model;
        this.ignoreUnknown = ignoreUnknown;
    }

    static <T extends SpecificRecord> T read(JsonNode json, Class<T> type, boolean ignoreUnknown) {
        JsonRecordReader reader = new JsonRecordReader(GeneratedClasses.model(type), ignoreUnknown);
        return type.cast(reader.record(json, GeneratedClasses.schema(type), ""));
    }

    private @Nullable Object value(JsonNode json, Schema schema, String path) {
        if (schema.getLogicalType() instanceof LogicalTypes.Date) {
            return parsed(json, path, "a date such as \"2024-12-31\"", JsonRecordReader::date);
        }
        if (schema.getLogicalType() instanceof LogicalTypes.TimestampMillis) {
            return parsed(
                    json,
                    path,
                    "a time such as \"2024-12-31T09:30:00Z\"",
                    text -> OffsetDateTime.parse(text).toInstant());
        }
        return switch (schema.getType()) {
            case RECORD -> record(json, schema, path);
            case UNION -> union(json, schema, path);
            case ARRAY -> array(json, schema, path);
            case MAP -> map(json, schema, path);
            case ENUM -> symbol(json, schema, path);
            case STRING -> text(json, path);
            case BYTES ->
                parsed(
                        json,
                        path,
                        "Base64",
                        text -> ByteBuffer.wrap(Base64.getDecoder().decode(text)));
            case INT ->
                Integer.valueOf(whole(json, json.canConvertToInt(), path).intValue());
            case LONG -> Long.valueOf(whole(json, json.canConvertToLong(), path).longValue());
            case FLOAT -> Float.valueOf((float) number(json, path));
            case DOUBLE -> Double.valueOf(number(json, path));
            case BOOLEAN ->
                expect(json.isBoolean(), "true or false", json, path).booleanValue();
            case NULL, FIXED -> throw new IllegalStateException("no schema of ratestream has a field of " + schema);
        };
    }

    private IndexedRecord record(JsonNode json, Schema schema, String path) {
        expect(json.isObject(), "an object", json, path);
        if (!ignoreUnknown) {
            json.fieldNames().forEachRemaining(name -> requireKnown(name, schema, path));
        }
        IndexedRecord record = (IndexedRecord) model.newRecord(null, schema);
        for (Schema.Field field : schema.getFields()) {
            JsonNode given = json.get(field.name());
            if (given != null) {
                record.put(field.pos(), value(given, field.schema(), child(path, field.name())));
            } else if (field.hasDefaultValue()) {
                record.put(field.pos(), model.deepCopy(field.schema(), model.getDefaultValue(field)));
            } else {
                throw new InvalidJsonException(child(path, field.name()), "this field is required");
            }
        }
        return record;
    }

    private static void requireKnown(String name, Schema schema, String path) {
        if (schema.getField(name) == null) {
            List<String> known =
                    schema.getFields().stream().map(Schema.Field::name).toList();
            throw new InvalidJsonException(
                    child(path, name), "no such field; " + schema.getName() + " has " + String.join(", ", known));
        }
    }

    /** Takes the first branch that fits. When none does, the complaint about the deepest value is the useful one. */
    private @Nullable Object union(JsonNode json, Schema schema, String path) {
        if (json.isNull() && schema.isNullable()) {
            return null;
        }
        InvalidJsonException deepest = null;
        for (Schema branch : schema.getTypes()) {
            if (branch.getType() == Schema.Type.NULL) {
                continue;
            }
            try {
                return value(json, branch, path);
            } catch (InvalidJsonException e) {
                deepest = deepest == null || e.path().length() > deepest.path().length() ? e : deepest;
            }
        }
        throw deepest == null ? mismatch("null", json, path) : deepest;
    }

    private List<@Nullable Object> array(JsonNode json, Schema schema, String path) {
        expect(json.isArray(), "a list", json, path);
        List<@Nullable Object> items = new ArrayList<>(json.size());
        for (JsonNode item : json) {
            items.add(value(item, schema.getElementType(), path + "[" + items.size() + "]"));
        }
        return items;
    }

    private Map<String, @Nullable Object> map(JsonNode json, Schema schema, String path) {
        expect(json.isObject(), "an object", json, path);
        Map<String, @Nullable Object> entries = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> entry : json.properties()) {
            entries.put(entry.getKey(), value(entry.getValue(), schema.getValueType(), child(path, entry.getKey())));
        }
        return entries;
    }

    private Object symbol(JsonNode json, Schema schema, String path) {
        for (String symbol : schema.getEnumSymbols()) {
            if (symbol.equalsIgnoreCase(json.textValue())) {
                return model.createEnum(symbol, schema);
            }
        }
        boolean fallsBack = ignoreUnknown && json.isTextual() && schema.getEnumDefault() != null;
        expect(fallsBack, "one of " + String.join(", ", schema.getEnumSymbols()), json, path);
        return model.createEnum(schema.getEnumDefault(), schema);
    }

    /** Ids and factor values are text, but people write {@code "DriverAge": 35}. */
    private static String text(JsonNode json, String path) {
        return expect(json.isTextual() || json.isNumber() || json.isBoolean(), "text", json, path)
                .asText();
    }

    private static JsonNode whole(JsonNode json, boolean inRange, String path) {
        expect(json.isNumber() && json.canConvertToExactIntegral(), "a whole number", json, path);
        boolean exact = json.isIntegralNumber() || Math.abs(json.doubleValue()) < 0x1p53;
        return expect(inRange && exact, "a smaller number", json, path);
    }

    private static double number(JsonNode json, String path) {
        if (json.isTextual() && NON_FINITE.contains(json.textValue())) {
            return Double.parseDouble(json.textValue());
        }
        return expect(json.isNumber(), "a number", json, path).doubleValue();
    }

    /** Avro counts a date's days in an int, and would wrap a year of nine digits round without a word. */
    private static LocalDate date(String text) {
        LocalDate date = LocalDate.parse(text);
        if (date.toEpochDay() != (int) date.toEpochDay()) {
            throw new IllegalArgumentException("out of range");
        }
        return date;
    }

    private static Object parsed(JsonNode json, String path, String expected, Function<String, Object> parser) {
        String text = expect(json.isTextual(), expected, json, path).textValue();
        try {
            return parser.apply(text);
        } catch (DateTimeParseException | IllegalArgumentException e) {
            throw mismatch(expected, json, path);
        }
    }

    private static JsonNode expect(boolean holds, String expected, JsonNode json, String path) {
        if (!holds) {
            throw mismatch(expected, json, path);
        }
        return json;
    }

    private static InvalidJsonException mismatch(String expected, JsonNode json, String path) {
        String found = switch (json.getNodeType()) {
            case OBJECT -> "an object";
            case ARRAY -> "a list";
            case MISSING -> "nothing";
            default -> shortened(json.toString());
        };
        return new InvalidJsonException(path, "expected " + expected + ", found " + found);
    }

    private static String child(String path, String name) {
        return path.isEmpty() ? shortened(name) : path + "." + shortened(name);
    }

    private static String shortened(String text) {
        return text.length() <= MAX_SHOWN ? text : text.substring(0, MAX_SHOWN) + "...";
    }
}
