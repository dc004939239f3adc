package io.ratestream.loadtest.heap;

import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.actuarial.rating.Book;
import io.ratestream.actuarial.rating.Rating;
import io.ratestream.actuarial.statistics.Cell;
import io.ratestream.actuarial.statistics.Entry;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.processor.statistics.Layers;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * What one processor holds for a large book in which nearly every policy is its own cell. It takes the service's steps
 * without Kafka, in a JVM of the given heap: it keeps the statistics as the mirror and the rating tasks do, fits the
 * book, fits it again beside the first after every region has changed, and refits the regions.
 */
@Command(name = "book-heap", description = "A processor's heap for a multiple of the French book under five curves.")
public final class BookHeap implements Callable<Integer> {
    @Option(names = "--data", required = true, paramLabel = "DIR", description = "Holds the freMTPL2 files.")
    private Path data = Path.of("");

    @Option(names = "--times", description = "The size of the book, in French books of 678,013 policies.")
    private int times = 10;

    @Option(names = "--heap", description = "The largest heap.")
    private String heap = "2g";

    @Option(names = "--jvm", paramLabel = "FLAG", description = "A further JVM flag.")
    private List<String> flags = new ArrayList<>();

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() throws IOException, InterruptedException {
        int exit = Jvm.of(heap, flags, BookHeap.class, data.toString(), Integer.toString(times))
                .inheritIO()
                .start()
                .waitFor();
        terminal.out().println(exit == 0 ? "It fits in " + heap + "." : "It did NOT finish in " + heap + ".");
        return exit;
    }

    /** The measured process. */
    @SuppressWarnings("ReachabilityFenceUsage") // After a failure there is nothing to keep alive.
    public static void main(String[] args) throws IOException {
        Plan plan = PlanReader.read(FrenchPolicies.plan(true), "the benchmark's plan");
        Coverage coverage = plan.coverages().get(0);
        int times = Integer.parseInt(args[1]);
        List<FrenchPolicies.Policy> policies = FrenchPolicies.read(Path.of(args[0]));
        long count = (long) times * policies.size();
        Map<String, Statistics> changes = FrenchPolicies.statistics(
                plan,
                policies.stream().filter(policy -> policy.id().endsWith("77")).toList(),
                1);
        SortedMap<String, Statistics> book = FrenchPolicies.statistics(plan, policies, times);
        policies.clear();
        System.out.printf(
                Locale.ROOT,
                "%,d policies in %,d cells, with %,d MB of statistics.%n",
                count,
                book.values().stream().mapToLong(BookHeap::cells).sum(),
                book.values().stream().mapToLong(Statistics::sizeInBytes).sum() / 1_000_000);

        List<byte[]> mirroredRecords =
                book.values().stream().map(Statistics::encode).toList();
        Map<String, Layers> owned = new TreeMap<>();
        book.forEach((region, own) -> owned.put(region, Layers.NONE.plus(Statistics.decode(own.encode()))));
        report("The statistics, mirrored and owned");

        Book first = fitted(Book.of(plan, coverage, book, FrenchPolicies.AS_OF, null), owned);
        report("With the book's fit");

        SortedMap<String, Statistics> later = new TreeMap<>();
        owned.replaceAll((region, layers) -> layers.plus(changes.getOrDefault(region, Statistics.EMPTY)));
        owned.forEach((region, layers) -> later.put(region, layers.sum()));
        book = later;
        Book second = fitted(Book.of(plan, coverage, book, FrenchPolicies.AS_OF, first), owned);
        report("With the next fit beside it");
        Reference.reachabilityFence(first);
        first = second;

        owned.replaceAll((region, layers) -> layers.plus(changes.getOrDefault(region, Statistics.EMPTY)));
        owned.forEach((region, layers) -> rate(second, region, layers));
        report("After refitting every region on newer events");
        Reference.reachabilityFence(List.of(mirroredRecords, owned, book, first));
    }

    /** What regions share is fitted when the first of them asks for it. */
    private static Book fitted(Book book, Map<String, Layers> owned) {
        Map.Entry<String, Layers> smallest = Collections.min(
                owned.entrySet(),
                Comparator.comparingLong(region -> region.getValue().sizeInBytes()));
        rate(book, smallest.getKey(), smallest.getValue());
        return book;
    }

    private static void rate(Book book, String region, Layers layers) {
        if (book.rate(region, layers.sum()) instanceof Rating.Withheld withheld) {
            throw new IllegalStateException(region + " has no table: " + withheld.reason());
        }
    }

    private static long cells(Statistics statistics) {
        long[] cells = {0};
        Cell[] last = {Cell.of()};
        statistics.forEach((entry, weight) -> {
            if (entry instanceof Entry.InForce && !entry.cell().equals(last[0])) {
                last[0] = entry.cell();
                cells[0]++;
            }
        });
        return cells[0];
    }

    private static void report(String step) throws IOException {
        System.out.printf(
                Locale.ROOT,
                "%-46s %,6d MB live, after %,4.0f s of this thread's CPU time%n",
                step,
                Jvm.liveMegabytes(ProcessHandle.current().pid()),
                ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9);
    }
}
