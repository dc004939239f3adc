package io.ratestream.schemas;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.avro.Schema;

/** The registry behind {@code mock://} addresses. It takes any schema under any subject. */
final class InMemoryRegistry implements SchemaRegistry {
    private static final Map<String, InMemoryRegistry> BY_NAME = new ConcurrentHashMap<>();

    private final List<Schema> schemas = new CopyOnWriteArrayList<>();

    static InMemoryRegistry named(String name) {
        return BY_NAME.computeIfAbsent(name, unused -> new InMemoryRegistry());
    }

    @Override
    public Schema schema(int id) {
        if (id < 1 || id > schemas.size()) {
            throw new BadRecordException("the registry has no schema with id " + id);
        }
        return schemas.get(id - 1);
    }

    @Override
    public synchronized int idOf(String subject, Schema schema) {
        Schema portable = Schemas.parse(Schemas.portableText(schema));
        if (!schemas.contains(portable)) {
            schemas.add(portable);
        }
        return schemas.indexOf(portable) + 1;
    }
}
