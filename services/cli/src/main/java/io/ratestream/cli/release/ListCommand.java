package io.ratestream.cli.release;

import io.ratestream.control.release.ReleaseDesk;
import io.ratestream.control.release.Standing;
import io.ratestream.reports.json.Json;
import io.ratestream.server.status.ReleaseText;
import java.util.List;
import picocli.CommandLine.Command;

@Command(name = "list", description = "Show which version of each table is in force, and what waits for an approval.")
final class ListCommand extends DeskCommand {
    @Override
    void work(ReleaseDesk desk) {
        List<Standing> standings = selected(desk).stream().map(desk::standing).toList();
        if (format.json()) {
            terminal.json(Json.object().set("tables", Json.tree(standings)));
            return;
        }
        terminal.out().print(ReleaseText.standings(standings));
        if (selection.namesTerritory()) {
            standings.forEach(standing -> terminal.out().print(ReleaseText.largestMove(standing)));
        }
    }
}
