package io.ratestream.client;

import io.ratestream.avro.RateTable;
import java.util.Comparator;

/** Names one table. Keys sort by coverage, then territory. */
public record TableKey(String coverage, String territory) implements Comparable<TableKey> {
    private static final Comparator<TableKey> ORDER =
            Comparator.comparing(TableKey::coverage).thenComparing(TableKey::territory);

    public static TableKey of(RateTable table) {
        return new TableKey(table.getCoverage(), table.getTerritory());
    }

    /** Reads a record key. A territory may contain a slash, and a coverage may not. */
    public static TableKey parse(String text) {
        int slash = text.indexOf('/');
        if (slash < 0) {
            throw new IllegalArgumentException("'" + text + "' is not of the form coverage/territory");
        }
        return new TableKey(text.substring(0, slash), text.substring(slash + 1));
    }

    @Override
    public int compareTo(TableKey other) {
        return ORDER.compare(this, other);
    }

    /** The record key, {@code coverage/territory}. */
    @Override
    public String toString() {
        return coverage + "/" + territory;
    }
}
