package io.ratestream.server.plans;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.actuarial.messages.WorkFailedException;
import io.ratestream.avro.ServiceStatus;
import io.ratestream.client.Connection;
import io.ratestream.control.status.InService;
import io.ratestream.processor.Generation;
import io.ratestream.schemas.Topics;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Lists a plan's generations, and frees the brokers' disk of those that nothing runs any more. */
public final class Retirement {
    private Retirement() {}

    /** Returns a row for each generation, with what became of it. */
    public static TextTable run(Topics topics, Map<String, Object> settings, boolean delete)
            throws InterruptedException {
        InService status = InService.read(topics, settings);
        ServiceStatus service = PlanCheck.inService(status, topics);
        Connection connection = Connection.of(topics.name(), settings);
        TextTable table =
                new TextTable().left("Generation").right("Partitions", "Topics").left("State");
        try (Admin admin = connection.admin()) {
            List<Generation> all =
                    Generation.list(topics.name(), admin.listTopics().names().get());
            List<Generation> kept = new ArrayList<>(all);
            for (Generation generation : all) {
                String state = "out of use; --delete removes it";
                if (generation.applicationId().equals(service.getApplicationId())) {
                    state = "in service";
                } else if (generation.isRunning(admin)) {
                    state = "still running";
                } else if (delete) {
                    kept.remove(generation);
                    generation.delete(admin);
                    if (kept.stream().noneMatch(other -> other.id().equals(generation.id()))) {
                        forget(generation, status, connection);
                    }
                    state = "deleted";
                }
                table.row(
                        generation.id(),
                        String.valueOf(generation.partitions()),
                        String.valueOf(generation.topics().size()),
                        state);
            }
        } catch (ExecutionException refused) {
            throw new WorkFailedException("the brokers refused: " + refused.getMessage(), refused);
        }
        return table;
    }

    /** Deletes the generation's held claims, conflicts and state of the feeds from the status topic. */
    private static void forget(Generation generation, InService status, Connection connection)
            throws ExecutionException, InterruptedException {
        try (Producer<byte[], byte[]> producer = connection.producer(Map.of("compression.type", "none"))) {
            List<Future<?>> sent = new ArrayList<>();
            for (String key : status.facts().keySet()) {
                if (key.equals("feeds/" + generation.id())
                        || key.startsWith("held/" + generation.id() + "/")
                        || key.startsWith("conflict/" + generation.id() + "/")) {
                    sent.add(producer.send(
                            new ProducerRecord<>(connection.topics().status(), key.getBytes(UTF_8), null)));
                }
            }
            for (Future<?> acknowledgement : sent) {
                acknowledgement.get();
            }
        }
    }
}
