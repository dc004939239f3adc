package io.ratestream.loadtest.fitting;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.cli.options.BookOptions;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.loadtest.timing.Samples;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;

/** What the fitting benchmarks share: their files, a way to time the command, and the results so far. */
final class Bench {

    final Path data;
    final Path plans;
    final int rounds;
    final Terminal terminal;

    private final TextTable results =
            new TextTable().left("Work", "By").right("Result").left("Target");
    private final List<String> checks = new ArrayList<>();
    private boolean right = true;

    Bench(Path data, Path plans, int rounds, Terminal terminal) {
        this.data = data;
        this.plans = plans;
        this.rounds = rounds;
        this.terminal = terminal;
    }

    /** The options that name a plan, its exposures and, if it has them, its claims. */
    List<String> files(String plan, String... tables) {
        return Stream.concat(Stream.of("--plan=" + plans.resolve(plan + ".yaml")), tables(tables).stream())
                .toList();
    }

    /** The options that name exposures and, if there are any, claims. */
    List<String> tables(String... tables) {
        List<String> options = new ArrayList<>();
        for (int i = 0; i < tables.length; i++) {
            options.add((i == 0 ? "--exposures=" : "--claims=") + data.resolve(tables[i] + ".csv.gz"));
        }
        return options;
    }

    static BookOptions options(List<String> files) {
        return CommandLine.populateCommand(new BookOptions(), files.toArray(String[]::new));
    }

    /** Times {@code fit} through the launcher, with a 512 MB heap, and returns its tables. */
    JsonNode fitAsProcess(List<String> files, Samples seconds) throws IOException, InterruptedException {
        return fitAsProcess(files, "512m", seconds);
    }

    JsonNode fitAsProcess(List<String> files, String heap, Samples seconds) throws IOException, InterruptedException {
        String output = "";
        for (int round = 0; round < rounds; round++) {
            Run run = launch(heap, List.of("fit", "--format=json"), files);
            seconds.add(run.seconds());
            output = run.out();
        }
        return new ObjectMapper().readTree(output).required("tables");
    }

    /** Runs a command through the launcher, which must succeed. */
    static Run launch(String heap, List<String> words, List<String> files) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                "env",
                "JAVA_OPTS=-Xmx" + heap,
                "JAVA_HOME=" + System.getProperty("java.home"),
                Path.of(System.getProperty("ratestream.root", "."), "ratestream")
                        .toString()));
        command.addAll(words);
        command.addAll(files);
        return Run.of(command).succeeded(words.get(0));
    }

    /** Our median time as a share of a peer's. */
    void ratio(String work, Samples seconds, double peerSeconds, double target) {
        double ratio = seconds.median() / peerSeconds;
        ours(work, Numbers.fixed(ratio, 2), "at most " + Numbers.fixed(target, 1), ratio <= target);
    }

    void result(String work, String by, String figure) {
        row(work, by, figure, "");
    }

    void ours(String work, String figure, String target, boolean met) {
        row(work, "ratestream", figure, target + (met ? ": met" : ": MISSED"));
    }

    private void row(String work, String by, String figure, String target) {
        terminal.note(work + ", by " + by + ": " + figure);
        results.row(work, by, figure, target);
    }

    void check(String claim, boolean holds) {
        checks.add((holds ? "ok      " : "WRONG   ") + claim);
        right &= holds;
    }

    void checkGap(String what, double gap, double allowed) {
        check(
                what + ": at most " + Numbers.fixed(gap, 2) + " sd apart, with " + Numbers.fixed(allowed, 2)
                        + " allowed",
                gap <= allowed);
    }

    /** Returns whether every check held. */
    boolean print() {
        terminal.out().println(results);
        checks.forEach(terminal.out()::println);
        return right;
    }
}
