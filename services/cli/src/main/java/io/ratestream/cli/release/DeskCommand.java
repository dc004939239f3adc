package io.ratestream.cli.release;

import static io.ratestream.cli.options.ServiceOptions.PATIENCE;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.WorkFailedException;
import io.ratestream.cli.options.Selection;
import io.ratestream.cli.options.ServiceOptions;
import io.ratestream.cli.terminal.FormatOption;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.client.Connection;
import io.ratestream.client.RateTables;
import io.ratestream.client.TableKey;
import io.ratestream.control.release.Decision;
import io.ratestream.control.release.RefusedException;
import io.ratestream.control.release.ReleaseDesk;
import io.ratestream.reports.json.Json;
import io.ratestream.server.service.PlanApi;
import io.ratestream.server.status.ReleaseText;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** What the release commands share: a desk that has read its topics, the choice of tables, and how decisions are printed. */
@Command(sortOptions = false, sortSynopsis = false)
abstract class DeskCommand implements Runnable {
    @Mixin
    final ServiceOptions service = new ServiceOptions();

    @Mixin
    final Selection selection = new Selection();

    @Mixin
    final FormatOption format = new FormatOption();

    @Mixin
    final Terminal terminal = new Terminal();

    abstract void work(ReleaseDesk desk);

    @Override
    public final void run() {
        Connection connection = service.connectForReleases();
        var policy = Objects.requireNonNull(PlanApi.releasePolicy(service.plan()));
        try (RateTables latest = RateTables.follow(connection);
                ReleaseDesk desk = new ReleaseDesk(connection, latest, policy, Clock.systemUTC())) {
            desk.awaitCaughtUp(PATIENCE);
            work(desk);
        } catch (RefusedException e) {
            throw new WorkFailedException(String.valueOf(e.getMessage()), e);
        }
    }

    final List<TableKey> selected(ReleaseDesk desk) {
        selection.requireAmong(desk.keys());
        return desk.keys().stream().filter(selection::includes).toList();
    }

    final TableKey one(ReleaseDesk desk) {
        List<TableKey> keys = selected(desk);
        if (keys.size() != 1) {
            throw new BadInputException(
                    "choose one table with --territory and --coverage; these options match " + keys.size());
        }
        return keys.get(0);
    }

    final void print(List<Decision> decisions) {
        if (format.json()) {
            terminal.json(Json.object().set("decisions", Json.tree(decisions)));
        } else {
            terminal.out().print(ReleaseText.decisions(decisions));
        }
    }
}
