package io.ratestream.loadtest;

import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point behind {@code loadtest/run}. */
@Command(
        name = "loadtest/run",
        description = "Measures ratestream beside its baselines, and checks that the results are right.",
        mixinStandardHelpOptions = true,
        showDefaultValues = true,
        scope = ScopeType.INHERIT,
        subcommands = {
            CommandLine.HelpCommand.class,
        })
public final class LoadTest {
    private LoadTest() {}

    public static void main(String[] args) {
        System.exit(new CommandLine(new LoadTest()).execute(args));
    }
}
