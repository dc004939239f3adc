package io.ratestream.cli.demo;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.server.service.LocalService;
import io.ratestream.server.service.StopRequest;
import io.ratestream.server.storage.TemporaryFolder;
import java.io.PrintWriter;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Shows the product with nothing to set up. */
@Command(
        name = "demo",
        description = {
            "Watch a new territory's rate move from a borrowed value to the true one.",
            "A simulated motor book and then a launch go through a real Kafka broker in this process, on free loopback"
                    + " ports. It takes about a minute and leaves nothing behind."
        },
        footer = {"", "Examples:", "  ratestream demo --keep-running", "  ratestream demo --seed 7 --months 6 --pace 0"
        })
public final class DemoCommand implements Runnable {
    private static final int MOST_MONTHS = 120;
    private static final int SLOWEST_PACE = 3600;

    @Option(names = "--keep-running", description = "After the summary, keep the dashboard and API up until Ctrl-C.")
    private boolean keepRunning;

    @Option(
            names = "--months",
            paramLabel = "N",
            description = "How long to follow the launch, from 1 to " + MOST_MONTHS + ". Default: ${DEFAULT-VALUE}.")
    private int months = 24;

    @Option(
            names = "--pace",
            paramLabel = "SECONDS",
            description = "Seconds to a simulated month; 0 for as fast as can be. Default: ${DEFAULT-VALUE}.")
    private double pace = 1.5;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Another seed gives another book. Default: ${DEFAULT-VALUE}.")
    private long seed = 1;

    @Option(names = "--port", paramLabel = "N", description = "The dashboard's port. Default: any that is free.")
    private int port;

    @Option(names = "--kafka-port", paramLabel = "N", description = "Kafka's port. Default: any that is free.")
    private int kafkaPort;

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public void run() {
        if (months < 1 || months > MOST_MONTHS) {
            throw new BadInputException("--months must be from 1 to " + MOST_MONTHS + ", not " + months);
        }
        if (!(pace >= 0 && pace <= SLOWEST_PACE)) {
            throw new BadInputException("--pace must be from 0 to " + SLOWEST_PACE + " seconds, not " + pace);
        }
        Story story = Story.of(seed, months);
        PrintWriter out = terminal.out();
        out.println(story.opening());
        terminal.note("Starting Kafka, a schema registry and the rating service...");
        try (StopRequest stop = StopRequest.listen();
                TemporaryFolder data = new TemporaryFolder();
                LocalService service = LocalService.start(story.plan(), data.path(), port, kafkaPort)) {
            out.println("Dashboard: " + service.url() + "/");
            boolean whole = Playback.play(story, service, Duration.ofMillis(Math.round(1000 * pace)), stop, terminal);
            if (whole && keepRunning) {
                out.println("\nStill running. Ctrl-C stops it.");
                out.println("  Dashboard  " + service.url() + "/");
                out.println("  Kafka      " + service.bootstrap());
                out.println("  Registry   " + service.registryUrl());
                service.runUntil(stop, () -> {});
            } else if (whole) {
                out.println("\nNext: 'ratestream demo --keep-running' leaves the dashboard up, and");
                out.println("'ratestream init --exposures FILE --claims FILE' drafts a plan for your book.");
            }
        }
    }
}
