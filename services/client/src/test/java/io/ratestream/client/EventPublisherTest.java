package io.ratestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratestream.avro.Claim;
import io.ratestream.avro.Exposure;
import io.ratestream.schemas.AvroDeserializer;
import io.ratestream.schemas.SchemaRegistry;
import io.ratestream.schemas.Topics;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;

class EventPublisherTest {
    private static final Claim CLAIM = Claim.newBuilder()
            .setClaim("C1")
            .setPolicy("P1")
            .setAmount(120_000L)
            .build();

    private final SchemaRegistry registry = SchemaRegistry.of(Map.of(SchemaRegistry.URL, "mock://publisher"));
    private final MockProducer<byte[], byte[]> producer =
            new MockProducer<>(false, null, new ByteArraySerializer(), new ByteArraySerializer());
    private final EventPublisher events = new EventPublisher(producer, new Topics("motor"), registry);

    @Test
    void exposuresAreKeyedByPolicyAndClaimsByClaim() {
        CompletableFuture<Void> exposure = events.publish(
                Exposure.newBuilder().setPolicy("P1").setExposure(1.0).build());
        CompletableFuture<Void> claim = events.publish(CLAIM);
        assertThat(claim).isNotDone();
        events.flush();

        assertThat(exposure).isCompleted();
        assertThat(producer.history())
                .extracting(record -> record.topic() + " " + new String(record.key(), UTF_8))
                .containsExactly("motor.exposures P1", "motor.claims C1");
        assertThat(new AvroDeserializer<>(Claim.class, registry)
                        .decode(producer.history().get(1).value()))
                .isEqualTo(CLAIM);
    }

    @Test
    void aLostEventFailsItsFutureAndTheNextFlush() throws InterruptedException {
        CompletableFuture<Void> claim = events.publish(CLAIM);
        Thread sender = new Thread(() -> producer.errorNext(new TimeoutException("no broker")));
        sender.start();
        sender.join();

        assertThat(claim).isCompletedExceptionally();
        assertThatThrownBy(events::flush).hasMessage("1 event was not delivered: no broker");
        events.close();
        assertThat(producer.closed()).isTrue();
    }

    @Test
    void anEventWithoutItsIdIsRefusedBeforeItIsSent() {
        assertThatThrownBy(() -> events.publish(new Claim())).hasMessageContaining("cannot write the Claim");
        assertThat(producer.history()).isEmpty();
    }
}
