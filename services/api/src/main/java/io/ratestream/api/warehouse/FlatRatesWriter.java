package io.ratestream.api.warehouse;

import io.ratestream.avro.RateTable;
import io.ratestream.client.Connection;
import io.ratestream.client.RateTables;
import io.ratestream.client.TableKey;
import io.ratestream.client.TopicReader;
import io.ratestream.reports.export.FlatRates;
import io.ratestream.reports.export.FlatRates.Row;
import io.ratestream.reports.export.FlatRates.Table;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes the rows of each latest and released table to the flat topic, and deletes those that have gone.
 *
 * <p>Design. Every API instance runs one, and the last to claim their common transactional id is the writer; the others are
 * fenced. A claimant reads what the topic holds and writes only the difference, so tables from before the topic existed
 * need nothing special. An instance claims when it starts, and when tables change while the topic stands still. A table's
 * rows go in one transaction. Working them out costs thousands of quotes, so a round has a budget, and a table that
 * changes quickly skips versions.
 */
public final class FlatRatesWriter implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(FlatRatesWriter.class);
    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final Duration BUDGET = Duration.ofMillis(150);
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final int ROUNDS_BEFORE_CLAIMING = 15;
    private static final long MIXED_VERSIONS = -1;

    private record Rows(long version, BitSet rows) {}

    private final Connection connection;
    private final String topic;
    private final Map<String, RateTables> sources = new LinkedHashMap<>();
    private final Thread thread = new Thread(this::run, "ratestream-flat-rates");
    private final RowNumbers numbers = new RowNumbers();
    private final Map<Table, Rows> written = new HashMap<>();

    /** Those that have waited longest come first. */
    private final Set<Table> due = new LinkedHashSet<>();

    private @Nullable Producer<byte[], byte[]> producer;
    private Map<Table, Long> versionsSeen = Map.of();
    private List<TopicReader.Span> spansSeen = List.of();
    private int roundsToClaim = 1;
    private volatile boolean closed;

    private FlatRatesWriter(Connection connection, RateTables latest, @Nullable RateTables released) {
        this.connection = connection;
        topic = connection.topics().flatRates();
        if (released != null) {
            sources.put("released", released);
        }
        sources.put("latest", latest);
    }

    /** Starts writing, and returns at once. Without release control there are no released tables. */
    public static FlatRatesWriter start(Connection connection, RateTables latest, @Nullable RateTables released) {
        FlatRatesWriter writer = new FlatRatesWriter(connection, latest, released);
        writer.thread.setDaemon(true);
        writer.thread.start();
        return writer;
    }

    private void run() {
        try (TopicReader reader = connection.read(topic)) {
            while (!closed) {
                Thread.sleep(PAUSE.toMillis());
                if (sources.values().stream().allMatch(RateTables::hasCaughtUp)) {
                    round(reader);
                }
            }
        } catch (InterruptedException | InterruptException closing) {
            LOG.debug("No longer writing {}", topic);
        } finally {
            resign();
        }
    }

    private void round(TopicReader reader) {
        try {
            if (producer == null && shouldClaim(reader)) {
                claim(reader);
            }
            if (producer != null) {
                write(producer, tables());
            }
        } catch (RuntimeException failure) {
            if (!closed) {
                LOG.info(
                        "Not writing {} for now, as when another instance has taken that over: {}",
                        topic,
                        failure.toString());
            }
            resign();
            roundsToClaim = ROUNDS_BEFORE_CLAIMING;
        }
    }

    private boolean shouldClaim(TopicReader reader) {
        Map<Table, Long> versions = new HashMap<>();
        tables().forEach((id, table) -> versions.put(id, table.getVersion()));
        if (roundsToClaim == 0 && !versions.equals(versionsSeen)) {
            roundsToClaim = ROUNDS_BEFORE_CLAIMING;
        }
        versionsSeen = versions;
        if (roundsToClaim == 0) {
            return false;
        }
        List<TopicReader.Span> spans = reader.spans();
        boolean anotherWrites = !spansSeen.isEmpty() && !spans.equals(spansSeen);
        spansSeen = spans;
        roundsToClaim = anotherWrites ? 0 : roundsToClaim - 1;
        return !anotherWrites && roundsToClaim == 0;
    }

    private void claim(TopicReader reader) {
        Producer<byte[], byte[]> claimant = connection.producer(Map.of(
                ProducerConfig.TRANSACTIONAL_ID_CONFIG,
                topic,
                ProducerConfig.COMPRESSION_TYPE_CONFIG,
                "gzip",
                ProducerConfig.MAX_BLOCK_MS_CONFIG,
                PATIENCE.toMillis()));
        producer = claimant;
        claimant.initTransactions();
        Map<Table, Map<Long, BitSet>> found = new HashMap<>();
        reader.spans()
                .forEach(span -> reader.read(span, record -> {
                    try {
                        FlatRates.Written row =
                                FlatRates.read(Objects.requireNonNullElse(record.key(), new byte[0]), record.value());
                        note(row, found.computeIfAbsent(row.table(), unused -> new HashMap<>()));
                    } catch (IllegalArgumentException foreign) {
                        LOG.warn(
                                "Passing over {}-{} at {}, which is not a row of rates",
                                topic,
                                record.partition(),
                                record.offset());
                    }
                    return true;
                }));
        found.forEach((id, byVersion) ->
                byVersion.forEach((version, rows) -> written.merge(id, new Rows(version, rows), (some, more) -> {
                    some.rows.or(more.rows);
                    return new Rows(MIXED_VERSIONS, some.rows);
                })));
        sources.values().forEach(tables -> tables.awaitCaughtUp(PATIENCE));
    }

    /** Moves a row to the version that it now has, if any. */
    private void note(FlatRates.Written row, Map<Long, BitSet> byVersion) {
        int number = numbers.of(row.row());
        byVersion.values().forEach(rows -> rows.clear(number));
        byVersion.values().removeIf(BitSet::isEmpty);
        if (row.version() != null) {
            byVersion.computeIfAbsent(row.version(), unused -> new BitSet()).set(number);
        }
    }

    private Map<Table, RateTable> tables() {
        Map<Table, RateTable> tables = new LinkedHashMap<>();
        sources.forEach((basis, source) -> source.all()
                .forEach(table -> tables.put(new Table(basis, table.getCoverage(), table.getTerritory()), table)));
        return tables;
    }

    private void write(Producer<byte[], byte[]> writer, Map<Table, RateTable> tables) {
        tables.forEach((id, table) -> {
            Rows rows = written.get(id);
            if (rows == null || rows.version != table.getVersion()) {
                due.add(id);
            }
        });
        written.keySet().stream().filter(id -> !tables.containsKey(id)).forEach(due::add);
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        long began = System.nanoTime();
        for (Iterator<Table> next = due.iterator();
                next.hasNext() && System.nanoTime() - began < BUDGET.toNanos();
                next.remove()) {
            Table id = next.next();
            RateTable table = tables.get(id);
            Map<Row, byte[]> values = table == null ? Map.of() : values(id, table);
            Rows before = table == null
                    ? written.remove(id)
                    : written.put(id, new Rows(table.getVersion(), numbers.of(values.keySet())));
            values.forEach((row, value) -> records.add(new ProducerRecord<>(topic, FlatRates.key(id, row), value)));
            if (before != null) {
                numbers.rows(before.rows)
                        .filter(row -> !values.containsKey(row))
                        .forEach(row -> records.add(new ProducerRecord<>(topic, FlatRates.key(id, row), null)));
            }
        }
        if (!records.isEmpty()) {
            writer.beginTransaction();
            for (ProducerRecord<byte[], byte[]> record : records) {
                // A send that fails makes the commit fail.
                var unused = writer.send(record);
            }
            writer.commitTransaction();
        }
    }

    /** A table that cannot be exported has no rows, rather than those of an older version. */
    private Map<Row, byte[]> values(Table id, RateTable table) {
        try {
            return FlatRates.values(id, table);
        } catch (RuntimeException failure) {
            LOG.error("Version {} of {} has no rows in {}", table.getVersion(), TableKey.of(table), topic, failure);
            return Map.of();
        }
    }

    private void resign() {
        if (producer != null) {
            producer.close(Duration.ZERO);
        }
        producer = null;
        spansSeen = List.of();
        written.clear();
        due.clear();
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
    }
}
