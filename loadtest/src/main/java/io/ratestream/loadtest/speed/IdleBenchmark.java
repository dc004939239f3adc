package io.ratestream.loadtest.speed;

import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.avro.RateTable;
import io.ratestream.cli.Main;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.client.Connection;
import io.ratestream.client.RateTables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Measures what {@code serve}, processor and API together, costs while no event comes. */
@Command(name = "idle", description = "Processor time and writes of a service to which no event comes.")
public final class IdleBenchmark implements Callable<Integer> {
    private static final String NAME = "idle";
    private static final int EVENTS_IN_A_TERRITORY = 300;

    @Option(names = "--territories", description = "How many territories have a table.")
    int territories = 1_000;

    @Option(
            names = "--warm-up",
            description = "Seconds from the last table until measuring, in which the JVM compiles.")
    int warmUp = 30;

    @Option(names = "--seconds", description = "Seconds of measuring.")
    int seconds = 30;

    @Mixin
    JobOptions options = new JobOptions();

    @Mixin
    Terminal terminal = new Terminal();

    @Override
    public Integer call() throws Exception {
        Workload workload = Workload.of((long) EVENTS_IN_A_TERRITORY * territories, territories, "");
        try (Rig rig = new Rig()) {
            Connection connection = rig.prepare(workload, NAME);
            Rig.preload(workload, connection);
            Process service = serve(rig);
            try (Admin admin = connection.admin()) {
                awaitTables(connection, workload.expected(), service);
                awaitFlatRates(admin, connection.topics().flatRates());
                Thread.sleep(warmUp * 1_000L);
                Map<String, Long> before = ends(admin);
                Duration cpuBefore = cpu(service);
                Thread.sleep(seconds * 1_000L);
                Duration cpu = cpu(service).minus(cpuBefore);
                Map<String, Long> written = ends(admin);
                before.forEach((topic, end) -> written.merge(topic, -end, Long::sum));
                written.values().removeIf(offsets -> offsets == 0);
                print(cpu, written);
                if (written.containsKey(connection.topics().rateHistory())) {
                    throw new IllegalStateException("The idle service published a table");
                }
            } finally {
                service.destroy();
                service.waitFor();
            }
        }
        return 0;
    }

    private Process serve(Rig rig) throws IOException {
        Path kafka = Files.write(
                rig.file("kafka.properties"),
                rig.settings().entrySet().stream().map(Object::toString).toList());
        List<String> command = options.java();
        command.addAll(List.of(
                Main.class.getName(),
                "serve",
                "--plan=" + rig.file(NAME + ".yaml"),
                "--kafka-config=" + kafka,
                "--state=" + rig.file("state"),
                "--port=0"));
        return new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    private static void awaitTables(Connection connection, Map<String, Statistics> expected, Process service)
            throws InterruptedException {
        long deadline = System.nanoTime() + Contender.LIMIT.toNanos();
        try (RateTables tables = RateTables.follow(connection)) {
            tables.awaitCaughtUp(Contender.LIMIT);
            while (tables.all().stream()
                            .filter(table -> isFinal(table, expected))
                            .count()
                    < expected.size()) {
                if (!service.isAlive() || System.nanoTime() - deadline > 0) {
                    throw new IllegalStateException("The service did not rate every territory");
                }
                Thread.sleep(500);
            }
        }
    }

    /** The flat topic is written at a leisurely pace, so it is finished long after the tables. */
    private static void awaitFlatRates(Admin admin, String topic) throws ExecutionException, InterruptedException {
        for (long before = -1, end = 0; end != before; end = ends(admin).getOrDefault(topic, 0L)) {
            before = end;
            Thread.sleep(5_000);
        }
    }

    private static boolean isFinal(RateTable table, Map<String, Statistics> expected) {
        return Objects.requireNonNull(expected.get(table.getTerritory()))
                .digest()
                .equals(table.getDigests().getStatistics());
    }

    private static Duration cpu(Process process) {
        return process.info().totalCpuDuration().orElseThrow();
    }

    /** The sum of each topic's end offsets, which counts records and transaction markers alike. */
    private static Map<String, Long> ends(Admin admin) throws ExecutionException, InterruptedException {
        Map<TopicPartition, OffsetSpec> all =
                admin.describeTopics(admin.listTopics().names().get()).allTopicNames().get().values().stream()
                        .flatMap(topic -> topic.partitions().stream()
                                .map(partition -> new TopicPartition(topic.name(), partition.partition())))
                        .collect(Collectors.toMap(partition -> partition, unused -> OffsetSpec.latest()));
        Map<String, Long> ends = new TreeMap<>();
        admin.listOffsets(all).all().get().forEach((at, end) -> ends.merge(at.topic(), end.offset(), Long::sum));
        return ends;
    }

    private void print(Duration cpu, Map<String, Long> written) {
        terminal.out()
                .printf(
                        Locale.ROOT,
                        "Idle with %,d territories: %.1f%% of a core. Records and transaction markers a second:%n",
                        territories,
                        cpu.toMillis() / (10.0 * seconds));
        written.forEach((topic, offsets) ->
                terminal.out().printf(Locale.ROOT, "%8.1f  %s%n", (double) offsets / seconds, topic));
    }
}
