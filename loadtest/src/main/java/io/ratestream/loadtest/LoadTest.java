package io.ratestream.loadtest;

import io.ratestream.loadtest.faults.FaultRun;
import io.ratestream.loadtest.fitting.FittingBenchmark;
import io.ratestream.loadtest.heap.ApiHeap;
import io.ratestream.loadtest.heap.BookHeap;
import io.ratestream.loadtest.map.MapBenchmark;
import io.ratestream.loadtest.map.MapRecovery;
import io.ratestream.loadtest.maturity.MaturityStudy;
import io.ratestream.loadtest.rating.LaunchStudy;
import io.ratestream.loadtest.rating.QuoteBenchmark;
import io.ratestream.loadtest.rating.RefitBenchmark;
import io.ratestream.loadtest.speed.AccountsBenchmark;
import io.ratestream.loadtest.speed.CompletenessRun;
import io.ratestream.loadtest.speed.IdleBenchmark;
import io.ratestream.loadtest.speed.IngestBenchmark;
import io.ratestream.loadtest.speed.JsonBenchmark;
import io.ratestream.loadtest.speed.LatencyBenchmark;
import io.ratestream.loadtest.speed.ScaleBenchmark;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point behind {@code loadtest/run}. */
@Command(
        name = "loadtest/run",
        description = "Measures ratestream beside its baselines, and checks that the results are right.",
        mixinStandardHelpOptions = true,
        showDefaultValues = true,
        scope = ScopeType.INHERIT,
        subcommands = {
            AllBenchmarks.class,
            IngestBenchmark.class,
            AccountsBenchmark.class,
            JsonBenchmark.class,
            LatencyBenchmark.class,
            IdleBenchmark.class,
            ScaleBenchmark.class,
            BookHeap.class,
            ApiHeap.class,
            CompletenessRun.class,
            FaultRun.class,
            RefitBenchmark.class,
            FittingBenchmark.class,
            QuoteBenchmark.class,
            LaunchStudy.class,
            MapBenchmark.class,
            MapRecovery.class,
            CommandLine.HelpCommand.class,
            MaturityStudy.class,
        })
public final class LoadTest {
    private LoadTest() {}

    public static void main(String[] args) {
        System.exit(commandLine().execute(args));
    }

    static CommandLine commandLine() {
        return new CommandLine(new LoadTest()).setCaseInsensitiveEnumValuesAllowed(true);
    }
}
