package io.ratestream.loadtest.heap;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.actuarial.rating.Book;
import io.ratestream.actuarial.rating.Rating;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.avro.RateTable;
import io.ratestream.cli.Main;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.client.Connection;
import io.ratestream.client.EventPublisher;
import io.ratestream.client.TableKey;
import io.ratestream.intake.mapping.AvroEvents;
import io.ratestream.processor.RatingService;
import io.ratestream.processor.ServiceSettings;
import io.ratestream.processor.publishing.FitResult;
import io.ratestream.processor.publishing.TableMapper;
import io.ratestream.processor.rating.Provenance;
import io.ratestream.processor.rating.Rater;
import io.ratestream.schemas.AvroSerializer;
import io.ratestream.server.embedded.EmbeddedCluster;
import io.ratestream.server.embedded.Ports;
import io.ratestream.server.topics.TopicSetup;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The heap of {@code serve --role api} for many territories, each with one table in force and a newer one waiting.
 *
 * <p>The French policies are dealt out to the territories, and the service publishes their statistics. Fitting so many
 * would take long and give thin tables, so the tables are those of the 22 whole regions, under the territories' names.
 */
@Command(name = "api-heap", description = "An API instance's heap for many territories, under release control.")
public final class ApiHeap implements Callable<Integer> {
    private static final Duration LIMIT = Duration.ofMinutes(20);
    private static final String RELEASE = "release: {maxMove: 5%, first: automatic}\n";
    private static final int POLICIES_EACH = 20;

    @Option(names = "--data", required = true, paramLabel = "DIR", description = "Holds the freMTPL2 files.")
    private Path data = Path.of("");

    @Option(names = "--territories", description = "How many territories are served.")
    private int territories = 10_000;

    @Option(names = "--curves", description = "Five curves and a pooled factor, in place of five banded factors.")
    private boolean curves;

    @Option(names = "--heap", description = "The instance's largest heap.")
    private String heap = "512m";

    @Option(names = "--jvm", paramLabel = "FLAG", description = "A further JVM flag for the instance.")
    private List<String> flags = new ArrayList<>();

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() throws Exception {
        String text = FrenchPolicies.plan(curves) + RELEASE + "maxTerritories: " + 2 * territories + "\n";
        Plan plan = PlanReader.read(text, "the benchmark's plan");
        List<FrenchPolicies.Policy> policies = FrenchPolicies.read(data);
        List<RateTable> regions = fit(plan, policies);
        Path folder = Files.createTempDirectory("ratestream-heap");
        try (EmbeddedCluster cluster = EmbeddedCluster.start(folder.resolve("cluster"))) {
            Connection connection = Connection.of(plan.name(), cluster.settings());
            TopicSetup.ensure(cluster.settings(), TopicSetup.all(connection.topics()), TopicSetup.DEFAULT_PARTITIONS);
            publishStatistics(
                    plan, policies, connection, ServiceSettings.of(cluster.settings(), folder.resolve("state")));
            publishTables(connection, regions, 1);
            Path file = Files.writeString(folder.resolve("plan.yaml"), text);
            int port = Ports.free();
            Process process = Jvm.of(
                            heap,
                            flags,
                            Main.class,
                            "serve",
                            "--role=api",
                            "--plan=" + file,
                            "--port=" + port,
                            "--bootstrap=" + cluster.bootstrap(),
                            "--registry=" + cluster.registryUrl())
                    .inheritIO()
                    .start();
            try {
                measure(new Instance(process, port), connection, regions, policies.get(0));
            } finally {
                process.destroy();
                process.waitFor();
            }
        } finally {
            Utils.delete(folder.toFile());
        }
        terminal.out().printf(Locale.ROOT, "%,d territories fit in %s.%n", territories, heap);
        return 0;
    }

    private void measure(Instance api, Connection connection, List<RateTable> regions, FrenchPolicies.Policy risk)
            throws IOException, InterruptedException {
        api.awaitVersion("released", 1);
        api.report("Every first table is released");
        publishTables(connection, regions, 2);
        api.awaitVersion("latest", 2);
        api.report("A second is waiting");
        String table = "/v1/tables/all/" + name(0);
        for (String route : List.of(
                "/v1/releases",
                "/v1/updates/poll",
                "/v1/status",
                "/v1/balance",
                "/metrics",
                table,
                table + "/series",
                table + "/monitoring",
                "/v1/releases/all/" + name(0))) {
            api.skip(route);
        }
        api.require(
                "monitored tables",
                api.json("/v1/monitoring", null).path("tables").size());
        api.report("After the dashboard's routes");
        for (String source : List.of("latest", "released")) {
            int quoted = 0;
            for (int from = 0; from < territories; from += 1_000) {
                List<?> risks = IntStream.range(from, Math.min(territories, from + 1_000))
                        .mapToObj(number -> Map.of("territory", name(number), "factors", risk.factors()))
                        .toList();
                quoted += api.json("/v1/quotes?source=" + source, Map.of("risks", risks))
                        .findValues("quote")
                        .size();
            }
            api.require("quotes", quoted);
        }
        api.report("After a quote from every table");
        for (String route : List.of("/v1/tables", "/v1/export?format=xlsx")) {
            api.skip(route);
        }
        api.report("After every table in full, and the export");
    }

    private static List<RateTable> fit(Plan plan, List<FrenchPolicies.Policy> policies) {
        SortedMap<String, Statistics> statistics = FrenchPolicies.statistics(plan, policies, 1);
        Book book = Book.of(plan, plan.coverages().get(0), statistics, FrenchPolicies.AS_OF, null);
        return statistics.entrySet().stream()
                .map(region -> (Rating.Rated) book.rate(region.getKey(), region.getValue()))
                .map(rated -> TableMapper.toAvro(rated.table(), 0))
                .toList();
    }

    /** Monitoring reads the statistics, so the service takes in the events, but fits nothing. */
    @SuppressWarnings("FutureReturnValueIgnored") // A failed send also fails the publisher's close.
    private void publishStatistics(
            Plan plan, List<FrenchPolicies.Policy> policies, Connection connection, ServiceSettings settings)
            throws InterruptedException, TimeoutException {
        SplittableRandom random = new SplittableRandom(1);
        int count = Math.min(policies.size(), POLICIES_EACH * territories);
        try (EventPublisher publisher = EventPublisher.open(connection)) {
            for (int number = 0; number < count; number++) {
                policies.get(number * (policies.size() / count)).send(name(number % territories), random, event -> {
                    if (event instanceof ExposureEvent exposure) {
                        publisher.publish(AvroEvents.toAvro(exposure));
                    } else {
                        publisher.publish(AvroEvents.toAvro((ClaimEvent) event));
                    }
                });
            }
        }
        try (RatingService service = RatingService.start(
                plan, settings, new SimpleMeterRegistry(), registry -> (coverage, book, asOf) -> new NoTables())) {
            service.awaitSettled(LIMIT);
        }
    }

    private static final class NoTables implements Rater {
        @Override
        public Set<String> territories() {
            return Set.of();
        }

        @Override
        public FitResult rate(String territory, Statistics own, Provenance provenance) {
            return FitResult.GONE;
        }
    }

    private void publishTables(Connection connection, List<RateTable> regions, int version) {
        AvroSerializer<RateTable> serializer = new AvroSerializer<>(connection.registry());
        String topic = connection.topics().rateTables();
        long bytes = 0;
        try (Producer<byte[], byte[]> producer = connection.producer(Map.of())) {
            for (int number = 0; number < territories; number++) {
                RateTable table = regions.get((number + version) % regions.size());
                table.setTerritory(name(number));
                table.setVersion(version);
                byte[] record = serializer.encode(topic, table);
                bytes += record.length;
                byte[] key = TableKey.of(table).toString().getBytes(StandardCharsets.UTF_8);
                // A table that is lost is missed by the wait for its version.
                var unused = producer.send(new ProducerRecord<>(topic, key, record));
            }
        }
        terminal.note("Version " + version + " of each table is published, at " + bytes / territories + " bytes.");
    }

    private static String name(int territory) {
        return "T" + territory;
    }

    /** The process that is measured, as its callers see it. */
    private final class Instance {
        private final HttpClient http = HttpClient.newHttpClient();
        private final ObjectMapper mapper = new ObjectMapper();
        private final Process process;
        private final int port;

        Instance(Process process, int port) {
            this.process = process;
            this.port = port;
        }

        void awaitVersion(String source, long version) throws InterruptedException {
            long began = System.nanoTime();
            String obstacle = "";
            while (process.isAlive() && System.nanoTime() - began < LIMIT.toNanos()) {
                Thread.sleep(5_000);
                try {
                    long there = json("/v1/summary?source=" + source, null)
                            .path("tables")
                            .valueStream()
                            .filter(table -> table.path("version").asLong() == version)
                            .count();
                    if (there == territories) {
                        return;
                    }
                    obstacle = there + " tables";
                } catch (IOException notReady) {
                    obstacle = notReady.toString();
                }
            }
            throw new IllegalStateException("The instance did not serve version " + version + ": " + obstacle);
        }

        JsonNode json(String route, @Nullable Object body) throws IOException, InterruptedException {
            try (InputStream answer = ask(route, body)) {
                return mapper.readTree(answer);
            }
        }

        void skip(String route) throws IOException, InterruptedException {
            try (InputStream answer = ask(route, null)) {
                answer.transferTo(OutputStream.nullOutputStream());
            }
        }

        private InputStream ask(String route, @Nullable Object body) throws IOException, InterruptedException {
            HttpRequest.Builder request = HttpRequest.newBuilder(
                            URI.create("http://" + Ports.LOOPBACK + ":" + port + route))
                    .timeout(LIMIT);
            if (body != null) {
                request.header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofByteArray(mapper.writeValueAsBytes(body)));
            }
            HttpResponse<InputStream> answer = http.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
            if (answer.statusCode() != 200) {
                throw new IOException(
                        route + " gave " + new String(answer.body().readAllBytes(), StandardCharsets.UTF_8));
            }
            return answer.body();
        }

        void require(String what, int count) {
            if (count != territories) {
                throw new IllegalStateException("There are " + count + " " + what + ", not " + territories);
            }
        }

        void report(String step) throws IOException {
            terminal.out().printf(Locale.ROOT, "%-42s %,5d MB live%n", step, Jvm.liveMegabytes(process.pid()));
            terminal.out().flush();
        }
    }
}
