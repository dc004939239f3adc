package io.ratestream.cli.backup;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.cli.options.KafkaOptions;
import io.ratestream.cli.options.PlanOption;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.server.backup.Backup;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Saves a service to one file. */
@Command(
        name = "backup",
        header = "Save a service's events, tables, releases and schemas to one file.",
        description = "The service may go on running. The file holds every event, so guard it as you do the topics."
                + " The plan is not in it.",
        footer = {"", "Example:", "  ratestream backup --plan motor.yaml --output motor.backup"})
public final class BackupCommand implements Runnable {
    @Mixin
    private final PlanOption planFile = new PlanOption();

    @Option(
            names = "--output",
            required = true,
            paramLabel = "FILE",
            description = "Replaced only once the backup is whole.")
    private Path output = Path.of("");

    @Mixin
    private final KafkaOptions kafka = new KafkaOptions();

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public void run() {
        Plan plan = planFile.read();
        if (Files.exists(output) && !Files.isRegularFile(output)) {
            throw new BadInputException("--output " + output + " must be a file, not a folder or a device");
        }
        print(Backup.write(plan, kafka.connect(), output, terminal), terminal);
    }

    static void print(Map<String, Long> records, Terminal terminal) {
        TextTable table = new TextTable().left("Topic").right("Records");
        records.forEach((topic, count) -> table.row(topic, Numbers.count(count)));
        table.print(terminal.out());
    }
}
