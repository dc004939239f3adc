package io.ratestream.intake.mapping;

import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.intake.files.Column;
import io.ratestream.intake.files.Row;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** Reads pooled factors' values in any case and spacing, as listed levels are read. No plan lists them, so {@link Spellings} names them. */
public final class PooledLevels {
    private final Map<String, Spellings> byFactor = new TreeMap<>();
    private final boolean learning;

    private PooledLevels(boolean learning) {
        this.learning = learning;
    }

    /** For all the passes over one file. */
    public static PooledLevels ofFile() {
        return new PooledLevels(true);
    }

    /** For a topic, which has no end to count spellings to. */
    public static PooledLevels asWritten() {
        return new PooledLevels(false);
    }

    Function<Row, String> reader(String factor, Column column) {
        if (!learning) {
            return row -> row.anyLevel(column);
        }
        Spellings spellings = byFactor.computeIfAbsent(factor, unused -> new Spellings());
        return row -> {
            String text = row.anyLevel(column);
            String name = spellings.count(text);
            return name != null ? name : spellings.add(text, null);
        };
    }

    /** See {@link Spellings#settle}. */
    public boolean settle() {
        boolean changed = false;
        for (Spellings spellings : byFactor.values()) {
            changed |= spellings.settle();
        }
        return changed;
    }

    List<String> warnings() {
        return byFactor.entrySet().stream()
                .flatMap(factor -> factor.getValue().warning("a level of " + Spelling.quote(factor.getKey())).stream())
                .toList();
    }
}
