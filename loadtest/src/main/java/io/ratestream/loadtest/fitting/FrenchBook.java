package io.ratestream.loadtest.fitting;

import com.fasterxml.jackson.databind.JsonNode;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.actuarial.rating.Book;
import io.ratestream.actuarial.rating.Rating;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.table.RateTable;
import io.ratestream.cli.options.BookOptions;
import io.ratestream.intake.book.LoadedBook;
import io.ratestream.loadtest.timing.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** All of the French book from its files, and its regions' own frequencies beside R's glm. */
final class FrenchBook {

    private static final int REGIONS = 22;
    private static final double TARGET_SECONDS = 5;
    private static final double TARGET_SHARE_OF_GLM = 0.6;
    private static final int WARM_UP_ROUNDS = 2;

    /** With fewer claims a posterior mean lies visibly away from the maximum likelihood. */
    private static final int COMPARED_FROM_CLAIMS = 1000;

    private FrenchBook() {}

    static void measure(Bench bench) throws IOException, InterruptedException {
        List<String> files = bench.files("french-book", "freMTPL2freq", "freMTPL2sev");
        Samples seconds = new Samples();
        JsonNode tables = bench.fitAsProcess(files, seconds);
        bench.ours(
                "french-book, files to tables",
                seconds.describe("%.2f") + " s",
                "under 5 s",
                seconds.median() < TARGET_SECONDS);
        bench.check(
                "french-book: 22 tables, each with a pure premium",
                tables.size() == REGIONS
                        && tables.valueStream()
                                .allMatch(table ->
                                        table.at("/overall/purePremium/mean").asDouble() > 0));

        String work = "22 frequency fits, no borrowing";
        Samples inMemory = new Samples();
        List<RateTable> alone = standingAlone(bench, Bench.options(files), inMemory);
        bench.result(work, "ratestream, to tables, warm", inMemory.describe("%.2f") + " s");
        Optional<Peer> installed = Peer.run("glm.R", bench.data);
        if (installed.isEmpty()) {
            bench.result(work, "R glm", "not installed");
            return;
        }
        Peer glm = installed.get();
        bench.result(work, "R glm on cells", Numbers.fixed(glm.figure("cells"), 2) + " s");
        bench.result(work, "R glm on rows", Numbers.fixed(glm.figure("rows"), 2) + " s");
        bench.result(
                work,
                "R glm on rows, from the files",
                Numbers.fixed(glm.figure("reading") + glm.figure("rows"), 2) + " s");
        bench.ratio(
                "french-book over glm, from the files",
                seconds,
                glm.figure("reading") + glm.figure("rows"),
                TARGET_SHARE_OF_GLM);
        for (String total : List.of("exposure", "claims")) {
            double ours = tables.valueStream()
                    .mapToDouble(table -> table.path("experience").path(total).asDouble())
                    .sum();
            bench.check("french-book: the same " + total + " as R", Math.abs(ours - glm.figure(total)) < 0.01);
        }
        bench.checkGap(
                "french-book: glm's coefficients and ours, in regions with 1,000 claims",
                alone.stream()
                        .filter(table -> table.experience().claims() >= COMPARED_FROM_CLAIMS)
                        .mapToDouble(table -> glm.largestGap(
                                table.territory() + " ", table.frequency().coefficients()))
                        .max()
                        .orElse(Double.NaN),
                0.25);
    }

    /** The model that glm fits: frequency alone, under the flat prior, without donors. One thread. */
    private static List<RateTable> standingAlone(Bench bench, BookOptions files, Samples seconds) throws IOException {
        Plan plan = PlanReader.read(
                Files.readString(files.planFile())
                        .replaceAll("(?m)^severity:.*$", "borrowing: {donors: none}")
                        .replace("family: poisson", "prior: flat"),
                "french-book.yaml");
        LoadedBook loaded = files.load(plan, bench.terminal);
        Coverage coverage = plan.coverages().get(0);
        Map<String, Statistics> statistics = loaded.statistics(coverage);
        List<RateTable> tables = new ArrayList<>();
        for (int round = -WARM_UP_ROUNDS; round < bench.rounds; round++) {
            tables.clear();
            long started = System.nanoTime();
            Book book = Book.of(plan, coverage, statistics, loaded.asOf(), null);
            statistics.forEach((name, own) -> {
                if (book.rate(name, own) instanceof Rating.Rated rated) {
                    tables.add(rated.table());
                }
            });
            if (round >= 0) {
                seconds.add((System.nanoTime() - started) / 1e9);
            }
        }
        return tables;
    }
}
