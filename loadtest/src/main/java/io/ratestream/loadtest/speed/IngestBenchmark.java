package io.ratestream.loadtest.speed;

import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.loadtest.timing.Samples;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Sets the service's throughput beside that of the two baselines. */
@Command(name = "ingest", description = "Throughput beside a decoding-only job and a Streams DSL job, on one broker.")
public final class IngestBenchmark implements Callable<Integer> {
    @Option(names = "--events", description = "About how many events to preload.")
    long events = 2_000_000;

    @Option(names = "--territories", description = "How many territories they are spread over.")
    int territories = 100;

    @Option(
            names = "--runs",
            description =
                    "Rounds after the first, which warms each JVM and is reported apart. The jobs take turns to go first.")
    int runs = 3;

    @Option(names = "--jobs", split = ",", description = "Of ${COMPLETION-CANDIDATES}.")
    List<Job> jobs = new ArrayList<>(List.of(Job.values()));

    @Mixin
    JobOptions options = new JobOptions();

    @Mixin
    Terminal terminal = new Terminal();

    @Override
    public Integer call() throws Exception {
        if (runs < 1) {
            throw new IllegalArgumentException("--runs must be 1 or more");
        }
        Workload workload = Workload.of(events, territories, "");
        Map<String, Statistics> expected = workload.expected();
        List<Round> rounds = new ArrayList<>();
        try (Rig rig = new Rig()) {
            List<Job> order = new ArrayList<>(jobs);
            for (int run = 0; run <= runs; run++) {
                rounds.add(Round.run(rig, workload, expected, order, options));
                Collections.rotate(order, 1);
            }
        }
        terminal.out()
                .printf(
                        Locale.ROOT,
                        "%,d events, %,d territories. Every result was right.%n",
                        rounds.get(0).events(),
                        territories);
        print("In a fresh JVM, which compiles as it goes:", rounds.subList(0, 1));
        print("In the same JVM again, median of " + runs + ":", rounds.subList(1, rounds.size()));
        return 0;
    }

    private void print(String title, List<Round> rounds) {
        long count = rounds.get(0).events();
        terminal.out().printf("%n%s%n", title);
        TextTable table = new TextTable()
                .left("Job")
                .right("Seconds", "Events/s", "CPU s", "Heap MB", "State MB", "ratestream's speed over it");
        for (Job job : jobs) {
            Samples seconds = samples(rounds, job, Measurement::seconds);
            table.row(
                    job.title(),
                    seconds.describe("%.1f"),
                    String.format(Locale.ROOT, "%,.0f", count / seconds.median()),
                    median(rounds, job, Measurement::cpuSeconds),
                    median(rounds, job, outcome -> outcome.heapBytes() / 1e6),
                    median(rounds, job, outcome -> outcome.diskBytes() / 1e6),
                    jobs.contains(Job.RATESTREAM)
                            ? String.format(
                                    Locale.ROOT,
                                    "%.2f",
                                    seconds.median()
                                            / samples(rounds, Job.RATESTREAM, Measurement::seconds)
                                                    .median())
                            : "");
        }
        table.print(terminal.out());
    }

    private static String median(List<Round> rounds, Job job, ToDoubleFunction<Measurement> figure) {
        return String.format(Locale.ROOT, "%.0f", samples(rounds, job, figure).median());
    }

    private static Samples samples(List<Round> rounds, Job job, ToDoubleFunction<Measurement> figure) {
        Samples samples = new Samples();
        rounds.forEach(round -> samples.add(
                figure.applyAsDouble(Objects.requireNonNull(round.outcomes().get(job)))));
        return samples;
    }
}
