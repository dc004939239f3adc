package io.ratestream.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.cli.testing.Cli;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class DemoTest {
    /** Month, claims, reported, rate, lower, upper, own weight. */
    private static final Pattern LINE =
            Pattern.compile("(?m)^ +(\\d+) +([\\d,]+) +(-|\\d+) +(\\d+) +(\\d+) to (\\d+) +(\\d+)% .*o");

    @Test
    void aShortRunStartsFromABorrowedRateAndEndsWithASummary() {
        String out = Cli.run("demo", "--months", 2, "--pace", 0).ok().out();

        List<MatchResult> lines = LINE.matcher(out).results().toList();
        assertThat(lines).extracting(line -> line.group(1)).containsExactly("0", "1", "2");
        assertThat(lines.get(0).group(2)).isEqualTo("0");
        assertThat(lines.get(0).group(7)).isEqualTo("0");
        assertThat(Integer.parseInt(lines.get(2).group(2))).isPositive();
        assertThat(Integer.parseInt(lines.get(2).group(7))).isPositive();
        assertThat(out)
                .containsPattern("Dashboard: http://127\\.0\\.0\\.1:\\d+/")
                .contains(
                        "Summary:",
                        "Late reports",
                        "After 2 months: " + lines.get(2).group(4));
        assertThat(out.lines()).allMatch(line -> line.length() <= 80, "fits a plain terminal");
    }

    @Test
    void impossibleOptionsAreRefusedBeforeAnythingStarts() {
        assertThat(Cli.run("demo", "--months", 0).exits(2).err()).contains("--months must be from 1");
        assertThat(Cli.run("demo", "--pace", "NaN").exits(2).err()).contains("--pace must be from 0");
    }
}
