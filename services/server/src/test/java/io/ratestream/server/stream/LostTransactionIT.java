package io.ratestream.server.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.avro.RateTable;
import io.ratestream.processor.RatingService;
import io.ratestream.server.testing.TestCluster;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A frozen instance gets this answer on waking only now and then, so here its producers give it on demand. */
class LostTransactionIT {
    private static final Set<Boolean> REFUSE_NEXT_WHERE_PUBLISHER_IS = ConcurrentHashMap.newKeySet();

    @TempDir
    Path folder;

    public static final class Refusing extends DefaultKafkaClientSupplier {
        @Override
        public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
            boolean publisher = config.get("client.id").toString().contains("-publisher-");
            return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer()) {
                @Override
                public void commitTransaction() {
                    if (REFUSE_NEXT_WHERE_PUBLISHER_IS.remove(publisher)) {
                        flush();
                        throw Errors.INVALID_TXN_STATE.exception();
                    }
                    super.commitTransaction();
                }
            };
        }
    }

    /** Leaves a transaction open, as a killed instance does. */
    public static final class Hanging extends DefaultKafkaClientSupplier {
        static final CompletableFuture<Boolean> HUNG = new CompletableFuture<>();
        static final CompletableFuture<Boolean> RELEASED = new CompletableFuture<>();

        @Override
        public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
            return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer()) {
                @Override
                public void commitTransaction() {
                    flush();
                    HUNG.complete(true);
                    RELEASED.join();
                    super.commitTransaction();
                }
            };
        }
    }

    @Test
    void aSuccessorDoesNotWaitForAnAbandonedTransactionToTimeOut() throws Exception {
        try (Rig rig = new Rig("abandoned", folder)) {
            Plan plan = rig.plan(Events.PLAN + "asOf: 2024-12-31\n");
            Map<String, Object> kafka = TestCluster.get().settings();
            kafka.put(StreamsConfig.DEFAULT_CLIENT_SUPPLIER_CONFIG, Hanging.class);
            kafka.put(
                    "transaction.timeout.ms", (int) Rig.PATIENCE.multipliedBy(5).toMillis());
            kafka.put("max.poll.interval.ms", 4_000);
            List<? extends Event> events = Events.book("P", 50, "east");
            rig.send(events);
            try {
                rig.start(plan, rig.settings("one").withKafka(kafka));
                Hanging.HUNG.get(Rig.PATIENCE.toSeconds(), TimeUnit.SECONDS);

                rig.assertAgrees(rig.start(plan, "two"), plan, events);
            } finally {
                Hanging.RELEASED.complete(true);
            }
        }
    }

    @Test
    void bothApplicationsGetOverARefusedCommit() throws Exception {
        try (Rig rig = new Rig("lost", folder)) {
            Plan plan = rig.plan(Events.PLAN + "asOf: 2024-12-31\n");
            Map<String, Object> kafka = TestCluster.get().settings();
            kafka.put(StreamsConfig.DEFAULT_CLIENT_SUPPLIER_CONFIG, Refusing.class);
            kafka.put("session.timeout.ms", 6_000);
            RatingService service =
                    rig.start(plan, rig.settings("one").withKafka(kafka).withInstanceId("one"));
            List<Event> events = new ArrayList<>(Events.book("P", 50, "east"));
            rig.send(events);
            service.awaitSettled(Rig.PATIENCE);

            REFUSE_NEXT_WHERE_PUBLISHER_IS.addAll(List.of(true, false));
            List<Event> more = Events.book("Q", 50, "east");
            rig.send(more);
            events.addAll(more);

            rig.assertAgrees(service, plan, events);
            assertThat(REFUSE_NEXT_WHERE_PUBLISHER_IS).isEmpty();
            assertThat(service.isReady()).isTrue();
            List<RateTable> history = rig.history();
            assertThat(history.stream().map(RateTable::getVersion))
                    .hasSizeGreaterThan(1)
                    .containsExactlyElementsOf(
                            LongStream.rangeClosed(1, history.size()).boxed().toList());
        }
    }
}
