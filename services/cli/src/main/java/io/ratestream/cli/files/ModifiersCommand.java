package io.ratestream.cli.files;

import io.ratestream.actuarial.accounts.AccountBook;
import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.plan.AccountsSpec;
import io.ratestream.actuarial.plan.Columns.Field;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.cli.options.BookOptions;
import io.ratestream.cli.options.CoverageOption;
import io.ratestream.cli.options.ReportOption;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.intake.book.LoadedBook;
import io.ratestream.reports.accounts.BookModifiers;
import io.ratestream.reports.page.Page;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Rates accounts from files, by the same rules as the service. */
@Command(
        name = "modifiers",
        header = "Give each account a modifier from its own claims.",
        description =
                "Writes CSV to standard output, or with --account a worksheet. The plan needs an accounts section, which may be empty: accounts: {}")
public final class ModifiersCommand implements Runnable {
    @Mixin
    private BookOptions options = new BookOptions();

    @Mixin
    private CoverageOption coverages = new CoverageOption();

    @Option(names = "--account", paramLabel = "ID", description = "Show how this account's claims made its modifier.")
    private @Nullable String account;

    @Mixin
    private ReportOption report = new ReportOption();

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public void run() {
        Plan plan = options.plan();
        AccountsSpec spec = check(plan);
        List<Coverage> chosen = coverages.chosen(plan);
        AccountBook accounts = new AccountBook(account);
        LoadedBook loaded = options.load(plan, terminal, ledger -> ledger.forEachAccountShare(accounts));
        BookModifiers modifiers = new BookModifiers(loaded, accounts, spec, terminal);
        if (account == null) {
            modifiers.write(chosen, terminal.out());
        } else {
            Page page = modifiers.worksheet(chosen, account);
            page.print(terminal.out());
            report.write(terminal, () -> page.html("Experience rating worksheet", plan.name()));
        }
        loaded.report(terminal);
    }

    private AccountsSpec check(Plan plan) {
        AccountsSpec spec = plan.accounts();
        if (spec == null) {
            throw new BadInputException("the plan does not rate accounts. Add the line accounts: {}");
        }
        if (!plan.columns().exposures().containsKey(Field.POLICY)
                && !plan.columns().exposures().containsKey(Field.ACCOUNT)) {
            throw new BadInputException(
                    "nothing says whose each row is. Name columns.exposures.policy or columns.exposures.account in the plan");
        }
        if (report.isWanted() && account == null) {
            throw new BadInputException("--report writes one account's worksheet, so it needs --account");
        }
        report.check();
        return spec;
    }
}
