package io.ratestream.loadtest.speed;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** What every job's JVM is given, alike. */
final class JobOptions {
    @Option(names = "--threads", description = "Stream threads in each job.")
    int threads = 1;

    @Option(names = "--heap", description = "The largest heap of each job.")
    String heap = "1g";

    @Option(names = "--jvm", paramLabel = "FLAG", description = "A further JVM flag for each job, such as a profiler.")
    List<String> flags = new ArrayList<>();

    /** The command up to the main class, with the collector that the launcher gives the service. */
    List<String> java() {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-Xmx" + heap, "-XX:+UseG1GC", "-XX:+ExitOnOutOfMemoryError"));
        command.addAll(flags);
        command.addAll(List.of("-cp", System.getProperty("java.class.path")));
        return command;
    }
}
