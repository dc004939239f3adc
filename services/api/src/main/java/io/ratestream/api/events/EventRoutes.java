package io.ratestream.api.events;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.HttpStatus;
import io.ratestream.api.http.Call;
import io.ratestream.api.http.Fields;
import io.ratestream.api.http.Problem;
import io.ratestream.api.http.Router;
import io.ratestream.api.http.Scope;
import io.ratestream.avro.Claim;
import io.ratestream.avro.Exposure;
import io.ratestream.client.EventPublisher;
import io.ratestream.client.ServiceException;
import io.ratestream.schemas.AvroJson;
import io.ratestream.schemas.AvroSerializer;
import io.ratestream.schemas.BadRecordException;
import io.ratestream.schemas.InvalidJsonException;
import io.ratestream.schemas.SchemaRegistry;
import io.ratestream.schemas.Topics;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.apache.avro.specific.SpecificRecord;

/**
 * Publishes events posted as JSON. A request is checked whole before any of it is sent, and answered only once Kafka
 * has all of it. Whether an event suits the plan is for the ledger to say, as it is for events from any other producer.
 */
public final class EventRoutes {
    /** How long the publisher should try, which is as long as a caller can be kept waiting. */
    public static final Duration DELIVERY_TIMEOUT = Duration.ofSeconds(20);

    static final int MAX_EVENTS = 10_000;

    private record Receipt(int exposures, int claims) {}

    private final EventPublisher publisher;
    private final Topics topics;
    private final AvroSerializer<SpecificRecord> trial;

    public EventRoutes(EventPublisher publisher, Topics topics, SchemaRegistry registry) {
        this.publisher = publisher;
        this.topics = topics;
        this.trial = new AvroSerializer<>(registry);
    }

    public void addTo(Router router) {
        router.post("/v1/events", Scope.WRITE, this::post);
    }

    private void post(Call call) throws IOException {
        Fields body = call.body("exposures", "claims");
        List<Exposure> exposures = read(body, "exposures", Exposure.class, topics.exposures());
        List<Claim> claims = read(body, "claims", Claim.class, topics.claims());
        List<CompletableFuture<Void>> sent = new ArrayList<>();
        exposures.forEach(exposure -> sent.add(publisher.publish(exposure)));
        claims.forEach(claim -> sent.add(publisher.publish(claim)));
        await(CompletableFuture.allOf(sent.toArray(CompletableFuture<?>[]::new)));
        call.context().status(HttpStatus.ACCEPTED);
        call.reply(new Receipt(exposures.size(), claims.size()));
    }

    private <T extends SpecificRecord> List<T> read(Fields body, String name, Class<T> type, String topic) {
        List<T> events = new ArrayList<>();
        for (JsonNode json : body.list(name, MAX_EVENTS)) {
            String place = name + "[" + events.size() + "]";
            try {
                T event = AvroJson.fromJson(json, type);
                trial.encode(topic, event);
                events.add(event);
            } catch (InvalidJsonException e) {
                String message = String.valueOf(e.getMessage());
                throw e.path().isEmpty()
                        ? body.fault(place, message)
                        : body.fault(
                                place + "." + e.path(),
                                message.substring(e.path().length() + ": ".length()));
            } catch (BadRecordException e) {
                throw body.fault(place, String.valueOf(e.getMessage()));
            }
        }
        return events;
    }

    private static void await(CompletableFuture<Void> acknowledged) {
        String advice = "some of the events may not have reached Kafka; send them all again, which is harmless";
        try {
            acknowledged.get();
        } catch (ExecutionException e) {
            throw new ServiceException(advice, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Problem.unavailable(advice);
        }
    }
}
