package io.ratestream.api.warehouse;

import io.ratestream.reports.export.FlatRates.Row;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Numbers the names of rows. Territories have much the same ones, so a table's rows take a bit each. Not thread-safe. */
final class RowNumbers {
    private final Map<Row, Integer> numbers = new HashMap<>();
    private final List<Row> rows = new ArrayList<>();

    int of(Row row) {
        return numbers.computeIfAbsent(row, unseen -> {
            rows.add(unseen);
            return rows.size() - 1;
        });
    }

    BitSet of(Collection<Row> some) {
        BitSet bits = new BitSet();
        some.forEach(row -> bits.set(of(row)));
        return bits;
    }

    Stream<Row> rows(BitSet bits) {
        return bits.stream().mapToObj(rows::get);
    }
}
