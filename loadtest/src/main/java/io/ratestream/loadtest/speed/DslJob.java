package io.ratestream.loadtest.speed;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.plan.Factor;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.statistics.Days;
import io.ratestream.avro.Claim;
import io.ratestream.avro.ClaimStatus;
import io.ratestream.avro.Exposure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Grouped;
import org.apache.kafka.streams.kstream.KTable;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.jspecify.annotations.Nullable;

/**
 * What a team would write instead: a table of segments, a table of claims, a join, and an aggregate with a subtractor,
 * exactly once.
 *
 * <p>Every doubt is settled in its favour. It trusts the producer's keys, so only the claims are repartitioned before
 * the join, and it joins by primary key rather than by foreign key. It takes a policy to have one segment. Its values
 * are hand-packed, its cache is large, and it commits once a second. It keeps time only by month of inception, holds no
 * claim history, reports no held or rejected event, and fits nothing.
 */
final class DslJob {
    private static final String RESULT = "statistics";
    private static final Duration QUIET = Duration.ofSeconds(4);

    private record Policy(long revision, String cell, int start, int end) {
        void write(ByteWriter out) {
            out.signed(revision).text(cell).signed(start).signed(end);
        }

        static Policy read(ByteReader in) {
            return new Policy(in.signed(), in.text(), (int) in.signed(), (int) in.signed());
        }
    }

    /** A void claim has an amount of zero. */
    private record Loss(long revision, String policy, int day, long amount) {
        void write(ByteWriter out) {
            out.signed(revision).text(policy).signed(day).signed(amount);
        }

        static Loss read(ByteReader in) {
            return new Loss(in.signed(), in.text(), (int) in.signed(), in.signed());
        }
    }

    private static final Serde<Policy> POLICY = serde(Policy::write, Policy::read);
    private static final Serde<Loss> LOSS = serde(Loss::write, Loss::read);
    private static final Serde<List<Loss>> LOSSES =
            serde((losses, out) -> out.list(losses, Loss::write), in -> in.list(Loss::read));
    private static final Serde<Sums> SUMS = serde(Sums::write, Sums::read);
    private static final Serde<KeyValue<String, Sums>> CONTRIBUTION =
            serde((pair, out) -> pair.value.write(out.text(pair.key)), in -> KeyValue.pair(in.text(), Sums.read(in)));

    private DslJob() {}

    static Contender.Finish run(Baseline input, Plan plan, long events)
            throws InterruptedException, ExecutionException, TimeoutException {
        AtomicLong lastUpdate = new AtomicLong();
        KTable<String, Policy> policies = input.exposures
                .mapValues(event -> policy(event, plan))
                .groupByKey(Grouped.with(Serdes.String(), POLICY))
                .reduce((kept, next) -> next.revision > kept.revision ? next : kept, stored("policies", POLICY));
        KTable<String, List<Loss>> losses = input.claims
                .mapValues(DslJob::loss)
                .groupByKey(Grouped.with(Serdes.String(), LOSS))
                .reduce((kept, next) -> next.revision > kept.revision ? next : kept, stored("claims", LOSS))
                .groupBy((claim, loss) -> KeyValue.pair(loss.policy, loss), Grouped.with(Serdes.String(), LOSS))
                .aggregate(
                        List::of,
                        (policy, loss, all) -> changed(all, loss, List::add),
                        (policy, loss, all) -> changed(all, loss, List::remove),
                        stored("claims-by-policy", LOSSES));
        // Unless the join is stored, the old value that it hands the subtractor is wrong when both sides have changed.
        policies.leftJoin(losses, DslJob::contribution, stored("joined", CONTRIBUTION))
                .groupBy((policy, contribution) -> contribution, Grouped.with(Serdes.String(), SUMS))
                .aggregate(
                        () -> Sums.ZERO,
                        (cell, added, sums) -> {
                            lastUpdate.set(System.nanoTime());
                            return sums.plus(added);
                        },
                        (cell, removed, sums) -> sums.minus(removed),
                        stored(RESULT, SUMS));
        KafkaStreams streams = input.start(
                events,
                Map.of(
                        StreamsConfig.PROCESSING_GUARANTEE_CONFIG,
                        StreamsConfig.EXACTLY_ONCE_V2,
                        StreamsConfig.COMMIT_INTERVAL_MS_CONFIG,
                        1_000,
                        StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG,
                        128 << 20,
                        ProducerConfig.COMPRESSION_TYPE_CONFIG,
                        "lz4",
                        ProducerConfig.BATCH_SIZE_CONFIG,
                        128 << 10));
        long allRead = input.awaitAllRead();
        // The wait for quiet is not counted, and stopping too soon would show as wrong totals.
        while (System.nanoTime() - Math.max(allRead, lastUpdate.get()) < QUIET.toNanos()) {
            TimeUnit.MILLISECONDS.sleep(200);
        }
        return new Contender.Finish(lastUpdate.get(), total(streams).check(), streams::close);
    }

    private static Policy policy(Exposure event, Plan plan) {
        StringBuilder cell = new StringBuilder(event.getTerritory());
        for (Factor factor : plan.factors()) {
            cell.append('|')
                    .append(factor.code(
                            Objects.requireNonNull(event.getFactors().get(factor.name()))));
        }
        cell.append('|')
                .append(12 * event.getStart().getYear() + event.getStart().getMonthValue());
        return new Policy(event.getRevision(), cell.toString(), Days.of(event.getStart()), Days.of(event.getEnd()));
    }

    private static Loss loss(Claim event) {
        long amount = event.getStatus() == ClaimStatus.VOID ? 0 : event.getAmount();
        return new Loss(event.getRevision(), event.getPolicy(), Days.of(event.getLossDate()), amount);
    }

    private static List<Loss> changed(List<Loss> losses, Loss loss, BiConsumer<List<Loss>, Loss> change) {
        List<Loss> copy = new ArrayList<>(losses);
        change.accept(copy, loss);
        return copy;
    }

    private static KeyValue<String, Sums> contribution(Policy policy, @Nullable List<Loss> losses) {
        Sums sums = Sums.ofPolicy((long) policy.end - policy.start);
        for (Loss loss : losses == null ? List.<Loss>of() : losses) {
            if (loss.amount > 0 && policy.start <= loss.day && loss.day < policy.end) {
                sums = sums.plus(Sums.ofClaim(loss.amount));
            }
        }
        return KeyValue.pair(policy.cell, sums);
    }

    private static Sums total(KafkaStreams streams) {
        Sums total = Sums.ZERO;
        try (KeyValueIterator<String, Sums> cells = streams.store(
                        StoreQueryParameters.fromNameAndType(RESULT, QueryableStoreTypes.<String, Sums>keyValueStore()))
                .all()) {
            while (cells.hasNext()) {
                total = total.plus(cells.next().value);
            }
        }
        return total;
    }

    private static <V> Materialized<String, V, KeyValueStore<Bytes, byte[]>> stored(String name, Serde<V> values) {
        return Materialized.<String, V, KeyValueStore<Bytes, byte[]>>as(name)
                .withKeySerde(Serdes.String())
                .withValueSerde(values);
    }

    private static <T> Serde<T> serde(BiConsumer<T, ByteWriter> write, Function<ByteReader, T> read) {
        return Serdes.serdeFrom(
                (topic, value) -> {
                    if (value == null) {
                        return null;
                    }
                    ByteWriter out = new ByteWriter();
                    write.accept(value, out);
                    return out.toBytes();
                },
                (topic, bytes) -> bytes == null ? null : read.apply(new ByteReader(bytes)));
    }
}
