package io.ratestream.cli.service;

import io.ratestream.cli.testing.Cli;
import io.ratestream.cli.testing.Spawned;
import java.nio.file.Path;
import java.util.List;

/** An {@code up} in a process of its own, on free ports, that has said it is ready. */
record Up(Spawned process, String url, String bootstrap) implements AutoCloseable {
    static Up start(Path plan, Path data) {
        Spawned process = Cli.spawn("up", "--plan", plan, "--data", data, "--port", 0, "--kafka-port", 0);
        try {
            return new Up(
                    process, process.awaitOutput("Dashboard +(\\S+)/\n"), process.awaitOutput("Kafka +(\\S+:\\d+)\n"));
        } catch (AssertionError e) {
            process.close();
            throw e;
        }
    }

    List<String> arguments() {
        return List.of("--bootstrap", bootstrap, "--registry", url + "/registry");
    }

    @Override
    public void close() {
        process.close();
    }
}
