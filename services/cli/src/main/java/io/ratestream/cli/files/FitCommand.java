package io.ratestream.cli.files;

import io.ratestream.cli.options.BookSource;
import io.ratestream.cli.tables.TableOutput;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.intake.book.LoadedBook;
import io.ratestream.server.tables.BookTables;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Rates a book from files, through the same ledger and engine as the service. */
@Command(
        name = "fit",
        modelTransformer = BookSource.ExposuresOptional.class,
        header = "Rate a book from files, without Kafka.",
        description =
                "Gives the tables that the service would publish for the same events. Tables go to standard output; warnings, and totals that reconcile with the files, go to standard error.")
public final class FitCommand implements Runnable {
    @Mixin
    private BookSource options = new BookSource();

    @Mixin
    private TableOutput output = new TableOutput();

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public void run() {
        LoadedBook loaded = options.load(terminal);
        BookTables tables = new BookTables(loaded, terminal);
        output.print(terminal, tables.listing());
        loaded.report(terminal);
        tables.reportFailures();
    }
}
