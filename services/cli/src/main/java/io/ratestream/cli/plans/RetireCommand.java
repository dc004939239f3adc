package io.ratestream.cli.plans;

import io.ratestream.cli.options.KafkaOptions;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.intake.book.PlanFile;
import io.ratestream.schemas.Topics;
import io.ratestream.server.plans.Retirement;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Frees the brokers' disk of generations that nothing runs any more. */
@Command(
        name = "retire",
        header = "List a plan's generations, and delete those out of use.",
        description = "After a rebuild the old generation's internal topics are kept, which makes a rollback quick."
                + " This deletes them, unless the generation is in service or an instance still runs it. Events, tables and"
                + " their history are never touched, so a deleted generation can be rebuilt.")
public final class RetireCommand implements Callable<Integer> {
    @Option(
            names = "--plan",
            required = true,
            paramLabel = "FILE",
            description = "Any plan of the service; only its name is used.")
    private Path planFile = Path.of("");

    @Option(names = "--delete", description = "Delete them. Without it they are only listed.")
    private boolean delete;

    @Mixin
    private final KafkaOptions kafka = new KafkaOptions();

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public Integer call() throws InterruptedException {
        Topics topics = new Topics(PlanFile.read(planFile).name());
        Retirement.run(topics, kafka.connect(), delete).print(terminal.out());
        return 0;
    }
}
