package io.ratestream.client;

import io.ratestream.avro.RateTable;
import java.lang.ref.SoftReference;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A plan's tables in memory, kept current from Kafka. Thread-safe. While Kafka is away the last tables go on being
 * served. The tables handed out are shared, and must not be changed.
 *
 * <pre>{@code
 * try (RateTables tables = RateTables.follow(connection)) {
 *     tables.awaitCaughtUp(Duration.ofSeconds(30));
 *     Quote quote = tables.quoter("all", "north").quote(Map.of("Gas", "Diesel", "DriverAge", 34));
 * }
 * }</pre>
 */
public final class RateTables implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RateTables.class);

    private final Map<TableKey, Entry> entries = new ConcurrentHashMap<>();
    private final List<Consumer<TableChange>> listeners = new CopyOnWriteArrayList<>();
    private final Object changing = new Object();
    private final TableHistory history;
    private final TopicFollower<RateTable> follower;

    RateTables(Function<TopicFollower.Sink<RateTable>, TopicFollower<RateTable>> start, TableHistory history) {
        this.history = history;
        this.follower = start.apply(this::apply);
    }

    /** Follows every table that the service computes. Returns at once. */
    public static RateTables follow(Connection connection) {
        return follow(connection, connection.topics().rateTables(), TableHistory.of(connection));
    }

    /** Short for {@code follow(Connection.of(plan, settings))}. */
    public static RateTables follow(String plan, Map<String, ?> settings) {
        return follow(Connection.of(plan, settings));
    }

    /** Follows only the tables that release control has put in force. The plan must have a {@code release} section. */
    public static RateTables followReleased(Connection connection) {
        return follow(connection, connection.topics().releasedTables(), TableHistory.ofReleases(connection));
    }

    private static RateTables follow(Connection connection, String topic, TableHistory history) {
        return new RateTables(sink -> connection.followTables(topic, sink), history);
    }

    /**
     * Waits until all that was published before this call has been read. It may be called again at any time.
     *
     * @throws ServiceException saying what stands in the way, if that takes longer than the timeout
     */
    public void awaitCaughtUp(Duration timeout) {
        follower.awaitCaughtUp(timeout);
    }

    /** Whether the tables have been read to the end at least once. Until then there are none. */
    public boolean hasCaughtUp() {
        return follower.hasCaughtUp();
    }

    /** Every table, by coverage and then territory. */
    public List<RateTable> all() {
        return keys().stream()
                .flatMap(key -> stamped(key).stream())
                .map(Stamped::value)
                .toList();
    }

    /** The key of every table, in order. */
    public List<TableKey> keys() {
        return entries.keySet().stream().sorted().toList();
    }

    public Optional<RateTable> table(String coverage, String territory) {
        return stamped(new TableKey(coverage, territory)).map(Stamped::value);
    }

    /** A table with the time of its publication. */
    public Optional<Stamped<RateTable>> stamped(TableKey key) {
        return Optional.ofNullable(entries.get(key)).map(entry -> entry.table);
    }

    /**
     * The quoter of the table as it is now. It does not move on with the table, so ask for it with each quote, or keep
     * it to price a batch from one version.
     *
     * @throws NoSuchTableException naming the coverage or territory that has no table
     */
    public Quoter quoter(String coverage, String territory) {
        TableKey key = new TableKey(coverage, territory);
        Entry entry = entries.get(key);
        if (entry == null && !hasCaughtUp()) {
            throw new IllegalStateException("the tables are still being read: call awaitCaughtUp first");
        } else if (entry == null) {
            throw NoSuchTableException.among(key, keys());
        }
        return entry.quoter();
    }

    /**
     * The quoter of one version, whatever has been published since. An old version is fetched from Kafka, so keep the
     * result.
     *
     * @throws NoSuchTableException if that version was never published here
     */
    public Quoter pin(String coverage, String territory, long version) {
        TableKey key = new TableKey(coverage, territory);
        Entry entry = entries.get(key);
        return entry != null && entry.table.value().getVersion() == version
                ? entry.quoter()
                : Quoter.of(history.version(key, version).value());
    }

    /** The past of these tables. */
    public TableHistory history() {
        return history;
    }

    /**
     * Tells a listener of each table held now, and from then on of each change, one at a time and in order. Versions
     * that arrive together are told as one change. A slow listener holds up the tables; one that throws is logged.
     */
    public void onChange(Consumer<TableChange> listener) {
        synchronized (changing) {
            all().forEach(table -> tell(listener, new TableChange(TableKey.of(table), null, table)));
            listeners.add(listener);
        }
    }

    private void apply(String recordKey, @Nullable Stamped<RateTable> table) {
        TableKey key = TableKey.parse(recordKey);
        synchronized (changing) {
            Entry old = table == null ? entries.remove(key) : entries.put(key, new Entry(table));
            if (old != null || table != null) {
                TableChange change = new TableChange(
                        key, old == null ? null : old.table.value(), table == null ? null : table.value());
                listeners.forEach(listener -> tell(listener, change));
            }
        }
    }

    private static void tell(Consumer<TableChange> listener, TableChange change) {
        try {
            listener.accept(change);
        } catch (RuntimeException e) {
            LOG.error("A listener failed on {}", Names.quoted(change.key()), e);
        }
    }

    @Override
    public void close() {
        follower.close();
    }

    /** Most versions of most tables are never quoted, so the quoter is made on first use, and let go if memory is short. */
    private static final class Entry {
        private final Stamped<RateTable> table;
        private volatile @Nullable SoftReference<Quoter> quoter;

        Entry(Stamped<RateTable> table) {
            this.table = table;
        }

        Quoter quoter() {
            SoftReference<Quoter> kept = quoter;
            Quoter made = kept == null ? null : kept.get();
            if (made == null) {
                made = Quoter.of(table.value());
                quoter = new SoftReference<>(made);
            }
            return made;
        }
    }
}
