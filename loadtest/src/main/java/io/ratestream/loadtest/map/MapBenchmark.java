package io.ratestream.loadtest.map;

import io.ratestream.actuarial.table.RateTable;
import io.ratestream.cli.terminal.Numbers;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.cli.terminal.TextTable;
import io.ratestream.loadtest.Samples;
import io.ratestream.simulator.PostcodeBook;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Times a refit of the map, from statistics to every territory's table, on one thread. */
@Command(
        name = "map",
        description = "Refits simulated maps with every term on: 8 rating cells, 8 categories, BYM2, periods and noise."
                + " The targets are 2 s for 1,833 territories, and 20 s and 2 GB for 10,000.")
public final class MapBenchmark implements Callable<Integer> {
    private static final int CATEGORIES = 8;
    private static final double TYPICAL_EXPOSURE = 40;

    @Option(names = "--territories", split = ",", defaultValue = "1833,10000", description = "The sizes of the maps.")
    private List<Integer> sizes = List.of();

    @Option(names = "--years", description = "The years of experience.")
    private int years = 5;

    @Option(names = "--severity", description = "Fit severity on the map too.")
    private boolean severity;

    @Option(names = "--runs", description = "Timed refits of each map, after one that warms the JVM.")
    private int runs = 3;

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() {
        TextTable results =
                new TextTable().right("Territories", "Rows", "Refit, s", "Peak heap, MB", "95% intervals cover");
        boolean right = true;
        SimulatedMap.of(book(sizes.get(0)), severity, "").refit();
        for (int size : sizes) {
            PostcodeBook book = book(size);
            SimulatedMap map = SimulatedMap.of(book, severity, "");
            Samples seconds = new Samples();
            Recovery recovery = new Recovery();
            System.gc();
            heap().forEach(MemoryPoolMXBean::resetPeakUsage);
            for (int run = 0; run < runs; run++) {
                long start = System.nanoTime();
                List<RateTable> tables = map.refit();
                seconds.add((System.nanoTime() - start) / 1e9);
                recovery.add(
                        tables.stream()
                                .map(t -> Recovery.effects(t.frequency()).territory())
                                .toList(),
                        book.frequency().spatial());
            }
            results.row(
                    Numbers.count(size),
                    Numbers.count(book.rows().size()),
                    seconds.describe("%.2f"),
                    Numbers.count(heap().mapToLong(pool -> pool.getPeakUsage().getUsed())
                                    .sum()
                            >> 20),
                    Numbers.percent(recovery.coverage(), 1));
            right &= recovery.isCalibrated();
        }
        results.print(terminal.out());
        terminal.out().flush();
        return right ? 0 : 1;
    }

    private PostcodeBook book(int size) {
        return new PostcodeBook(1, size, CATEGORIES, years, TYPICAL_EXPOSURE);
    }

    private static Stream<MemoryPoolMXBean> heap() {
        return ManagementFactory.getMemoryPoolMXBeans().stream().filter(pool -> pool.getType() == MemoryType.HEAP);
    }
}
