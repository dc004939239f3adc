package io.ratestream.loadtest.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ratestream.server.embedded.Ports;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.kafka.common.utils.Utils;

/** One {@code ratestream serve}, seen as an operator sees it: a process, a folder, a probe and metrics. */
final class Instance {
    private static final int TIMEOUT_MILLIS = 2_000;

    final Child process;

    /** The side of the network on which it stands. */
    final int side;

    private final int port = LastingPorts.next();
    private final Path state;

    Instance(String name, Path folder, Path plan, int partitions, Path kafkaSettings, int side) {
        this.side = side;
        state = folder.resolve("state-" + name);
        process = new Child(
                folder.resolve(name + ".log"),
                "serve",
                "--plan=" + plan,
                "--kafka-config=" + kafkaSettings,
                "--role=processor",
                "--port=" + port,
                "--state=" + state,
                "--instance-id=" + name,
                "--partitions=" + partitions,
                "--standbys=1",
                "--state-memory=64");
    }

    boolean isReady() {
        return get("/health/ready").isPresent();
    }

    /** The sum of a metric over its labels; 0 if the instance does not answer. */
    double metric(String metric) {
        return get("/metrics")
                .orElse("")
                .lines()
                .filter(line -> line.startsWith(metric + "{"))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    void wipeState() throws IOException {
        Utils.delete(state.toFile());
    }

    private Optional<String> get(String path) {
        try {
            URLConnection connection = URI.create("http://" + Ports.LOOPBACK + ":" + port + path)
                    .toURL()
                    .openConnection();
            connection.setConnectTimeout(TIMEOUT_MILLIS);
            connection.setReadTimeout(TIMEOUT_MILLIS);
            try (InputStream body = connection.getInputStream()) {
                return Optional.of(new String(body.readAllBytes(), UTF_8));
            }
        } catch (IOException notServing) {
            return Optional.empty();
        }
    }
}
