package io.ratestream.loadtest.fitting;

import io.ratestream.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Times fitting beside the tools that an actuary would otherwise use. It fails if the results disagree. */
@Command(
        name = "fitting",
        description = "Fits of public data beside R's glm, mgcv, pscl and JAGS, where those are installed.")
public final class FittingBenchmark implements Callable<Integer> {

    enum Work {
        BOOK,
        CURVES,
        ZIP,
        MCMC
    }

    @Parameters(paramLabel = "WORK", description = "Any of book, curves, zip and mcmc; all four if none is named.")
    private List<Work> chosen = new ArrayList<>();

    @Option(
            names = "--data",
            required = true,
            paramLabel = "DIR",
            description = "Holds freMTPL2freq, freMTPL2sev, freMTPLfreq and swedish-eight-makes, as .csv.gz.")
    private Path data = Path.of("");

    @Option(
            names = "--plans",
            required = true,
            paramLabel = "DIR",
            description = "Holds french-book.yaml, french-zip.yaml and swedish-poisson.yaml.")
    private Path plans = Path.of("");

    @Option(names = "--rounds", description = "Timed runs of each of our fits. A baseline runs once.")
    private int rounds = 3;

    @Option(names = "--pscl", description = "Also run pscl, which takes minutes.")
    private boolean pscl;

    @Option(names = "--glum", paramLabel = "PYTHON", description = "A Python that has glum, to set beside the curves.")
    private @Nullable Path glum;

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Bench bench = new Bench(data, plans, Math.max(1, rounds), terminal);
        for (Work work : chosen.isEmpty() ? List.of(Work.values()) : chosen) {
            switch (work) {
                case BOOK -> FrenchBook.measure(bench);
                case CURVES -> FrenchCurves.measure(bench, glum);
                case ZIP -> FrenchZip.measure(bench, pscl);
                case MCMC -> SwedishChains.measure(bench);
            }
        }
        return bench.print() ? 0 : 1;
    }
}
