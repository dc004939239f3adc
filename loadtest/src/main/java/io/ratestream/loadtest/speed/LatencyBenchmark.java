package io.ratestream.loadtest.speed;

import io.ratestream.cli.terminal.Terminal;
import io.ratestream.client.Connection;
import io.ratestream.client.EventPublisher;
import io.ratestream.client.RateTables;
import io.ratestream.simulator.EventSink;
import io.ratestream.simulator.Scenario;
import io.ratestream.simulator.Simulation;
import io.ratestream.simulator.Territory;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Times events from their acknowledgement to a committed table, while the service is under a steady load. */
@Command(name = "latency", description = "From an event's acknowledgement to a table that includes it, under load.")
public final class LatencyBenchmark implements Callable<Integer> {
    /** The simulated days lie years back, and a held valuation date would count ordinary claims among the probes. */
    private static final String SETTINGS = "experience: {longestSilence: 40 years}\n";

    private static final String NAME = "latency";

    @Option(names = "--rate", description = "Events a second.")
    int rate = 10_000;

    @Option(names = "--territories", description = "How many territories they are spread over.")
    int territories = 100;

    @Option(names = "--refresh", description = "The plan's timer for a territory's own changes.")
    String refresh = "1s";

    @Option(names = "--preload", description = "Events that are rated before the load starts.")
    long preload = 500_000;

    @Option(names = "--warm-up", description = "Seconds of load before measuring, in which the JVMs compile.")
    int warmUp = 120;

    @Option(names = "--seconds", description = "Seconds of measuring.")
    int seconds = 60;

    @Option(names = "--giant", description = "Make one territory as large as all the others, and time the others.")
    boolean giant;

    @Mixin
    JobOptions options = new JobOptions();

    @Mixin
    Terminal terminal = new Terminal();

    @Override
    public Integer call() throws Exception {
        Workload workload = workload();
        List<String> probed = workload.scenario().territories().stream()
                .skip(giant ? 1 : 0)
                .map(Territory::name)
                .toList();
        long planned = (long) probed.size() * Probes.MOST_IN_A_TERRITORY;
        Probes probes = new Probes(planned);
        Simulation simulation = workload.scenario().start();
        try (Rig rig = new Rig()) {
            Connection connection = rig.prepare(workload, NAME);
            try (EventPublisher publisher = EventPublisher.open(connection);
                    RateTables tables = RateTables.follow(connection)) {
                long[] loaded = {0};
                while (loaded[0] < preload) {
                    simulation.runDay(Rig.publishing(publisher, () -> loaded[0]++));
                }
                publisher.flush();
                try (Rig.Running service = rig.start(Job.RATESTREAM, NAME, 0, options)) {
                    service.outcome();
                    tables.onChange(change -> {
                        if (change.current() != null) {
                            probes.observe(change.current());
                        }
                    });
                    Pace pace = new Pace(probes, probed, planned, publisher);
                    EventSink paced = Rig.publishing(publisher, pace::next);
                    while (!probes.allSeen().isDone() && !simulation.finished()) {
                        simulation.runDay(paced);
                    }
                    double achieved = pace.achieved();
                    print(probes.allSeen().get(2, TimeUnit.MINUTES), achieved);
                }
            }
        }
        return 0;
    }

    /** Enough events for the load to go on until the last probe has been seen. */
    private Workload workload() {
        long events = preload + rate * (warmUp + seconds + 20L);
        // Release 0.1.0 never holds the date, and refuses that setting.
        String settings = (options.release == null ? SETTINGS : "") + "refresh: " + refresh + "\n";
        if (!giant) {
            return Workload.of(events, territories, settings);
        }
        Workload even = Workload.of(events / 2, territories, settings);
        Scenario uneven = even.scenario()
                .withTerritory(
                        even.scenario().territories().get(0).name(),
                        first -> first.withSales(first.policiesPerDay() * (territories + 1), 0));
        return new Workload(uneven, even.settings());
    }

    private void print(Histogram millis, double achieved) {
        terminal.out()
                .printf(
                        Locale.ROOT,
                        "%,.0f events/s over %,d territories%s, refresh %s. All %,d probes reached a table.%n"
                                + "Seconds from acknowledgement: median %.2f, p90 %.2f, p99 %.2f, longest %.2f%n",
                        achieved,
                        territories,
                        giant ? ", half of them in one" : "",
                        refresh,
                        millis.getTotalCount(),
                        millis.getValueAtPercentile(50) / 1e3,
                        millis.getValueAtPercentile(90) / 1e3,
                        millis.getValueAtPercentile(99) / 1e3,
                        millis.getMaxValue() / 1e3);
    }

    /** Sends on a fixed schedule that never waits for the service, with the probes spread evenly over the measuring. */
    private final class Pace {
        private final long began = System.nanoTime();
        private final Probes probes;
        private final List<String> probed;
        private final long planned;
        private final EventPublisher publisher;
        private long events;
        private long sent;

        Pace(Probes probes, List<String> probed, long planned, EventPublisher publisher) {
            this.probes = probes;
            this.probed = probed;
            this.planned = planned;
            this.publisher = publisher;
        }

        void next() {
            double due = (double) events++ / rate;
            long early = began + (long) (due * 1e9) - System.nanoTime();
            if (early > 2_000_000) {
                LockSupport.parkNanos(early);
            }
            while (sent < planned && due >= warmUp + (double) seconds * sent / planned) {
                probes.send(probed.get((int) (sent++ % probed.size())), publisher);
            }
        }

        double achieved() {
            return events / ((System.nanoTime() - began) / 1e9);
        }
    }
}
