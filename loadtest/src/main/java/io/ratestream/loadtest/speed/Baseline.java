package io.ratestream.loadtest.speed;

import io.ratestream.actuarial.plan.Plan;
import io.ratestream.avro.Claim;
import io.ratestream.avro.Exposure;
import io.ratestream.processor.ServiceSettings;
import io.ratestream.schemas.AvroSerde;
import io.ratestream.schemas.SchemaRegistry;
import io.ratestream.schemas.Topics;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;

/** What both baselines share: the two input topics as streams of decoded, counted events. */
final class Baseline {
    static final String APPLICATION = "baseline";

    final StreamsBuilder builder = new StreamsBuilder();
    final KStream<String, Exposure> exposures;
    final KStream<String, Claim> claims;

    private final Properties properties = new Properties();
    private final AtomicLong left = new AtomicLong();
    private final CompletableFuture<Long> allRead = new CompletableFuture<>();

    Baseline(Plan plan, ServiceSettings settings) {
        Topics topics = new Topics(plan.name());
        SchemaRegistry registry = SchemaRegistry.of(settings.kafka());
        exposures = builder.stream(
                        topics.exposures(), Consumed.with(Serdes.String(), AvroSerde.of(Exposure.class, registry)))
                .peek((key, event) -> count());
        claims = builder.stream(topics.claims(), Consumed.with(Serdes.String(), AvroSerde.of(Claim.class, registry)))
                .peek((key, event) -> count());
        properties.putAll(settings.kafka());
        properties.put(StreamsConfig.APPLICATION_ID_CONFIG, APPLICATION + "-" + UUID.randomUUID());
        properties.put(StreamsConfig.STATE_DIR_CONFIG, settings.stateDir().toString());
        properties.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, settings.threads());
        properties.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
    }

    private void count() {
        if (left.decrementAndGet() == 0) {
            allRead.complete(System.nanoTime());
        }
    }

    /** The limit: no state, no output and no transactions. */
    Contender.Finish decode(long events) throws InterruptedException, ExecutionException, TimeoutException {
        KafkaStreams streams = start(events, Map.of());
        return new Contender.Finish(awaitAllRead(), Long.toString(events - left.get()), streams::close);
    }

    KafkaStreams start(long events, Map<String, Object> more) {
        left.set(events);
        properties.putAll(more);
        KafkaStreams streams = new KafkaStreams(builder.build(), properties);
        streams.start();
        return streams;
    }

    /** Returns the moment at which the last event was decoded. */
    long awaitAllRead() throws InterruptedException, ExecutionException, TimeoutException {
        return allRead.get(Contender.LIMIT.toSeconds(), TimeUnit.SECONDS);
    }
}
