package io.ratestream.cli.status;

import static io.ratestream.cli.options.ServiceOptions.PATIENCE;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.cli.options.ServiceOptions;
import io.ratestream.cli.terminal.FormatOption;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.client.Connection;
import io.ratestream.client.RateTables;
import io.ratestream.client.ServiceException;
import io.ratestream.control.release.ReleaseDesk;
import io.ratestream.control.release.ReleasePolicy;
import io.ratestream.control.release.Standing;
import io.ratestream.control.status.Health;
import io.ratestream.control.status.StatusBoard;
import io.ratestream.server.service.PlanApi;
import io.ratestream.server.status.StatusReport;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.admin.Admin;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prints the state of a running service. */
@Command(
        name = "status",
        description =
                "Show what became of the events, how far behind the service is, and any fit that is failing or stale.",
        footer = {"", "Example:", "  ratestream status --plan motor.yaml"})
public final class StatusCommand implements Callable<Integer> {
    @Mixin
    private final ServiceOptions service = new ServiceOptions();

    @Mixin
    private final FormatOption format = new FormatOption();

    @Option(
            names = "--limit",
            paramLabel = "N",
            description = "How many waiting tables, held claims and conflicts to list. Default: ${DEFAULT-VALUE}.")
    private int limit = 10;

    @Option(names = "--check", description = "Exit with 1 if the processor is silent, or a fit is failing or stale.")
    private boolean check;

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public Integer call() {
        if (limit < 1) {
            throw new BadInputException("--limit must be at least 1");
        }
        Connection connection = service.connect();
        try (StatusBoard board = StatusBoard.follow(connection);
                RateTables latest = RateTables.follow(connection);
                Admin admin = connection.admin()) {
            board.awaitCaughtUp(PATIENCE);
            Health health = Health.of(board, admin, connection.topics(), Instant.now());
            latest.awaitCaughtUp(PATIENCE);
            List<Standing> waiting = waiting(connection, latest);
            StatusReport report = new StatusReport(service.plan(), health, board, latest.all(), waiting, limit);
            if (format.json()) {
                terminal.json(report.json());
            } else {
                terminal.out().print(report.text());
            }
            return check && !health.problems().isEmpty() ? ExitCode.SOFTWARE : ExitCode.OK;
        }
    }

    /** The tables that are held back or scheduled. There are none unless release control has been served. */
    private List<Standing> waiting(Connection connection, RateTables latest) {
        ReleasePolicy policy = PlanApi.releasePolicy(service.plan());
        if (policy == null) {
            return List.of();
        }
        try {
            service.connectForReleases();
        } catch (ServiceException e) {
            terminal.warn("the releases are not shown: " + e.getMessage());
            return List.of();
        }
        try (ReleaseDesk desk = new ReleaseDesk(connection, latest, policy, Clock.systemUTC())) {
            desk.awaitCaughtUp(PATIENCE);
            return desk.standings().stream()
                    .filter(standing -> standing.state().isHeldBack())
                    .toList();
        }
    }
}
