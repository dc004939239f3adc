package io.ratestream.cli.service;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.api.ApiSettings;
import io.ratestream.cli.options.ApiOptions;
import io.ratestream.cli.options.KafkaOptions;
import io.ratestream.cli.options.PlanOption;
import io.ratestream.processor.ServiceSettings;
import io.ratestream.server.embedded.Ports;
import io.ratestream.server.logging.Logs;
import io.ratestream.server.service.Role;
import io.ratestream.server.service.Service;
import io.ratestream.server.service.StopRequest;
import io.ratestream.server.service.Tls;
import io.ratestream.server.topics.Brokers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs one instance of the service on someone's own cluster. */
@Command(
        name = "serve",
        description = {
            "Run the service on an existing Kafka cluster and schema registry.",
            "Start as many instances as you need, and they share the work. Missing topics are created, and existing"
                    + " ones checked for settings that would lose data. SIGTERM or Ctrl-C stops it."
        },
        footer = {
            "",
            "Probes are at /health/live and /health/ready, and Prometheus metrics at /metrics.",
            "",
            "Example:",
            "  ratestream serve --plan motor.yaml --bootstrap kafka:9092 --registry http://registry:8081"
        })
public final class ServeCommand implements Runnable {
    /** Longer than a command waits, since a service is often started together with its brokers. */
    private static final Duration BROKERS_WITHIN = Duration.ofSeconds(45);

    @Mixin
    private final PlanOption planFile = new PlanOption();

    @Mixin
    private final KafkaOptions kafka = new KafkaOptions();

    @Option(
            names = "--role",
            paramLabel = "all|processor|api",
            description = "Turn events into tables, serve the API and dashboard, or both (the default).")
    private Role role = Role.ALL;

    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            description = "The address to listen on; 0.0.0.0 for all. Default: ${DEFAULT-VALUE}.")
    private String host = Ports.LOOPBACK;

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The port of the API, dashboard, probes and metrics; 0 for any. Default: ${DEFAULT-VALUE}.")
    private int port = KafkaOptions.DEFAULT_HTTP_PORT;

    @Option(
            names = "--tls-cert",
            paramLabel = "PEM",
            description = "Serve the port over HTTPS with this certificate chain. A renewed one needs no restart.")
    private @Nullable Path certificate;

    @Option(names = "--tls-key", paramLabel = "PEM", description = "The certificate's private key, in PKCS#8.")
    private @Nullable Path key;

    @Option(
            names = "--state",
            paramLabel = "DIR",
            description = "This instance's own folder for its stores, which are rebuilt from Kafka if it is lost."
                    + " Default: ratestream/PORT under XDG_STATE_HOME or ~/.local/state.")
    private @Nullable Path state;

    @Option(
            names = "--instance-id",
            paramLabel = "NAME",
            description = "A lasting name, unique to this instance, so that a quick restart moves no partitions.")
    private @Nullable String instanceId;

    @Option(
            names = "--standbys",
            paramLabel = "N",
            description = "Other instances that keep a warm copy of each store. Default: ${DEFAULT-VALUE}.")
    private int standbys;

    @Mixin
    private final ProcessorOptions processor = new ProcessorOptions();

    @Mixin
    private final ApiOptions api = new ApiOptions();

    @Override
    public void run() {
        Plan plan = planFile.read();
        ApiSettings routes = role.servesApi() ? api.settings(plan, host) : null;
        if ((certificate == null) != (key == null)) {
            throw new BadInputException("--tls-cert and --tls-key go together");
        }
        Tls tls = certificate == null || key == null ? null : new Tls(certificate, key);
        int http = Ports.require(host, port, "--port");
        Path folder = role.processes() ? writable(stateFolder(http)) : stateFolder(http);
        Logs.forService(processor.jsonLogs(), true);
        Logger log = LoggerFactory.getLogger(ServeCommand.class);
        Map<String, Object> cluster = kafka.settings();
        // Stores hold offsets, which mean nothing on another cluster, so each cluster has a folder of its own.
        Path stores = folder.resolve(Brokers.check(cluster, BROKERS_WITHIN).replaceAll("[^\\w-]", "_"));
        Service.Setup setup = new Service.Setup(
                role, settings(cluster, stores), host, http, routes, tls == null ? config -> {} : tls.at(host, http));
        try (StopRequest stop = StopRequest.listen();
                Service service = Service.start(plan, setup)) {
            log.info("Listening on {}://{}:{} in the role {}", tls == null ? "http" : "https", host, http, role);
            service.runUntil(stop, () -> log.info("{} is ready", plan.name()));
        }
        log.info("Stopped");
    }

    private ServiceSettings settings(Map<String, Object> cluster, Path stores) {
        try {
            return processor.applyTo(ServiceSettings.of(cluster, stores)
                    .withInstanceId(instanceId)
                    .withStandbys(standbys));
        } catch (IllegalArgumentException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }

    private static Path writable(Path folder) {
        String refusal = "cannot keep the stores in " + folder + ": it must be a folder that this user may write to."
                + " Choose another with --state";
        try {
            if (Files.isWritable(Files.createDirectories(folder))) {
                return folder;
            }
        } catch (IOException e) {
            throw new BadInputException(refusal, e);
        }
        throw new BadInputException(refusal);
    }

    private Path stateFolder(int http) {
        if (state != null) {
            return state;
        }
        String chosen = System.getenv("XDG_STATE_HOME");
        Path home = chosen == null || chosen.isEmpty()
                ? Path.of(System.getProperty("user.home"), ".local", "state")
                : Path.of(chosen);
        return home.resolve("ratestream").resolve(String.valueOf(http));
    }
}
