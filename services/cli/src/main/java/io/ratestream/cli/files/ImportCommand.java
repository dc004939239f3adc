package io.ratestream.cli.files;

import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.cli.options.FileOptions;
import io.ratestream.cli.options.KafkaOptions;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.intake.book.EventFiles;
import io.ratestream.intake.book.ImportCheck;
import io.ratestream.intake.book.Reconciliation;
import io.ratestream.intake.mapping.Pseudonyms;
import io.ratestream.server.events.FileImport;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Publishes files as events. They are read twice: once to check every row, and only then to publish. */
@Command(
        name = "import",
        header = "Publish exposure and claim files as events.",
        description =
                "Checks every row first: by default nothing is published from files that have a bad row. The service keeps its last tables until all is published. Importing the same files again changes nothing, so an import that was cut short can simply be run again.")
public final class ImportCommand implements Runnable {

    @Mixin
    private FileOptions options = new FileOptions();

    @Option(
            names = "--keep",
            split = ",",
            paramLabel = "COLUMN",
            description =
                    "Carry these columns of the exposure file on each event too, so that a later plan can rate on them.")
    private List<String> kept = new ArrayList<>();

    @Option(names = "--dry-run", description = "Check the files and show their totals, without publishing.")
    private boolean dryRun;

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public void run() {
        EventFiles files = options.open(options.plan(), null, kept, terminal);
        Reconciliation reconciliation = ImportCheck.of(files, terminal);
        long events = reconciliation.events();
        String outcome = dryRun
                ? "Would publish " + Numbers.count(events, "event") + "."
                : new FileImport(
                                files,
                                options.fingerprint(),
                                Pseudonyms.of(files.plan(), System.getenv()),
                                kafka.connect(),
                                terminal)
                        .publish(events);
        reconciliation.printFiles(terminal);
        reconciliation.printEvents(terminal);
        terminal.out().println(outcome);
    }
}
