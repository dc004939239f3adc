package io.ratestream.cli.analysis;

import io.ratestream.actuarial.comparison.Comparison;
import io.ratestream.actuarial.comparison.Contenders;
import io.ratestream.actuarial.comparison.MapStudy;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Inference;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.cli.options.BookSource;
import io.ratestream.cli.options.CoverageOption;
import io.ratestream.cli.options.ReportOption;
import io.ratestream.cli.terminal.FormatOption;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.intake.book.LoadedBook;
import io.ratestream.intake.geography.GeoJson;
import io.ratestream.reports.compare.CompareJson;
import io.ratestream.reports.compare.Findings;
import io.ratestream.reports.compare.FindingsSheet;
import io.ratestream.reports.compare.MapReview;
import io.ratestream.reports.page.Page;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Compares families and sets of factors on a book's own files. */
@Command(
        name = "compare",
        modelTransformer = BookSource.ExposuresOptional.class,
        header = "Compare families and factor sets on your own files, and recommend one.",
        description = "Fits each candidate to the same observations, without borrowing, and gives information criteria,"
                + " deviances, tests for zero inflation and overdispersion, residuals and cross-validated scores.")
public final class CompareCommand implements Callable<Integer> {

    @Mixin
    private BookSource options = new BookSource();

    @Option(
            names = "--territory",
            paramLabel = "NAME",
            description = "Use this territory; repeat for more. Default: the whole book, pooled.")
    private List<String> territories = new ArrayList<>();

    @Mixin
    private CoverageOption coverages = new CoverageOption();

    @Option(
            names = "--frequency",
            paramLabel = "MODEL",
            description =
                    "A frequency model to fit; repeat for more. A family alone takes the plan's factors; otherwise"
                            + " write 'zero-inflated-poisson ~ Age + Gas + Age:Gas | Age'. Default: every family.")
    private List<String> frequency = new ArrayList<>();

    @Option(
            names = "--severity",
            paramLabel = "MODEL",
            description = "The same for severity, as in 'lognormal ~ Gas'. Default: every family.")
    private List<String> severity = new ArrayList<>();

    @Option(names = "--drop-one", description = "Also fit the plan's own family without each of its factors in turn.")
    private boolean dropOne;

    @Option(
            names = "--without-exposure",
            description = "Also fit each frequency model as if every segment had lasted a year, to show how much of an"
                    + " excess of zeros is only short exposure.")
    private boolean withoutExposure;

    @Option(names = "--mcmc", description = "Sample every candidate's posterior by MCMC, and show the chains.")
    private boolean mcmc;

    @Mixin
    private ReportOption report = new ReportOption();

    @Mixin
    private FormatOption format = new FormatOption();

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public Integer call() throws IOException {
        Plan plan = options.plan();
        report.check();
        List<Coverage> chosen = coverages.chosen(plan);
        Contenders contenders = new Contenders(frequency, severity, dropOne, withoutExposure);
        // A mistake in a formula is reported before the files are read.
        chosen.forEach(coverage -> contenders.of(plan, coverage));
        LoadedBook book = options.load(plan.keepingSegments(), terminal);
        book.report(terminal);
        Spelling.requireAmong(
                "territory",
                territories,
                chosen.stream()
                        .flatMap(coverage -> book.statistics(coverage).keySet().stream())
                        .toList());
        List<Findings> findings = chosen.stream()
                .map(coverage -> compare(book, coverage, contenders))
                .toList();

        Page page = new Page();
        findings.forEach(one -> FindingsSheet.write(one, page));
        format.print(terminal, page, () -> CompareJson.of(book.asOf(), findings));
        report.write(terminal, () -> page.html("Model comparison: " + plan.name(), "Experience as of " + book.asOf()));
        return findings.stream()
                        .flatMap(one -> one.parts().stream())
                        .allMatch(part -> part.assessed().isEmpty())
                ? 1
                : 0;
    }

    private Findings compare(LoadedBook book, Coverage coverage, Contenders field) {
        List<String> names = book.statistics(coverage).keySet().stream()
                .filter(name -> territories.isEmpty() || territories.contains(name))
                .toList();
        Inference inference = mcmc ? Inference.MCMC : book.plan().inference();
        return new Findings(
                options.plan(),
                coverage,
                names,
                Comparison.pooled(book, coverage, names, field, inference, terminal),
                MapStudy.of(book, coverage, terminal)
                        .map(study -> new MapReview(book.plan(), coverage, GeoJson.shapes(book.plan()), study)));
    }
}
