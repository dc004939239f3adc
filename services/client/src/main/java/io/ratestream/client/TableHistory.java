package io.ratestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ratestream.avro.RateTable;
import io.ratestream.client.TopicReader.Span;
import io.ratestream.schemas.AvroDeserializer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Looks up past tables in a topic that keeps every one. Thread-safe; each call opens its own connection.
 *
 * <p>There is no index to build or keep. All the records of a table are in the partition that its key hashes to, in
 * order of sequence number and time, so a look-up bisects that partition's offsets, at each step reading forward to the
 * next record of the table. The sequence number is the version, or among releases the release's number.
 */
public final class TableHistory {
    private final Supplier<TopicReader> readers;
    private final Function<byte[], RateTable> decoder;
    private final boolean releases;
    private final ToLongFunction<RateTable> sequence;

    TableHistory(Supplier<TopicReader> readers, Function<byte[], RateTable> decoder, boolean releases) {
        this.readers = readers;
        this.decoder = decoder;
        this.releases = releases;
        this.sequence = releases ? table -> table.getRelease().getNumber() : RateTable::getVersion;
    }

    /** Every version that the service has computed. */
    public static TableHistory of(Connection connection) {
        return of(connection, connection.topics().rateHistory(), false);
    }

    /** Every table that has been in force under release control. */
    public static TableHistory ofReleases(Connection connection) {
        return of(connection, connection.topics().releaseHistory(), true);
    }

    private static TableHistory of(Connection connection, String topic, boolean releases) {
        var deserializer = new AvroDeserializer<>(RateTable.class, connection.registry());
        return new TableHistory(() -> connection.read(topic), deserializer::decode, releases);
    }

    /**
     * One version of a table.
     *
     * @throws NoSuchTableException if it is not in this history
     */
    public Stamped<RateTable> version(TableKey key, long version) {
        // A rollback brings an old version back, so releases are not in order of version.
        Optional<Stamped<RateTable>> found = releases
                ? search(key, s -> s.first(s.span.start(), s.span.end(), t -> t.getVersion() == version))
                        .map(Found::table)
                : numbered(key, version);
        return found.orElseThrow(() -> new NoSuchTableException("version " + version + " of " + Names.quoted(key)
                + (releases ? " was never released" : " is not in the history")));
    }

    /** The table with this sequence number. */
    public Optional<Stamped<RateTable>> numbered(TableKey key, long number) {
        return search(key, s -> s.last(table -> sequence.applyAsLong(table.value()) <= number))
                .map(Found::table)
                .filter(table -> sequence.applyAsLong(table.value()) == number);
    }

    /** The last table published at or before a time. */
    public Optional<Stamped<RateTable>> at(TableKey key, Instant time) {
        return search(key, s -> s.last(table -> !table.publishedAt().isAfter(time)))
                .map(Found::table);
    }

    /** Hands over, in order, up to {@code limit} tables whose sequence number is above {@code after}. */
    public void list(TableKey key, long after, int limit, Consumer<Stamped<RateTable>> sink) {
        try (TopicReader reader = readers.get()) {
            Search search = new Search(reader, key);
            int[] left = {limit};
            search.scan(search.offsetAfter(after), search.span.end(), found -> {
                sink.accept(found.table());
                return --left[0] > 0;
            });
        }
    }

    /**
     * Hands over, in order, about {@code points} tables whose sequence number is above {@code after}, spread evenly over
     * the topic.
     */
    public void sample(TableKey key, long after, int points, Consumer<Stamped<RateTable>> sink) {
        try (TopicReader reader = readers.get()) {
            Search search = new Search(reader, key);
            long start = search.offsetAfter(after);
            long end = search.span.end();
            long stride = Math.max(1, (end - start) / points);
            for (long offset = start; offset < end; ) {
                offset = search.sampleFrom(offset, stride, sink);
            }
        }
    }

    private Optional<Found> search(TableKey key, Function<Search, @Nullable Found> how) {
        try (TopicReader reader = readers.get()) {
            return Optional.ofNullable(how.apply(new Search(reader, key)));
        }
    }

    private record Found(long offset, Stamped<RateTable> table) {}

    /** One table's records in its partition. */
    private final class Search {
        /** Fewer records than this are read through, since a seek throws away what has been fetched. */
        private static final int WORTH_A_SEEK = 100;

        private final TopicReader reader;
        private final byte[] key;
        private final Span span;

        Search(TopicReader reader, TableKey table) {
            this.reader = reader;
            key = table.toString().getBytes(UTF_8);
            List<Span> spans = reader.spans();
            span = spans.get(Utils.toPositive(Utils.murmur2(key)) % spans.size());
        }

        /** The last table of which the condition holds, given that it holds of all before that one too. */
        @Nullable
        Found last(Predicate<Stamped<RateTable>> condition) {
            Found best = null;
            long low = span.start();
            long high = span.end();
            while (low < high) {
                long middle = (low + high) >>> 1;
                Found next = first(middle, high, table -> true);
                if (next != null && condition.test(next.table())) {
                    best = next;
                    low = next.offset() + 1;
                } else {
                    high = middle;
                }
            }
            return best;
        }

        long offsetAfter(long number) {
            Found last = number <= 0 ? null : last(table -> sequence.applyAsLong(table.value()) <= number);
            return last == null ? span.start() : last.offset() + 1;
        }

        @Nullable
        Found first(long from, long to, Predicate<RateTable> condition) {
            List<Found> hit = new ArrayList<>(1);
            scan(from, to, found -> {
                if (condition.test(found.table().value())) {
                    hit.add(found);
                }
                return hit.isEmpty();
            });
            return hit.isEmpty() ? null : hit.get(0);
        }

        /** Takes a table every {@code stride} offsets until a seek is due, and returns the offset to go on from. */
        long sampleFrom(long from, long stride, Consumer<Stamped<RateTable>> sink) {
            long[] due = {from};
            boolean seeks = stride > WORTH_A_SEEK;
            reader.read(new Span(span.partition(), from, span.end()), record -> {
                if (record.offset() < due[0] || !isOurs(record)) {
                    return true;
                }
                sink.accept(decode(record).table());
                due[0] = record.offset() + stride;
                return !seeks;
            });
            return seeks && due[0] > from ? due[0] : span.end();
        }

        void scan(long from, long to, Predicate<Found> visitor) {
            reader.read(
                    new Span(span.partition(), from, to), record -> !isOurs(record) || visitor.test(decode(record)));
        }

        private boolean isOurs(ConsumerRecord<byte[], byte[]> record) {
            return record.value() != null && Arrays.equals(record.key(), key);
        }

        private Found decode(ConsumerRecord<byte[], byte[]> record) {
            return new Found(
                    record.offset(),
                    new Stamped<>(decoder.apply(record.value()), Instant.ofEpochMilli(record.timestamp())));
        }
    }
}
