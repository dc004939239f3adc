package io.ratestream.actuarial.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ratestream.actuarial.encoding.PackedMap;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Stored ledgers by id, in memory. They are shared among many maps, so that no array grows large. Not thread-safe. */
final class Shelf {
    private final PackedMap[] maps = new PackedMap[64];

    Shelf() {
        Arrays.setAll(maps, unused -> new PackedMap());
    }

    byte @Nullable [] get(String id) {
        return mapOf(id).get(id.getBytes(UTF_8));
    }

    void put(String id, byte[] ledger) {
        mapOf(id).put(id.getBytes(UTF_8), ledger);
    }

    void forEach(BiConsumer<String, byte[]> visitor) {
        for (PackedMap map : maps) {
            map.forEach((id, ledger) -> visitor.accept(new String(id, UTF_8), ledger));
        }
    }

    private PackedMap mapOf(String id) {
        return maps[Math.floorMod(id.hashCode(), maps.length)];
    }
}
