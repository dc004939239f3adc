package io.ratestream.cli.service;

import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.cli.options.ApiOptions;
import io.ratestream.cli.options.KafkaOptions;
import io.ratestream.cli.options.PlanOption;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.schemas.Topics;
import io.ratestream.server.embedded.Ports;
import io.ratestream.server.logging.Logs;
import io.ratestream.server.service.LocalService;
import io.ratestream.server.service.StopRequest;
import io.ratestream.server.topics.HistoryBound;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the service with no infrastructure. */
@Command(
        name = "up",
        description = {
            "Run the service on its own embedded Kafka broker and schema registry.",
            "It listens on loopback only, keeps everything in the data folder, and carries on from there when started"
                    + " again. Ctrl-C stops it."
        },
        footer = {"", "Example:", "  ratestream up --plan motor.yaml --data motor-data"})
public final class UpCommand implements Runnable {
    @Mixin
    private final PlanOption planFile = new PlanOption();

    @Option(
            names = "--data",
            required = true,
            paramLabel = "DIR",
            description = "The folder for events, schemas and state. It is made if need be.")
    private Path data = Path.of("");

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The port of the dashboard, API and registry; 0 for any. Default: ${DEFAULT-VALUE}.")
    private int port = KafkaOptions.DEFAULT_HTTP_PORT;

    @Option(
            names = "--kafka-port",
            paramLabel = "N",
            description = "The broker's port; 0 for any. Default: ${DEFAULT-VALUE}.")
    private int kafkaPort = KafkaOptions.DEFAULT_KAFKA_PORT;

    @Option(
            names = "--keep-history",
            paramLabel = "90d|2GB|all",
            description =
                    "Let computed tables expire beyond this age or size. Released ones are always kept. The data folder remembers it. Default: all.")
    private @Nullable String keepHistory;

    @Mixin
    private final ProcessorOptions processor = new ProcessorOptions();

    @Mixin
    private final ApiOptions api = new ApiOptions();

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public void run() {
        Plan plan = planFile.read();
        HistoryBound bound = keepHistory == null ? null : HistoryBound.parse(keepHistory);
        Logs.forService(processor.jsonLogs(), false);
        try (StopRequest stop = StopRequest.listen();
                LocalService service = LocalService.start(
                        plan, data, port, kafkaPort, processor::applyTo, api.settings(plan, Ports.LOOPBACK))) {
            if (bound != null) {
                bound.apply(service.settings(), new Topics(plan.name()));
            }
            service.runUntil(stop, () -> announce(plan, service));
        }
    }

    private void announce(Plan plan, LocalService service) {
        boolean usualPorts = port == KafkaOptions.DEFAULT_HTTP_PORT && kafkaPort == KafkaOptions.DEFAULT_KAFKA_PORT;
        String where = " --plan " + quoted(planFile.file())
                + (usualPorts ? "" : " --bootstrap " + service.bootstrap() + " --registry " + service.registryUrl());
        TextTable addresses = new TextTable()
                .indent(2)
                .left("", "")
                .row("Dashboard", service.url() + "/")
                .row("Kafka", service.bootstrap())
                .row("Registry", service.registryUrl())
                .row("Data", data.toAbsolutePath().normalize().toString());
        TextTable next = new TextTable()
                .indent(2)
                .left("")
                .row("ratestream import" + where + " --exposures FILE --claims FILE")
                .row("ratestream tables" + where);
        terminal.out()
                .println(plan.name() + " is ready.\n" + addresses + "In another terminal:\n" + next
                        + "Ctrl-C stops it.");
    }

    /** Quotes the text for a shell, since users copy the printed command. */
    private static String quoted(Path path) {
        String text = path.toString();
        return text.matches("[\\w./-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }
}
