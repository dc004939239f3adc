package io.ratestream.loadtest.speed;

import io.ratestream.loadtest.heap.Jvm;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What every job's JVM is given, alike. */
final class JobOptions {
    @Option(names = "--threads", description = "Stream threads in each job.")
    int threads = 1;

    @Option(names = "--heap", description = "The largest heap of each job.")
    String heap = "1g";

    @Option(names = "--jvm", paramLabel = "FLAG", description = "A further JVM flag for each job, such as a profiler.")
    List<String> flags = new ArrayList<>();

    @Option(names = "--release", paramLabel = "JAR", description = "Take the jobs from the load tests' jar of 0.1.0.")
    @Nullable
    Path release;

    List<String> java() {
        return release == null ? Jvm.command(heap, flags) : Jvm.command(heap, flags, release.toString());
    }
}
