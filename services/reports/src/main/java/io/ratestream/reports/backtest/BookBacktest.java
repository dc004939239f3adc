package io.ratestream.reports.backtest;

import io.ratestream.actuarial.backtest.Backtest;
import io.ratestream.actuarial.backtest.Policies;
import io.ratestream.actuarial.backtest.Protocol;
import io.ratestream.actuarial.backtest.Standing;
import io.ratestream.actuarial.backtest.Trial;
import io.ratestream.actuarial.ledger.Ledger;
import io.ratestream.actuarial.messages.Feedback;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.rating.BookStatistics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gathers a book's single policies, and then backtests each coverage on them. */
public final class BookBacktest {
    private final Map<String, Map<String, Policies>> policiesByCoverage = new HashMap<>();

    public void gather(Ledger ledger) {
        ledger.forEachShare((policy, key, entry, weight) -> policies(key.coverage())
                .computeIfAbsent(key.territory(), unused -> new Policies())
                .add(policy, entry, weight));
    }

    /** Leaves out the coverages that have no territory to test. */
    public List<BacktestResult> run(
            BookStatistics book, List<Coverage> coverages, Protocol protocol, Feedback feedback) {
        List<BacktestResult> results = new ArrayList<>();
        for (Coverage coverage : coverages) {
            BacktestResult result = run(book, coverage, protocol, feedback);
            if (!result.standings().isEmpty() || result.small() != null) {
                results.add(result);
            } else if (coverages.size() > 1) {
                feedback.warn("the coverage " + coverage.name() + " has no territory to test");
            }
        }
        return results;
    }

    private Map<String, Policies> policies(String coverage) {
        return policiesByCoverage.computeIfAbsent(coverage, unused -> new HashMap<>());
    }

    private BacktestResult run(BookStatistics loaded, Coverage coverage, Protocol protocol, Feedback feedback) {
        Backtest backtest = new Backtest(
                loaded.plan(),
                coverage,
                loaded.statistics(coverage),
                policies(coverage.name()),
                loaded.asOf(),
                protocol);
        List<Trial> trials = backtest.run("Testing " + coverage.name(), feedback);
        List<String> tested = trials.stream().map(Trial::territory).distinct().toList();
        return new BacktestResult(
                coverage.name(),
                protocol,
                tested,
                trials,
                Standing.of(trials),
                backtest.launchSmall(feedback).orElse(null));
    }
}
