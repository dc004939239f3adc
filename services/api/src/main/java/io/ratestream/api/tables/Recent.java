package io.ratestream.api.tables;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Keeps the values most recently asked for. Thread-safe; a slow load holds up no other caller. */
final class Recent<K, V> {
    private final Map<K, V> values = new LinkedHashMap<>(16, 0.75f, true);
    private final int capacity;

    Recent(int capacity) {
        this.capacity = capacity;
    }

    V get(K key, Supplier<V> load) {
        synchronized (values) {
            V known = values.get(key);
            if (known != null) {
                return known;
            }
        }
        V loaded = load.get();
        synchronized (values) {
            values.put(key, loaded);
            if (values.size() > capacity) {
                values.remove(values.keySet().iterator().next());
            }
        }
        return loaded;
    }
}
