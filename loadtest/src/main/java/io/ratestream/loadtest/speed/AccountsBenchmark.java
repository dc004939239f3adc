package io.ratestream.loadtest.speed;

import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.client.AccountModifiers;
import io.ratestream.client.Connection;
import io.ratestream.loadtest.heap.Jvm;
import io.ratestream.loadtest.timing.Samples;
import io.ratestream.simulator.EventSink;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Sets the service's ingest with a modifier for every policy beside the same without. */
@Command(name = "accounts", description = "Ingest with and without accounts, and the heap that they take.")
public final class AccountsBenchmark implements Callable<Integer> {
    private static final double TARGET = 0.6;
    private static final int TERRITORIES = 100;
    private static final int WARM_UP_SHARE = 8;
    private static final String ACCOUNTS = "accounts: {}\n";

    @Option(names = "--accounts", description = "About how many policies, each an account.")
    long accounts = 2_000_000;

    @Option(names = "--runs", description = "Pairs of runs, after a short one that warms the JVM.")
    int runs = 1;

    @Option(names = "--ingest-only", description = "Do not wait for the modifiers, or measure the heap after them.")
    boolean ingestOnly;

    @Mixin
    JobOptions options = new JobOptions();

    @Mixin
    Terminal terminal = new Terminal();

    @Override
    public Integer call() throws Exception {
        if (runs < 1) {
            throw new IllegalArgumentException("--runs must be 1 or more");
        }
        Workload small = Workload.ofPolicies(accounts / WARM_UP_SHARE, TERRITORIES, ACCOUNTS);
        Workload with = Workload.ofPolicies(accounts, TERRITORIES, ACCOUNTS);
        Workload without = Workload.ofPolicies(accounts, TERRITORIES, "");
        Map<String, Statistics> expected = without.expected();
        TextTable table = new TextTable().left("Plan").right("Seconds", "CPU s", "Heap MB", "Live MB", "State MB");
        Samples ratios = new Samples();
        try (Rig rig = new Rig()) {
            run(rig, small, small.expected(), false);
            for (int run = 1; run <= runs; run++) {
                Measurement plain = run(rig, without, expected, false);
                Measurement rated = run(rig, with, expected, run == runs && !ingestOnly);
                addRow(table, "Without accounts", plain);
                addRow(table, "With accounts", rated);
                ratios.add(plain.seconds() / rated.seconds());
            }
        }
        terminal.out().println("Until every table is right and every account's events are stored:");
        table.print(terminal.out());
        terminal.out()
                .printf(
                        "Speed with accounts over speed without: %s. The target of %s is %s.%n",
                        ratios.describe("%.2f"), TARGET, ratios.median() >= TARGET ? "met" : "MISSED");
        return 0;
    }

    private Measurement run(Rig rig, Workload workload, Map<String, Statistics> expected, boolean toModifiers)
            throws Exception {
        Set<String> awaited = toModifiers ? neverCancelled(workload) : Set.of();
        Round round = Round.run(rig, workload, expected, List.of(Job.RATESTREAM), options, (connection, pid) -> {
            if (toModifiers) {
                awaitModifiers(awaited, connection, pid);
            }
        });
        return Objects.requireNonNull(round.outcomes().get(Job.RATESTREAM));
    }

    private static Set<String> neverCancelled(Workload workload) {
        Set<String> written = new HashSet<>();
        Set<String> cancelled = new HashSet<>();
        workload.run(EventSink.of(
                policy -> (policy.getRevision() == 0 ? written : cancelled).add(policy.getPolicy()), claim -> {}));
        written.removeAll(cancelled);
        return written;
    }

    private void awaitModifiers(Set<String> awaited, Connection connection, long pid)
            throws InterruptedException, IOException {
        long began = System.nanoTime();
        try (AccountModifiers modifiers = AccountModifiers.follow(connection)) {
            modifiers.awaitCaughtUp(Contender.LIMIT);
            for (String account : awaited) {
                while (modifiers.find(Plan.ALL, account).isEmpty()) {
                    if (System.nanoTime() - began > Contender.LIMIT.toNanos()
                            || ProcessHandle.of(pid).isEmpty()) {
                        throw new IllegalStateException(account + " has no modifier");
                    }
                    Thread.sleep(200);
                }
            }
        }
        terminal.out()
                .printf(
                        Locale.ROOT,
                        "All %,d policies that were never cancelled had a modifier %.0f s after the tables."
                                + " The live heap was then %d MB of %s.%n",
                        awaited.size(),
                        (System.nanoTime() - began) / 1e9,
                        Jvm.liveMegabytes(pid),
                        options.heap);
    }

    private static void addRow(TextTable table, String plan, Measurement outcome) {
        table.row(
                plan,
                Numbers.fixed(outcome.seconds(), 1),
                Numbers.fixed(outcome.cpuSeconds(), 0),
                Numbers.fixed(outcome.heapBytes() / 1e6, 0),
                Numbers.fixed(outcome.liveBytes() / 1e6, 0),
                Numbers.fixed(outcome.diskBytes() / 1e6, 0));
    }
}
