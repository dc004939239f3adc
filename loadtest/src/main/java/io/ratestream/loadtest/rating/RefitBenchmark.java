package io.ratestream.loadtest.rating;

import io.ratestream.actuarial.inference.Seeds;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.rating.Book;
import io.ratestream.actuarial.rating.Rating;
import io.ratestream.actuarial.statistics.Entry;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.table.OwnExperience;
import io.ratestream.actuarial.table.RateModel;
import io.ratestream.actuarial.table.RateTable;
import io.ratestream.cli.options.BookOptions;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.intake.book.LoadedBook;
import io.ratestream.loadtest.timing.Samples;
import io.ratestream.simulator.Amounts;
import io.ratestream.simulator.Territory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Times the rating engine alone, on one thread: from statistics to a finished table. */
@Command(
        name = "refit",
        description = "Warm refits of the French book, and rating time against the number of policies and territories.")
public final class RefitBenchmark implements Callable<Integer> {
    private static final int WARM_UP_ROUNDS = 15;
    private static final int TARGET_MILLIS = 20;

    @Option(names = "--data", required = true, paramLabel = "DIR", description = "Holds freMTPL2freq and freMTPL2sev.")
    private Path data = Path.of("");

    @Option(names = "--rounds", description = "Timed refits of each territory.")
    private int rounds = 9;

    @Mixin
    private Terminal terminal = new Terminal();

    private boolean right = true;

    @Override
    public Integer call() {
        BookOptions files = CommandLine.populateCommand(
                new BookOptions(),
                "--plan=" + Path.of(System.getProperty("ratestream.root", "."), "examples/french/book.yaml"),
                "--exposures=" + data.resolve("freMTPL2freq.csv.gz"),
                "--claims=" + data.resolve("freMTPL2sev.csv.gz"));
        french(files.load(terminal));
        bySize();
        for (int territories : new int[] {100, 1000}) {
            simulated(territories);
        }
        terminal.out().println(right ? "The tables are right." : "A TABLE IS WRONG.");
        return right ? 0 : 1;
    }

    private void french(LoadedBook loaded) {
        Coverage coverage = loaded.plan().coverages().get(0);
        Map<String, Statistics> statistics = loaded.statistics(coverage);
        long started = System.nanoTime();
        Book book = Book.of(loaded.plan(), coverage, statistics, loaded.asOf(), null);
        Map<String, RateTable> cold = new TreeMap<>();
        statistics.forEach((name, own) -> cold.put(name, table(book.rate(name, own))));
        terminal.out()
                .println("All " + cold.size() + " tables in a cold JVM: " + Numbers.fixed(millis(started), 0) + " ms");

        Map<String, Samples> times = new TreeMap<>();
        for (int round = -WARM_UP_ROUNDS; round < rounds; round++) {
            for (Map.Entry<String, Statistics> territory : statistics.entrySet()) {
                Statistics changed = withALittleMoreExposure(territory.getValue());
                started = System.nanoTime();
                RateTable warm = table(book.rate(territory.getKey(), changed));
                if (round >= 0) {
                    times.computeIfAbsent(territory.getKey(), name -> new Samples())
                            .add(millis(started));
                }
                right &= agree(warm, cold.get(territory.getKey()));
            }
        }
        TextTable rows = new TextTable()
                .left("Territory")
                .right("Claims", "Warm refit, ms")
                .left("Draws");
        Samples medians = new Samples();
        times.forEach((name, samples) -> {
            RateTable table = Objects.requireNonNull(cold.get(name));
            rows.row(
                    name,
                    Numbers.count(table.experience().claims()),
                    samples.describe("%.1f"),
                    draws(table.frequency()) + " + " + draws(table.severity()));
            medians.add(samples.median());
        });
        terminal.out().println(rows.row("All", "", medians.describe("%.1f"), "target: under " + TARGET_MILLIS + " ms"));
    }

    /** One territory at growing sizes. Policies add up by cell, but each claim keeps its own amount. */
    private void bySize() {
        KnownBook known = new KnownBook(KnownBook.plan(Amounts.HEAVY), Amounts.HEAVY, Seeds.generator(1));
        Map<String, Statistics> donors = new HashMap<>();
        for (int i = 0; i < 4; i++) {
            donors.put("T" + i, known.experience(known.scattered("T" + i), 1000));
        }
        Book book = known.book(donors);
        Territory truth = known.scattered("growing");
        TextTable rows = new TextTable().right("Policy-years", "Claims", "Warm refit, ms");
        for (int claims : new int[] {100, 1000, 10_000, 100_000}) {
            Statistics own = known.experience(truth, claims);
            OwnExperience experience = table(book.rate(truth.name(), own)).experience();
            Samples times = new Samples();
            for (int round = -WARM_UP_ROUNDS; round < rounds; round++) {
                Statistics changed = withALittleMoreExposure(own);
                long started = System.nanoTime();
                right &= table(book.rate(truth.name(), changed)).experience().claims() == experience.claims();
                if (round >= 0) {
                    times.add(millis(started));
                }
            }
            rows.row(
                    Numbers.fixed(experience.exposure(), 0),
                    Numbers.count(experience.claims()),
                    times.describe("%.1f"));
        }
        terminal.out().println(rows);
    }

    private void simulated(int territories) {
        KnownBook known = new KnownBook(KnownBook.plan(Amounts.HEAVY), Amounts.HEAVY, Seeds.generator(territories));
        Map<String, Statistics> statistics = new HashMap<>();
        for (int i = 0; i < territories; i++) {
            statistics.put("T" + i, known.experience(known.scattered("T" + i), 50 + 100 * (i % 6)));
        }
        long started = System.nanoTime();
        Book book = known.book(statistics);
        statistics.forEach((name, own) -> right &= book.rate(name, own) instanceof Rating.Rated);
        terminal.out()
                .println("A simulated book of " + Numbers.count(territories) + " territories, donors included: "
                        + Numbers.fixed(millis(started) / territories, 1) + " ms a table");
    }

    /** Statistics with a new digest, so that the refit has to value them afresh, as it does after an event. */
    public static Statistics withALittleMoreExposure(Statistics statistics) {
        List<Entry> earned = new ArrayList<>();
        statistics.forEach((entry, weight) -> {
            if (earned.isEmpty() && entry instanceof Entry.Earned) {
                earned.add(entry);
            }
        });
        return statistics.plus(new Statistics.Builder().add(earned.get(0), 1).build());
    }

    private static boolean agree(RateTable warm, @Nullable RateTable cold) {
        return cold != null
                && warm.frequency().borrowing().method().equals("learned")
                && Math.abs(warm.overall().frequency().mean()
                                        / cold.overall().frequency().mean()
                                - 1)
                        < 1e-4;
    }

    private static RateTable table(Rating rating) {
        if (rating instanceof Rating.Rated rated) {
            return rated.table();
        }
        throw new IllegalStateException("A territory got no table: " + rating);
    }

    private static String draws(@Nullable RateModel model) {
        return model == null ? "0" : Numbers.count(model.diagnostics().draws());
    }

    private static double millis(long started) {
        return (System.nanoTime() - started) / 1e6;
    }
}
