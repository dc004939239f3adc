package io.ratestream.cli.tables;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Text;
import io.ratestream.cli.options.Selection;
import io.ratestream.cli.terminal.FormatOption;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.client.TableKey;
import io.ratestream.reports.json.Json;
import io.ratestream.reports.tables.BookBalance;
import io.ratestream.reports.tables.TableChanges;
import io.ratestream.reports.tables.TableListing;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Mixin;

/** A mixin that prints tables: an overview of all, one territory in full, or JSON. */
public final class TableOutput {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss");

    @Mixin
    private FormatOption format = new FormatOption();

    @Mixin
    private final Selection selection = new Selection();

    boolean selects(TableKey key) {
        return selection.includes(key);
    }

    /** Throws {@link BadInputException} if an option names a coverage or territory that is not listed. */
    public void print(Terminal terminal, TableListing all) {
        selection.requireAmong(all.keys());
        List<BookBalance> balances = BookBalance.of(all.tables());
        if (format.json()) {
            terminal.json(all.only(this::selects).json(balances));
        } else {
            all.only(this::selects).print(terminal.out(), selection.namesTerritory());
        }
        balances.forEach(balance -> balance.warnings().forEach(terminal::warn));
        all.only(this::selects).doubts().forEach(terminal::warn);
    }

    /** Prints all the tables that it is first given, and from then on what has changed. */
    Consumer<TableListing> follower(Terminal terminal) {
        TableChanges changes = new TableChanges();
        return all -> {
            boolean first = changes.isNew();
            TableChanges.News news = changes.in(all.only(this::selects));
            if (format.json()) {
                if (first || !news.lines().isEmpty()) {
                    terminal.jsonLine(Json.tree(news.listing()));
                }
            } else if (first) {
                news.listing().print(terminal.out(), selection.namesTerritory());
                terminal.note("Following; Ctrl-C stops.");
            } else {
                String time = TIME.format(LocalTime.now(ZoneId.systemDefault()));
                news.lines().forEach(line -> terminal.out().println(time + "  " + Text.safe(line)));
            }
        };
    }
}
