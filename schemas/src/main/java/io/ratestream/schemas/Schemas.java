package io.ratestream.schemas;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.avro.Schema;

/** Schemas as the registry holds them: written with nothing particular to Java, and read with suspicion. */
public final class Schemas {
    /** How deep the types of a schema may nest. A recursive schema nests without end, and so is refused. */
    public static final int MAX_DEPTH = 64;

    /** How many types a schema may hold once every reference to a named type is spelled out. */
    public static final int MAX_TYPES = 20_000;

    private static final String JAVA_STRING = "avro.java.string";
    private static final ObjectMapper JSON = new ObjectMapper();

    private Schemas() {}

    /** Returns a schema's JSON without {@code avro.java.string}, which generated classes add to every string. */
    public static String portableText(Schema schema) {
        try {
            return withoutJavaHints(JSON.readTree(schema.toString())).toString();
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Parses a schema written by someone else.
     *
     * @throws IllegalArgumentException if it is not Avro, or is so large or deep that decoding would not be bounded
     */
    public static Schema parse(String text) {
        Schema schema;
        try {
            schema = new Schema.Parser().setValidateDefaults(false).parse(text);
        } catch (RuntimeException e) {
            // Avro's parser throws several unrelated types, NullPointerException among them.
            throw new IllegalArgumentException("it is not an Avro schema (" + e.getMessage() + ")", e);
        }
        countTypes(schema, 0, 0);
        return schema;
    }

    private static int countTypes(Schema schema, int depth, int before) {
        if (depth > MAX_DEPTH) {
            throw new IllegalArgumentException("it is recursive, or nests more than " + MAX_DEPTH + " deep");
        }
        if (before >= MAX_TYPES) {
            throw new IllegalArgumentException("it expands to more than " + MAX_TYPES + " types");
        }
        int count = before + 1;
        for (Schema part : parts(schema)) {
            count = countTypes(part, depth + 1, count);
        }
        return count;
    }

    private static List<Schema> parts(Schema schema) {
        return switch (schema.getType()) {
            case RECORD -> schema.getFields().stream().map(Schema.Field::schema).toList();
            case UNION -> schema.getTypes();
            case ARRAY -> List.of(schema.getElementType());
            case MAP -> List.of(schema.getValueType());
            default -> List.of();
        };
    }

    private static JsonNode withoutJavaHints(JsonNode node) {
        if (node instanceof ObjectNode object) {
            if (object.remove(JAVA_STRING) != null && object.size() == 1) {
                return object.get("type");
            }
            object.properties().forEach(property -> property.setValue(withoutJavaHints(property.getValue())));
        } else if (node instanceof ArrayNode array) {
            for (int i = 0; i < array.size(); i++) {
                array.set(i, withoutJavaHints(array.get(i)));
            }
        }
        return node;
    }
}
