package io.ratestream.loadtest.speed;

import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.rating.Book;
import io.ratestream.actuarial.rating.Rating;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.loadtest.timing.Samples;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Shows what grows with what, by changing one thing at a time: policies, claims, territories and the tariff. */
@Command(
        name = "scale",
        description = "The service alone on more policies, more claims, more territories and a rich tariff.")
public final class ScaleBenchmark implements Callable<Integer> {
    private static final int REFITS = 60;

    /** A figure is said to grow when it is this many times the first book's. */
    private static final double GROWS = 1.5;

    @Option(names = "--policies", description = "About how many policies the first book has.")
    long policies = 300_000;

    @Option(names = "--territories", description = "How many territories it has.")
    int territories = 50;

    @Option(names = "--times", description = "What policies, claims and territories are each multiplied by.")
    int times = 5;

    @Mixin
    JobOptions options = new JobOptions();

    @Mixin
    Terminal terminal = new Terminal();

    /** One book's run, and what its statistics show afterwards. */
    private record Measured(
            long events, long claims, int territories, Measurement outcome, long statisticsBytes, double refitMillis) {}

    private record Figure(String name, String unit, ToDoubleFunction<Measured> of) {}

    private static final List<Figure> FIGURES = List.of(
            new Figure("Time an event", "µs", book -> 1e6 * book.outcome.seconds() / (double) book.events),
            new Figure("Live heap", "MB", book -> book.outcome.liveBytes() / 1e6),
            new Figure("State", "MB", book -> book.outcome.diskBytes() / 1e6),
            new Figure("Statistics", "MB", book -> book.statisticsBytes / 1e6),
            new Figure("Refit", "ms", Measured::refitMillis));

    @Override
    public Integer call() throws Exception {
        Workload first = Workload.ofPolicies(policies, territories, "");
        Map<String, Workload> books = new LinkedHashMap<>();
        books.put("The first book", first);
        books.put(
                times + " times the policies",
                Workload.ofPolicies(times * policies, territories, "").withFrequency(1.0 / times));
        books.put(times + " times the claims", first.withFrequency(times));
        books.put(times + " times the territories", Workload.ofPolicies(policies, times * territories, ""));
        books.put("A cell for each policy", first.withCurves());
        Map<String, Measured> measured = new LinkedHashMap<>();
        try (Rig rig = new Rig()) {
            // This run only warms both JVMs.
            measure(rig, first);
            for (Map.Entry<String, Workload> book : books.entrySet()) {
                measured.put(book.getKey(), measure(rig, book.getValue()));
            }
        }
        print(measured);
        return 0;
    }

    private Measured measure(Rig rig, Workload workload) throws IOException, InterruptedException, ExecutionException {
        SortedMap<String, Statistics> expected = workload.expected();
        Round round = Round.run(rig, workload, expected, List.of(Job.RATESTREAM), options);
        long[] claims = {0};
        expected.values().forEach(own -> own.forEachClaim((claim, count) -> claims[0] += count));
        return new Measured(
                round.events(),
                claims[0],
                expected.size(),
                Objects.requireNonNull(round.outcomes().get(Job.RATESTREAM)),
                expected.values().stream().mapToLong(Statistics::sizeInBytes).sum(),
                refitMillis(workload, expected));
    }

    private void print(Map<String, Measured> books) {
        TextTable table = new TextTable().left("Book").right("Events", "Claims", "Territories");
        FIGURES.forEach(figure -> table.right(figure.name + ", " + figure.unit));
        books.forEach((name, book) -> table.row(Stream.concat(
                        Stream.of(
                                name,
                                Numbers.count(book.events),
                                Numbers.count(book.claims),
                                Numbers.count(book.territories)),
                        FIGURES.stream().map(figure -> Numbers.fixed(figure.of.applyAsDouble(book), 1)))
                .toList()));
        terminal.out().println("Every table came from the right statistics.\n");
        table.print(terminal.out());
        terminal.out().printf("%nWhat is at least %s times the first book's:%n", GROWS);
        Measured first = books.values().iterator().next();
        books.entrySet().stream()
                .skip(1)
                .forEach(book -> terminal.out().println(book.getKey() + ": " + growth(first, book.getValue())));
    }

    private static String growth(Measured first, Measured book) {
        StringJoiner grown = new StringJoiner(", ").setEmptyValue("nothing");
        for (Figure figure : FIGURES) {
            double ratio = figure.of.applyAsDouble(book) / figure.of.applyAsDouble(first);
            if (ratio >= GROWS) {
                grown.add(figure.name.toLowerCase(Locale.ROOT) + " " + Numbers.fixed(ratio, 1));
            }
        }
        return grown.toString();
    }

    /** The median CPU time to rate a territory from statistics that the book has not seen, as after a new event. */
    private static double refitMillis(Workload workload, SortedMap<String, Statistics> statistics) {
        Plan plan = workload.plan("refit");
        Book book = Book.of(
                plan, plan.coverages().get(0), statistics, workload.scenario().lastDay(), null);
        List<String> names = List.copyOf(statistics.keySet());
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        Samples millis = new Samples();
        for (int refit = 0; refit < REFITS; refit++) {
            String territory = names.get(refit % names.size());
            Statistics unseen = Objects.requireNonNull(statistics.get(names.get((refit + 1) % names.size())));
            long began = threads.getCurrentThreadCpuTime();
            Rating rating = book.rate(territory, unseen);
            millis.add((threads.getCurrentThreadCpuTime() - began) / 1e6);
            if (!(rating instanceof Rating.Rated)) {
                throw new IllegalStateException(territory + " was not rated: " + rating);
            }
        }
        return millis.median();
    }
}
