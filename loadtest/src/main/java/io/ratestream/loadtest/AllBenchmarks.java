package io.ratestream.loadtest;

import io.ratestream.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the benchmarks behind the performance page one after another, each in a JVM of its own. */
@Command(name = "all", description = "Every figure of the performance page. It takes over an hour on two cores.")
final class AllBenchmarks implements Callable<Integer> {
    @Option(names = "--data", required = true, paramLabel = "DIR", description = "Holds the public data sets.")
    private Path data = Path.of("");

    @Option(names = "--plans", required = true, paramLabel = "DIR", description = "Holds the plans for them.")
    private Path plans = Path.of("");

    @Option(
            names = "--release",
            paramLabel = "JAR",
            description = "The load tests' jar of 0.1.0, whose ingest and latency are then measured beside these.")
    private @Nullable Path release;

    @Option(names = "--glum", paramLabel = "PYTHON", description = "A Python that has glum, to set beside the curves.")
    private @Nullable Path glum;

    @Option(names = "--only", split = ",", paramLabel = "COMMAND", description = "Run just these commands' parts.")
    private List<String> only = List.of();

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() throws IOException, InterruptedException {
        List<List<String>> parts = parts();
        for (String command : only) {
            if (parts.stream().noneMatch(part -> part.get(0).equals(command))) {
                throw new IllegalArgumentException("--only names " + command + ", which is no part of this");
            }
        }
        parts.removeIf(part -> !only.isEmpty() && !only.contains(part.get(0)));
        List<String> failed = new ArrayList<>();
        for (List<String> part : parts) {
            String title = String.join(" ", part);
            terminal.out().printf("%n== %s%n", title).flush();
            if (run(part) != 0) {
                failed.add(title);
            }
        }
        failed.forEach(title -> terminal.out().printf("FAILED: %s%n", title).flush());
        return failed.isEmpty() ? 0 : 1;
    }

    /** Each as its command line. */
    List<List<String>> parts() {
        String dataFlag = "--data=" + data;
        String plansFlag = "--plans=" + plans;
        List<List<String>> parts = new ArrayList<>();
        parts.add(part("latency --refresh=600ms"));
        if (release != null) {
            parts.add(part("latency --refresh=600ms", "--release=" + release));
        }
        parts.add(part("latency --refresh=1s --territories=1000"));
        parts.add(part("ingest --runs=1"));
        if (release != null) {
            parts.add(part("ingest --runs=1 --jobs=RATESTREAM", "--release=" + release));
        }
        parts.add(part("json"));
        parts.add(part("accounts"));
        parts.add(part("idle"));
        parts.add(part("faults --faults=KILL --repeat=3 --rate=100"));
        parts.add(part("fitting book", dataFlag, plansFlag));
        parts.add(
                glum == null
                        ? part("fitting curves", dataFlag, plansFlag)
                        : part("fitting curves", dataFlag, plansFlag, "--glum=" + glum));
        parts.add(part("fitting zip mcmc", dataFlag, plansFlag));
        parts.add(part("refit", dataFlag));
        parts.add(part("map"));
        parts.add(part("quote"));
        parts.add(part("scale"));
        parts.add(part("book-heap", dataFlag));
        parts.add(part("api-heap", dataFlag));
        parts.add(part("complete"));
        return parts;
    }

    private static List<String> part(String words, String... paths) {
        return Stream.concat(Stream.of(words.split(" ")), Stream.of(paths)).toList();
    }

    private static int run(List<String> part) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Dratestream.root=" + System.getProperty("ratestream.root", "."),
                "-cp",
                System.getProperty("java.class.path"),
                LoadTest.class.getName()));
        command.addAll(part);
        return new ProcessBuilder(command).inheritIO().start().waitFor();
    }
}
