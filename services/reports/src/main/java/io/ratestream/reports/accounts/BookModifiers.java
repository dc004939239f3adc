package io.ratestream.reports.accounts;

import io.ratestream.actuarial.accounts.AccountBook;
import io.ratestream.actuarial.accounts.AccountRecord;
import io.ratestream.actuarial.accounts.AccountTariff;
import io.ratestream.actuarial.accounts.Scheme;
import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Feedback;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.plan.AccountsSpec;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.rating.Book;
import io.ratestream.actuarial.rating.BookStatistics;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.reports.page.Page;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Rates the accounts of a book that is held in memory. */
public record BookModifiers(BookStatistics loaded, AccountBook accounts, AccountsSpec spec, Feedback feedback) {
    /** Writes every account's modifier, as CSV. */
    public void write(List<Coverage> coverages, PrintWriter out) {
        ModifierFile file = new ModifierFile(out);
        for (Coverage coverage : coverages) {
            rate(coverage, (tariff, scheme) -> {
                accounts.records(coverage.name())
                        .forEach((id, record) -> file.add(id, coverage.name(), scheme.rate(tariff.history(record))));
                file.flush();
            });
        }
    }

    /** Shows how one account's claims made its modifiers. */
    public Page worksheet(List<Coverage> coverages, String account) {
        if (coverages.stream()
                .noneMatch(coverage -> accounts.records(coverage.name()).containsKey(account))) {
            throw new BadInputException("the account " + Spelling.quote(account) + " has no cover in these files");
        }
        Page page = new Page();
        for (Coverage coverage : coverages) {
            rate(coverage, (tariff, scheme) -> {
                AccountRecord record = accounts.records(coverage.name()).get(account);
                if (record != null) {
                    new AccountWorksheet(page, loaded.plan(), tariff, scheme)
                            .write(account, coverage.name(), record, accounts.claims(coverage.name()));
                }
            });
        }
        return page;
    }

    private void rate(Coverage coverage, BiConsumer<AccountTariff, Scheme> output) {
        AccountTariff tariff = tariff(coverage);
        Scheme scheme = accounts.scheme(spec, coverage.name(), tariff);
        output.accept(tariff, scheme);
        feedback.note(ModifierFile.summary(
                coverage.name(), accounts.records(coverage.name()).size(), scheme));
    }

    private AccountTariff tariff(Coverage coverage) {
        Map<String, Statistics> statistics = loaded.statistics(coverage);
        AccountTariff tariff = new AccountTariff(
                loaded.plan(),
                coverage,
                statistics,
                loaded.asOf(),
                Book.of(loaded.plan(), coverage, statistics, loaded.asOf(), null));
        tariff.unrated()
                .forEach((territory, reason) -> feedback.warn(coverage.name() + "/" + territory
                        + " has no table, so its exposure and claims count for no account: " + reason));
        return tariff;
    }
}
