package io.ratestream.cli.status;

import static io.ratestream.cli.options.ServiceOptions.PATIENCE;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.WorkFailedException;
import io.ratestream.avro.ServiceStatus;
import io.ratestream.cli.options.ServiceOptions;
import io.ratestream.cli.terminal.FormatOption;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.client.Connection;
import io.ratestream.control.status.RejectedEvents;
import io.ratestream.control.status.Rejection;
import io.ratestream.control.status.StatusBoard;
import io.ratestream.reports.json.Json;
import io.ratestream.server.status.RejectionText;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Lists the events that the service has rejected. */
@Command(
        name = "rejected",
        description = {"List rejected events with their reasons, newest first.", "JSON has each event in full."},
        footer = {"", "Example:", "  ratestream rejected --plan motor.yaml --limit 200"})
public final class RejectedCommand implements Runnable {
    private static final int MOST = 100_000;

    @Mixin
    private final ServiceOptions service = new ServiceOptions();

    @Mixin
    private final FormatOption format = new FormatOption();

    @Option(names = "--limit", paramLabel = "N", description = "How many to list. Default: ${DEFAULT-VALUE}.")
    private int limit = 50;

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public void run() {
        if (limit < 1 || limit > MOST) {
            throw new BadInputException("--limit must be from 1 to " + Numbers.count(MOST));
        }
        Connection connection = service.connect();
        ServiceStatus running = running(connection);
        List<Rejection> rejections = new RejectedEvents(connection).latest(running.getGeneration(), limit);
        long total = Math.max(rejections.size(), running.getReconciliation().getRejected());
        if (format.json()) {
            terminal.json(Json.object().put("total", total).set("items", Json.tree(rejections)));
        } else if (rejections.isEmpty()) {
            terminal.out().println("No event has been rejected.");
        } else {
            RejectionText.table(rejections).print(terminal.out());
            terminal.note(Numbers.count(rejections.size()) + " of " + Numbers.count(total)
                    + ". Publish a corrected event, or use 'ratestream resend' if the cause was elsewhere.");
        }
    }

    /** The service's own record, which names the generation whose rejections count. */
    static ServiceStatus running(Connection connection) {
        try (StatusBoard board = StatusBoard.follow(connection)) {
            board.awaitCaughtUp(PATIENCE);
            return board.service().orElseThrow(() -> new WorkFailedException("no processor has reported yet"));
        }
    }
}
