package io.ratestream.api.http;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Named values from a request: its query, or an object in its body. A name that the route does not know is refused,
 * since a misspelt {@code version} must not quietly give the current table. Every fault is a {@link Problem} that names
 * the field. A null counts as absent.
 */
public final class Fields {
    private final JsonNode object;
    private final String prefix;

    private Fields(JsonNode object, String path) {
        this.object = object;
        this.prefix = path.isEmpty() ? "" : path + ".";
    }

    /**
     * Checks that a value is an object with only the known names.
     *
     * @param path where the object is in the body; empty for the body itself, or the query
     */
    public static Fields of(JsonNode object, String path, String... known) {
        if (!object.isObject()) {
            throw Problem.badField(path.isEmpty() ? "body" : path, "expected an object");
        }
        Fields fields = new Fields(object, path);
        List<String> names = List.of(known);
        object.fieldNames().forEachRemaining(name -> {
            if (!names.contains(name)) {
                throw fields.fault(
                        name, "not known here" + (names.isEmpty() ? "" : "; expected " + String.join(", ", names)));
            }
        });
        return fields;
    }

    /** A date, which stands for its start in UTC, or a time with an offset. */
    public static Instant parseTime(String text) {
        if (text.startsWith("+") || text.startsWith("-")) {
            throw new DateTimeParseException("a year has four digits and no sign", text, 0);
        }
        return text.contains("T")
                ? OffsetDateTime.parse(text).toInstant()
                : LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant();
    }

    public Problem fault(String name, String fault) {
        return Problem.badField(prefix + name, fault);
    }

    public Optional<String> text(String name) {
        return value(name).map(value -> scalar(name, value));
    }

    public String requiredText(String name) {
        return text(name).filter(text -> !text.isBlank()).orElseThrow(() -> fault(name, "this is required"));
    }

    /** One of the choices, the first of which is the default. */
    public String choice(String name, String... choices) {
        String text = text(name).orElse(choices[0]);
        if (!List.of(choices).contains(text)) {
            throw fault(name, "expected " + String.join(" or ", choices) + ", not '" + text + "'");
        }
        return text;
    }

    /** A whole number that is not negative. */
    public OptionalLong number(String name) {
        Optional<String> text = text(name);
        if (text.isPresent() && !text.get().matches("\\d{1,18}")) {
            throw fault(name, "expected a whole number, not '" + text.get() + "'");
        }
        return text.isEmpty() ? OptionalLong.empty() : OptionalLong.of(Long.parseLong(text.get()));
    }

    /** How many items to return, from 1 to {@code most}. */
    public int count(String name, int usual, int most) {
        long count = number(name).orElse(usual);
        if (count < 1 || count > most) {
            throw fault(name, "expected a number from 1 to " + most);
        }
        return (int) count;
    }

    public Optional<Instant> time(String name) {
        try {
            // A query turns the plus of an offset into a space, unless it was escaped.
            return text(name).map(text -> parseTime(text.replaceFirst("(T.*) ", "$1+")));
        } catch (DateTimeParseException e) {
            throw fault(name, "expected a time such as 2025-03-01T09:30:00Z, or a date");
        }
    }

    /** The items of a list, which is empty if it is absent. */
    public List<JsonNode> list(String name, int most) {
        List<JsonNode> items = new ArrayList<>();
        value(name).ifPresent(list -> {
            if (!list.isArray() || list.size() > most) {
                throw fault(name, "expected a list of at most " + most + " items");
            }
            list.forEach(items::add);
        });
        return items;
    }

    /** An object whose names the caller chooses and whose values are text or numbers; empty if it is absent. */
    public Map<String, String> texts(String name) {
        Map<String, String> texts = new LinkedHashMap<>();
        value(name).ifPresent(map -> {
            if (!map.isObject()) {
                throw fault(name, "expected an object");
            }
            map.properties().stream()
                    .filter(entry -> !entry.getValue().isNull())
                    .forEach(entry -> texts.put(entry.getKey(), scalar(name + "." + entry.getKey(), entry.getValue())));
        });
        return texts;
    }

    private Optional<JsonNode> value(String name) {
        return Optional.ofNullable(object.get(name)).filter(value -> !value.isNull());
    }

    private String scalar(String name, JsonNode value) {
        if (value.isContainerNode()) {
            throw fault(name, "expected a single value");
        }
        return value.asText();
    }
}
