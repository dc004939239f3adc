package io.ratestream.loadtest;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class AllBenchmarksTest {
    @Test
    void everyPartIsACommandLineThatTheLoadTestsAccept() {
        AllBenchmarks all = CommandLine.populateCommand(
                new AllBenchmarks(), "--data=a b", "--plans=c", "--release=d.jar", "--glum=python");

        assertThat(all.parts())
                .isNotEmpty()
                .allSatisfy(part -> assertThat(LoadTest.commandLine()
                                .parseArgs(part.toArray(String[]::new))
                                .subcommand()
                                .commandSpec()
                                .name())
                        .isEqualTo(part.get(0)));
    }
}
