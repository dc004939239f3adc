package io.ratestream.loadtest.speed;

import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.client.Connection;
import io.ratestream.loadtest.timing.Samples;
import io.ratestream.server.topics.TopicRole;
import io.ratestream.server.topics.TopicSetup;
import io.ratestream.simulator.EventSink;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Sets the throughput of JSON sources beside that of the same events in the service's own Avro. */
@Command(name = "json", description = "Throughput of JSON sources, with and without keys, beside that of Avro events.")
public final class JsonBenchmark implements Callable<Integer> {
    private static final String SOURCES = """

            sources:
              - topic: %1$s-policies
                kind: exposures
                format: json
                fields: {policy: policy, revision: revision, territory: territory, start: start, end: end, factors: {%2$s}}
              - topic: %1$s-losses
                kind: claims
                format: json
                fields: {claim: claim, revision: revision, policy: policy, lossDate: lossDate, reportDate: reportDate,
                  valuedAt: valuedAt, status: status, amount: {path: amount, scale: 2}}
            """;

    /** The round that warms the JVM has one in so many of the events. */
    private static final int WARMING_SHARE = 4;

    @Option(names = "--events", description = "About how many events to preload.")
    long events = 1_000_000;

    @Option(names = "--runs", description = "Rounds after a smaller one, which warms the JVM and is not reported.")
    int runs = 1;

    @Mixin
    JobOptions options = new JobOptions();

    @Mixin
    Terminal terminal = new Terminal();

    private enum Feed {
        AVRO,
        JSON,
        KEYED_JSON
    }

    @Override
    public Integer call() throws Exception {
        if (runs < 1) {
            throw new IllegalArgumentException("--runs must be 1 or more");
        }

        Map<Feed, Samples> seconds = new EnumMap<>(Feed.class);
        Map<Feed, Samples> cpu = new EnumMap<>(Feed.class);
        try (Rig rig = new Rig()) {
            for (int run = 0; run <= runs; run++) {
                Workload workload = Workload.of(run == 0 ? events / WARMING_SHARE : events, 100, "");
                Map<String, Statistics> expected = workload.expected();
                for (Feed feed : Feed.values()) {
                    Measurement outcome = feed == Feed.AVRO
                            ? Objects.requireNonNull(
                                    Round.run(rig, workload, expected, List.of(Job.RATESTREAM), options)
                                            .outcomes()
                                            .get(Job.RATESTREAM))
                            : runJson(
                                    rig,
                                    workload,
                                    expected,
                                    "json" + run + (feed == Feed.JSON ? "n" : "k"),
                                    feed == Feed.KEYED_JSON);
                    if (run > 0) {
                        seconds.computeIfAbsent(feed, unused -> new Samples()).add(outcome.seconds());
                        cpu.computeIfAbsent(feed, unused -> new Samples()).add(outcome.cpuSeconds());
                    }
                }
            }
        }
        double avro = Objects.requireNonNull(seconds.get(Feed.AVRO)).median();
        TextTable table = new TextTable().left("Feed").right("Seconds", "CPU s", "Speed beside Avro");
        seconds.forEach((feed, taken) -> table.row(
                feed.name(),
                taken.describe("%.1f"),
                Objects.requireNonNull(cpu.get(feed)).describe("%.1f"),
                Numbers.fixed(avro / taken.median(), 2)));
        terminal.out().println("Every result was right.");
        table.print(terminal.out());
        return 0;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A lost record shows when the tables are checked.
    private Measurement runJson(
            Rig rig, Workload workload, Map<String, Statistics> expected, String name, boolean keyed) throws Exception {
        String factors = workload.plan(name).factors().stream()
                .map(factor -> factor.name() + ": factors." + factor.name())
                .collect(Collectors.joining(", "));
        Connection connection = rig.prepare(new Workload(workload.scenario(), SOURCES.formatted(name, factors)), name);
        TopicSetup.ensure(
                rig.settings(),
                Map.of(name + "-policies", TopicRole.RECORD, name + "-losses", TopicRole.RECORD),
                TopicSetup.DEFAULT_PARTITIONS);
        // As the client sends the Avro events.
        Map<String, Object> settings = new HashMap<>(rig.settings());
        settings.putAll(Map.of(
                ProducerConfig.BATCH_SIZE_CONFIG,
                128 << 10,
                ProducerConfig.LINGER_MS_CONFIG,
                5,
                ProducerConfig.COMPRESSION_TYPE_CONFIG,
                "lz4"));
        try (Producer<String, String> producer =
                new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
            workload.scenario()
                    .start()
                    .run(EventSink.of(
                            exposure -> producer.send(new ProducerRecord<>(
                                    name + "-policies", keyed ? exposure.getPolicy() : null, exposure.toString())),
                            claim -> producer.send(new ProducerRecord<>(
                                    name + "-losses", keyed ? claim.getClaim() : null, claim.toString()))));
        }
        Measurement outcome;
        try (Rig.Running running = rig.start(Job.RATESTREAM, name, events, options)) {
            outcome = running.outcome();
        }
        Round.checkTables(connection, expected);
        System.err.printf(
                "%s: %.1f s, %.1f s of CPU%n",
                keyed ? "JSON with keys" : "JSON", outcome.seconds(), outcome.cpuSeconds());
        rig.delete(topic -> topic.startsWith(name));
        return outcome;
    }
}
