package io.ratestream.schemas;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Generated records as the JSON that people expect, rather than Avro's own encoding of it.
 *
 * <p>An optional value is the value or {@code null}, with no wrapper. Dates and instants are ISO 8601, bytes are
 * Base64, and the numbers that JSON lacks are the texts {@code "NaN"}, {@code "Infinity"} and {@code "-Infinity"}.
 * Fields come in the schema's order and a map's keys are sorted, so equal records give equal text.
 */
public final class AvroJson {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private AvroJson() {}

    public static ObjectNode toJson(IndexedRecord record) {
        ObjectNode object = NODES.objectNode();
        for (Schema.Field field : record.getSchema().getFields()) {
            object.set(field.name(), node(record.get(field.pos())));
        }
        return object;
    }

    /**
     * Reads a record that a person or another system wrote. A missing field takes its default, and an unknown one is an
     * error, since it is most likely a misspelt one.
     *
     * @throws InvalidJsonException naming the value at fault
     */
    public static <T extends SpecificRecord> T fromJson(JsonNode json, Class<T> type) {
        return JsonRecordReader.read(json, type, false);
    }

    /** As {@link #fromJson}, passing over unknown fields: for what a later release of ratestream may have written. */
    public static <T extends SpecificRecord> T fromJsonIgnoringUnknown(JsonNode json, Class<T> type) {
        return JsonRecordReader.read(json, type, true);
    }

    private static JsonNode node(@Nullable Object value) {
        if (value == null) {
            return NODES.nullNode();
        } else if (value instanceof Double || value instanceof Float) {
            double number = ((Number) value).doubleValue();
            return Double.isFinite(number) ? NODES.numberNode(number) : NODES.textNode(value.toString());
        } else if (value instanceof Integer number) {
            return NODES.numberNode(number);
        } else if (value instanceof Long number) {
            return NODES.numberNode(number);
        } else if (value instanceof Boolean flag) {
            return NODES.booleanNode(flag);
        } else if (value instanceof IndexedRecord record) {
            return toJson(record);
        } else if (value instanceof Collection<?> items) {
            ArrayNode array = NODES.arrayNode(items.size());
            items.forEach(item -> array.add(node(item)));
            return array;
        } else if (value instanceof Map<?, ?> map) {
            Map<String, JsonNode> sorted = new TreeMap<>();
            map.forEach((key, item) -> sorted.put(String.valueOf(key), node(item)));
            return NODES.objectNode().setAll(sorted);
        } else if (value instanceof ByteBuffer buffer) {
            byte[] bytes = new byte[buffer.remaining()];
            buffer.duplicate().get(bytes);
            return NODES.textNode(Base64.getEncoder().encodeToString(bytes));
        }
        // Text, symbols, dates and instants all print as they should.
        return NODES.textNode(value.toString());
    }
}
