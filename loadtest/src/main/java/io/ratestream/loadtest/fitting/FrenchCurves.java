package io.ratestream.loadtest.fitting;

import com.fasterxml.jackson.databind.JsonNode;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.actuarial.rating.Book;
import io.ratestream.actuarial.rating.Rating;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.intake.book.LoadedBook;
import io.ratestream.loadtest.rating.RefitBenchmark;
import io.ratestream.loadtest.timing.Samples;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The French book with curves, beside mgcv and glum. Warm fits are timed by the CPU time of their one thread. */
final class FrenchCurves {
    private static final double BOOK_TARGET_SECONDS = 3;
    private static final double REFIT_TARGET_MILLIS = 50;

    private static final int REGIONS = 22;
    private static final String HEAP = "1g";
    private static final String[] TABLES = {"freMTPL2freq", "freMTPL2sev"};
    private static final String PLAN = """
            name: french-curves
            currency: EUR
            factors:
              DrivAge: {curve: {from: 18, to: 90, step: 1}}
              VehAge: {curve: {from: 0, to: 30, step: 1}}
              BonusMalus: {curve: {from: 50, to: 150, step: 1}}
              Density: {curve: {from: 1, to: 27000, step: 1, log: true}}
              VehPower: {curve: {from: 4, to: 15, step: 1}}
              VehGas: {levels: [Regular, Diesel]}
              VehBrand: {pooled: true}
            frequency: {family: poisson}
            columns:
              exposures: {policy: IDpol, territory: Region, exposure: Exposure}
              claims: {policy: IDpol, amount: ClaimAmount}
            """;

    private FrenchCurves() {}

    static void measure(Bench bench, @Nullable Path python) throws IOException, InterruptedException {
        Path plan = Files.createTempFile("ratestream-fitting-", ".yaml");
        List<String> files = Stream.concat(Stream.of("--plan=" + plan), bench.tables(TABLES).stream())
                .toList();
        try {
            Files.writeString(plan, PLAN);
            fromFiles(bench, "five curves", files, new Samples());
            Samples bookSeconds = warm(bench, files);
            if (python != null) {
                besideGlum(bench, python, bookSeconds);
            }
            Files.writeString(
                    plan,
                    Bench.launch(HEAP, List.of("init"), bench.tables(TABLES)).out());
            besideBam(bench, files);
        } finally {
            Files.delete(plan);
        }
    }

    private static JsonNode fromFiles(Bench bench, String name, List<String> files, Samples seconds)
            throws IOException, InterruptedException {
        JsonNode tables = bench.fitAsProcess(files, HEAP, seconds);
        bench.result(name + ", files to tables in 1 GB", "ratestream", seconds.describe("%.2f") + " s");
        bench.check(name + ": 22 tables", tables.size() == REGIONS);
        return tables;
    }

    private static void besideBam(Bench bench, List<String> files) throws IOException, InterruptedException {
        Samples seconds = new Samples();
        JsonNode tables = fromFiles(bench, "the draft", files, seconds);
        String work = "five curves, frequency, from the file";
        Peer bam = Peer.run("bam.R", bench.data).orElse(null);
        if (bam == null) {
            bench.result(work, "mgcv bam", "not installed");
            return;
        }
        double whole = bam.figure("reading") + bam.figure("fitting");
        bench.result(work, "mgcv bam", Numbers.fixed(whole, 2) + " s");
        bench.ratio("the draft over bam, from the files", seconds, whole, 1);
        double claims = tables.valueStream()
                .mapToDouble(table -> table.at("/experience/claims").asDouble())
                .sum();
        // We also count the few claims that only the file of amounts has.
        bench.check("the draft: R's claims, to 1%", Math.abs(claims / bam.figure("claims") - 1) < 0.01);
    }

    private static void besideGlum(Bench bench, Path python, Samples bookSeconds)
            throws IOException, InterruptedException {
        Peer glum = Peer.runPython(python, "glum.py", bench.data).orElse(null);
        if (glum == null) {
            bench.result("five curves, one fixed penalty", "glum", "not installed");
            return;
        }
        double seconds = glum.figure("fitting");
        bench.result(
                Numbers.fixed(glum.figure("columns"), 0) + " columns, one fixed penalty",
                "glum, warm",
                Numbers.fixed(seconds, 2) + " s");
        bench.result("the book's fit over glum's", "ratestream", Numbers.fixed(bookSeconds.median() / seconds, 2));
    }

    /** Returns the times of the book's fit. A refit is from statistics that have changed since, as in the service. */
    private static Samples warm(Bench bench, List<String> files) {
        Plan plan = PlanReader.read(PLAN, "french-curves.yaml");
        Coverage coverage = plan.coverages().get(0);
        LoadedBook loaded = Bench.options(files).load(plan, bench.terminal);
        Map<String, Statistics> statistics = loaded.statistics(coverage);
        String smallest = "R43";
        Samples bookSeconds = new Samples();
        Samples refitMillis = new Samples();
        List<Rating> ratings = new ArrayList<>();
        for (int round = -1; round < bench.rounds; round++) {
            double started = seconds();
            Book book = Book.of(plan, coverage, statistics, loaded.asOf(), null);
            // What territories share is fitted when the first of them asks for it.
            book.rate(smallest, Objects.requireNonNull(statistics.get(smallest)));
            if (round >= 0) {
                bookSeconds.add(seconds() - started);
            }
            for (Map.Entry<String, Statistics> own : statistics.entrySet()) {
                Statistics changed = RefitBenchmark.withALittleMoreExposure(own.getValue());
                started = seconds();
                ratings.add(book.rate(own.getKey(), changed));
                if (round >= 0) {
                    refitMillis.add(1000 * (seconds() - started));
                }
            }
        }
        bench.ours(
                "five curves, the book's fit",
                bookSeconds.describe("%.1f") + " s",
                "under 3 s",
                bookSeconds.median() < BOOK_TARGET_SECONDS);
        bench.ours(
                "five curves, a region's refit",
                refitMillis.describe("%.0f") + " ms",
                "under 50 ms",
                refitMillis.median() < REFIT_TARGET_MILLIS);
        bench.check("five curves: every region is rated", ratings.stream().allMatch(Rating.Rated.class::isInstance));
        return bookSeconds;
    }

    private static double seconds() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
    }
}
