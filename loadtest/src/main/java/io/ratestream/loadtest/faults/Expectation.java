package io.ratestream.loadtest.faults;

import io.ratestream.actuarial.accounts.AccountBook;
import io.ratestream.actuarial.accounts.AccountTariff;
import io.ratestream.actuarial.accounts.Scheme;
import io.ratestream.actuarial.ledger.Ledger;
import io.ratestream.actuarial.ledger.Tally;
import io.ratestream.actuarial.plan.AccountsSpec;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.rating.Book;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.avro.AccountModifier;
import io.ratestream.avro.RateTable;
import io.ratestream.avro.Reconciliation;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What {@code fit} and {@code modifiers} make of some events, and so what the service must come to.
 *
 * @param digests the SHA-256 of each territory's statistics, which its table carries
 * @param modifiers by their key on the topic
 */
record Expectation(
        Reconciliation counts, Map<String, String> digests, Map<String, Scheme.Result> modifiers, double step) {

    static Expectation of(Plan plan, LocalDate asOf, Ledger ledger) {
        Map<String, String> digests = new HashMap<>();
        ledger.statistics().forEach((key, statistics) -> digests.put(key.toString(), statistics.digest()));

        AccountsSpec spec = Objects.requireNonNull(plan.accounts());
        AccountBook accounts = new AccountBook(null);
        ledger.forEachAccountShare(accounts);
        Map<String, Scheme.Result> modifiers = new HashMap<>();
        for (Coverage coverage : plan.coverages()) {
            Map<String, Statistics> statistics = ledger.statistics(coverage.name());
            AccountTariff tariff = new AccountTariff(
                    plan, coverage, statistics, asOf, Book.of(plan, coverage, statistics, asOf, null));
            Scheme scheme = accounts.scheme(spec, coverage.name(), tariff);
            accounts.records(coverage.name())
                    .forEach((id, record) ->
                            modifiers.put(coverage.name() + "/" + id, scheme.rate(tariff.history(record))));
        }
        Tally tally = ledger.tally();
        return new Expectation(
                new Reconciliation(tally.received(), tally.applied(), tally.superseded(), tally.held(), 0L, 0L),
                digests,
                modifiers,
                spec.step());
    }

    List<String> differencesFrom(
            Reconciliation reported, Map<String, RateTable> tables, Map<String, AccountModifier> published) {
        List<String> differences = new ArrayList<>();
        if (!counts.equals(reported)) {
            differences.add("the counts are " + reported + ", not " + counts);
        }
        digests.forEach((key, digest) -> {
            RateTable table = tables.get(key);
            if (table == null || !table.getDigests().getStatistics().equals(digest)) {
                differences.add("the table of " + key + " is not from the statistics of fit");
            }
        });
        if (published.size() != modifiers.size()) {
            differences.add(published.size() + " accounts have a modifier, not " + modifiers.size());
        }
        modifiers.forEach((key, expected) -> {
            AccountModifier live = published.get(key);
            if (live != null && !agrees(live, expected)) {
                differences.add("the modifier of " + key + " is " + live + ", not " + expected);
            } else if (live == null) {
                differences.add(key + " has no modifier");
            }
        });
        return differences;
    }

    private boolean agrees(AccountModifier live, Scheme.Result expected) {
        return live.getActual() == expected.actual()
                && Math.abs(live.getFrequencyModifier() / expected.frequencyModifier() - 1) <= step
                && Math.abs(live.getModifier() / expected.modifier() - 1) <= step;
    }
}
