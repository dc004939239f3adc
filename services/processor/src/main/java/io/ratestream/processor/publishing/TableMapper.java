package io.ratestream.processor.publishing;

import io.ratestream.actuarial.table.RateTable;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificData;
import org.jspecify.annotations.Nullable;

/**
 * Copies the engine's table into the published one, field by field by name.
 *
 * <p>The two are kept apart so that the engine needs no Avro. A field that only the schema has, such as a release, stays
 * null. One that only the engine has is an error, and so is a number that is not finite, which JSON could not carry and no consumer should price with.
 */
public final class TableMapper {
    private static final ClassValue<Map<String, Method>> ACCESSORS = new ClassValue<>() {
        @Override
        protected Map<String, Method> computeValue(Class<?> type) {
            return Arrays.stream(type.getRecordComponents())
                    .collect(Collectors.toMap(RecordComponent::getName, RecordComponent::getAccessor));
        }
    };

    private TableMapper() {}

    public static io.ratestream.avro.RateTable toAvro(RateTable table, long version) {
        var published = (io.ratestream.avro.RateTable) record(table, io.ratestream.avro.RateTable.getClassSchema());
        published.setVersion(version);
        return published;
    }

    private static IndexedRecord record(Object source, Schema schema) {
        IndexedRecord target = (IndexedRecord) SpecificData.get().newRecord(null, schema);
        ACCESSORS.get(source.getClass()).forEach((name, accessor) -> {
            Schema.Field field = schema.getField(name);
            if (field == null) {
                throw new IllegalStateException("The schema " + schema.getName() + " has no field " + name);
            }
            try {
                target.put(field.pos(), value(accessor.invoke(source), field.schema(), field));
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException("Cannot read " + accessor, e);
            }
        });
        return target;
    }

    private static @Nullable Object value(@Nullable Object source, Schema schema, Schema.Field field) {
        if (source == null) {
            return null;
        }
        if (source instanceof Double number && !Double.isFinite(number)) {
            throw new IllegalStateException("The table's " + field.name() + " is " + number);
        }
        return switch (schema.getType()) {
            case UNION -> value(source, schema.getTypes().get(1), field);
            case RECORD -> record(source, schema);
            case ENUM -> SpecificData.get().createEnum(((Enum<?>) source).name(), schema);
            case ARRAY -> {
                List<?> given = (List<?>) source;
                List<@Nullable Object> items = new ArrayList<>(given.size());
                for (Object item : given) {
                    items.add(value(item, schema.getElementType(), field));
                }
                yield items;
            }
            default -> source;
        };
    }
}
