package io.ratestream.loadtest.speed;

import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.rating.Book;
import io.ratestream.actuarial.rating.Rating;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.cli.terminal.TextTable;
import io.ratestream.loadtest.Samples;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SortedMap;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Shows how the cost of an event, and of a refit, moves with the size of the book. */
@Command(name = "scale", description = "The service alone on ten times the territories, and on ten times the events.")
public final class ScaleBenchmark implements Callable<Integer> {
    private static final int REFITS = 300;

    @Option(names = "--events", description = "About how many events the smallest book has.")
    long events = 2_000_000;

    @Option(names = "--territories", description = "How many territories it has.")
    int territories = 100;

    @Mixin
    JobOptions options = new JobOptions();

    @Mixin
    Terminal terminal = new Terminal();

    @Override
    public Integer call() throws Exception {
        TextTable table = new TextTable()
                .right("Events", "Territories", "Seconds", "µs an event", "Ratio", "Heap MB", "State MB")
                .right("Statistics MB", "Refit ms");
        double first = Double.NaN;
        try (Rig rig = new Rig()) {
            Workload warmUp = Workload.of(events, territories, "");
            Round.run(rig, warmUp, warmUp.expected(), List.of(Job.RATESTREAM), options);
            for (int[] times : new int[][] {{1, 1}, {1, 10}, {10, 1}}) {
                Workload workload = Workload.of(events * times[0], territories * times[1], "");
                SortedMap<String, Statistics> expected = workload.expected();
                Round round = Round.run(rig, workload, expected, List.of(Job.RATESTREAM), options);
                Outcome outcome = Objects.requireNonNull(round.outcomes().get(Job.RATESTREAM));
                double micros = 1e6 * outcome.seconds() / round.events();
                first = Double.isNaN(first) ? micros : first;
                table.row(
                        format("%,.0f", (double) round.events()),
                        format("%,.0f", expected.size()),
                        format("%.1f", outcome.seconds()),
                        format("%.1f", micros),
                        format("%.2f", micros / first),
                        format("%.0f", outcome.heapBytes() / 1e6),
                        format("%.0f", outcome.diskBytes() / 1e6),
                        format(
                                "%.0f",
                                expected.values().stream()
                                                .mapToLong(Statistics::sizeInBytes)
                                                .sum()
                                        / 1e6),
                        format("%.1f", refitMillis(workload, expected)));
            }
        }
        terminal.out().println("Every table came from the right statistics.\n");
        table.print(terminal.out());
        return 0;
    }

    /** The median time to rate a territory from statistics that the book has not seen, as after a new event. */
    private static double refitMillis(Workload workload, SortedMap<String, Statistics> statistics) {
        Plan plan = workload.plan("refit");
        Book book = Book.of(
                plan, plan.coverages().get(0), statistics, workload.scenario().lastDay(), null);
        List<String> names = List.copyOf(statistics.keySet());
        Samples millis = new Samples();
        for (int refit = 0; refit < REFITS; refit++) {
            String territory = names.get(refit % names.size());
            Statistics unseen = Objects.requireNonNull(statistics.get(names.get((refit + 1) % names.size())));
            long began = System.nanoTime();
            Rating rating = book.rate(territory, unseen);
            millis.add((System.nanoTime() - began) / 1e6);
            if (!(rating instanceof Rating.Rated)) {
                throw new IllegalStateException(territory + " was not rated: " + rating);
            }
        }
        return millis.median();
    }

    private static String format(String format, double value) {
        return String.format(Locale.ROOT, format, value);
    }
}
