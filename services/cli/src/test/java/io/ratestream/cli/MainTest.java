package io.ratestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.cli.testing.Cli;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine.Command;

class MainTest {
    static List<String> commands() {
        return Main.COMMANDS.stream()
                .map(command -> command.getAnnotation(Command.class).name())
                .toList();
    }

    @Test
    void withNoArgumentsListsEveryCommand() {
        assertThat(Cli.run().ok().out()).contains(commands());
    }

    @ParameterizedTest
    @MethodSource("commands")
    void everyCommandExplainsItself(String command) {
        assertThat(Cli.run(command, "--help").ok().out())
                .contains("Usage: ratestream " + command)
                .isEqualTo(Cli.run("help", command).ok().out());
    }

    @Test
    void aMisspeltCommandGetsASuggestion() {
        Cli.Result result = Cli.run("srve").exits(2);

        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains("'srve'", "Did you mean", "serve");
    }

    @Test
    void aUsersMistakeIsOneLineWithNoTrace() {
        assertThat(Cli.run("up", "--plan", "absent\033[2J.yaml", "--data", "unused")
                        .exits(2)
                        .err())
                .startsWith("error: absent\\u001b[2J.yaml")
                .hasLineCount(1);
    }

    @Test
    void onlyAFaultOfItsOwnShowsATrace() {
        StringWriter missing = new StringWriter();
        StringWriter fault = new StringWriter();

        assertThat(Failures.report(
                        new UncheckedIOException(new NoSuchFileException("a.csv")), new PrintWriter(missing)))
                .isEqualTo(2);
        assertThat(Failures.report(new IllegalStateException("broken"), new PrintWriter(fault)))
                .isEqualTo(1);
        assertThat(missing.toString()).isEqualToIgnoringNewLines("error: a.csv: no such file or folder");
        assertThat(fault.toString()).contains("IllegalStateException: broken", "MainTest");
    }
}
