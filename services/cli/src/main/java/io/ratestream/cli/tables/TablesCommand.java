package io.ratestream.cli.tables;

import static io.ratestream.cli.options.ServiceOptions.PATIENCE;

import io.ratestream.avro.FitState;
import io.ratestream.avro.FitStatus;
import io.ratestream.cli.options.ServiceOptions;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.client.Connection;
import io.ratestream.client.RateTables;
import io.ratestream.client.TableKey;
import io.ratestream.control.status.StatusBoard;
import io.ratestream.reports.tables.TableListing;
import io.ratestream.server.service.StopRequest;
import java.time.Duration;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prints the tables that a running service has published. */
@Command(
        name = "tables",
        description = {
            "Print the current rate tables of a running service.",
            "By default there is one line for each territory. JSON has every table in full, and is what 'quote' reads."
        },
        footer = {
            "",
            "Examples:",
            "  ratestream tables --plan motor.yaml --territory north",
            "  ratestream tables --plan motor.yaml --format json > tables.json"
        })
public final class TablesCommand implements Runnable {
    private static final Duration GLANCE = Duration.ofMillis(200);

    @Mixin
    private final ServiceOptions service = new ServiceOptions();

    @Mixin
    private final TableOutput output = new TableOutput();

    @Option(
            names = "--follow",
            description = "Go on to print each change, until Ctrl-C. In JSON each line is a document of its own:"
                    + " first all the tables, then those that changed.")
    private boolean follow;

    @Option(names = "--released", description = "The tables in force under release control, not the latest.")
    private boolean released;

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public void run() {
        Connection connection = released ? service.connectForReleases() : service.connect();
        try (RateTables tables = released ? RateTables.followReleased(connection) : RateTables.follow(connection);
                StatusBoard board = StatusBoard.follow(connection)) {
            tables.awaitCaughtUp(PATIENCE);
            board.awaitCaughtUp(PATIENCE);
            warnOfOldTables(board);
            if (follow) {
                follow(tables, board);
            } else {
                output.print(terminal, TableListing.of(tables.all(), board.fits()));
            }
        }
    }

    private void follow(RateTables tables, StatusBoard board) {
        try (StopRequest stop = StopRequest.listen()) {
            Consumer<TableListing> follower = output.follower(terminal);
            do {
                follower.accept(TableListing.of(tables.all(), board.fits()));
            } while (!terminal.out().checkError() && !stop.await(GLANCE));
        }
    }

    private void warnOfOldTables(StatusBoard board) {
        board.service()
                .filter(running -> !running.getPlan().equals(service.plan().digest()))
                .ifPresent(running -> terminal.warn("the plan in service differs from this file; the tables are its."));
        for (FitStatus fit : board.fits()) {
            if (fit.getState() != FitState.WITHHELD && output.selects(key(fit))) {
                terminal.warn(key(fit) + " is not up to date: " + fit.getReason());
            }
        }
    }

    private static TableKey key(FitStatus fit) {
        return new TableKey(fit.getCoverage(), fit.getTerritory());
    }
}
