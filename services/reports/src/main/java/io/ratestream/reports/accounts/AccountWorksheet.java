package io.ratestream.reports.accounts;

import io.ratestream.actuarial.accounts.AccountBook;
import io.ratestream.actuarial.accounts.AccountRecord;
import io.ratestream.actuarial.accounts.AccountTariff;
import io.ratestream.actuarial.accounts.Credibility;
import io.ratestream.actuarial.accounts.History;
import io.ratestream.actuarial.accounts.Scheme;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.statistics.Days;
import io.ratestream.actuarial.statistics.Incurred;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.reports.page.Page;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Shows a policyholder how their claims made their modifier, in sums that can be checked by hand. */
final class AccountWorksheet {
    /** Each claim's own effect takes a pass over the account, so it is left out beyond this many. */
    private static final int MOST_RECALCULATED = 1_000;

    private final Page page;
    private final Plan plan;
    private final AccountTariff tariff;
    private final Scheme scheme;
    private final Credibility credibility;

    AccountWorksheet(Page page, Plan plan, AccountTariff tariff, Scheme scheme) {
        this.page = page;
        this.plan = plan;
        this.tariff = tariff;
        this.scheme = scheme;
        credibility = scheme.credibility();
    }

    void write(String account, String coverage, AccountRecord record, List<AccountBook.Claim> claims) {
        History history = tariff.history(record);
        Scheme.Result result = scheme.rate(history);
        page.section("Account " + account + (plan.coveragesNamed() ? ", " + coverage : "") + " at " + tariff.asOf());
        page.finding("The modifier is " + figure(result.modifier()) + ": the tariff's price "
                + Numbers.change(result.modifier() - 1, 1) + ". The account had " + claims(result.actual())
                + " where the tariff expected " + figure(result.expected()) + ".");
        page.table(
                List.of("Year", "Expected", "Claims", "Weight", "Weighted expected", "Weighted claims"),
                history.years().stream()
                        .map(year -> {
                            double weight = history.weight(year, credibility.fading());
                            return List.of(
                                    Integer.toString(year.year()),
                                    figure(year.expected()),
                                    Numbers.fixed(year.claims(), 2),
                                    figure(weight),
                                    figure(weight * year.expected()),
                                    figure(weight * year.claims()));
                        })
                        .toList());
        if (!claims.isEmpty()) {
            page.subsection("Claims");
            page.table(
                    List.of("Claim", "Loss date", "Count", "Amount", "Weighted count", "Size", "Modifier without it"),
                    claims.stream()
                            .map(claim -> row(claim, claims.size() <= MOST_RECALCULATED ? record : null))
                            .toList());
            page.note(
                    "Size is a claim's cost over the tariff's cost of a claim, and counts up to "
                            + Numbers.significant(scheme.spec().claimLimit(), 3)
                            + ". A claim of no weight is excluded, reported after the valuation date, or in a territory without a table.");
        }
        page.subsection("Calculation");
        page.table(
                List.of("Step", "Value", "From"),
                List.of(
                        List.of(
                                "Frequency",
                                figure(result.frequencyModifier()),
                                mix(
                                        result.credibility(),
                                        history.weighted(credibility.fading(), History.Year::claims),
                                        history.weighted(credibility.fading(), History.Year::expected))),
                        List.of(
                                "Severity",
                                figure(result.severityModifier()),
                                mix(
                                        credibility.ofSeverity(history),
                                        history.weighted(credibility.fading(), History.Year::sizes),
                                        credibility.meanSize()
                                                * history.weighted(credibility.fading(), History.Year::sized))),
                        List.of("Balance", figure(scheme.balance()), "so that modifiers average 1 over the book"),
                        List.of(
                                "Modifier",
                                figure(result.modifier()),
                                "their product"
                                        + limit(scheme.balance()
                                                * result.frequencyModifier()
                                                * result.severityModifier()))));
        page.note(
                "Frequency and severity are each 1 + credibility × (actual / expected − 1), on weighted figures. Before any floor or ceiling, the account's true ratio to the tariff is between "
                        + figure(result.lower()) + " and " + figure(result.upper()) + " with 95% probability.");
    }

    private List<String> row(AccountBook.Claim claim, @Nullable AccountRecord record) {
        History alone = tariff.history(claim.record());
        Incurred incurred = claim.entry().incurred();
        double sized = alone.total(History.Year::sized);
        return List.of(
                claim.id(),
                Objects.toString(Days.date(claim.entry().occurrence().lossDay()), ""),
                Numbers.count(claim.entry().occurrence().count()),
                incurred.hasAmount()
                        ? Numbers.fixed(
                                (double) incurred.amount() / (double) plan.minorUnits(),
                                plan.currency().getDefaultFractionDigits())
                        : "",
                figure(alone.weighted(credibility.fading(), History.Year::claims)),
                sized > 0 ? Numbers.fixed(alone.total(History.Year::sizes) / sized, 2) : "",
                record == null ? "" : figure(without(claim, record)));
    }

    private double without(AccountBook.Claim claim, AccountRecord record) {
        AccountRecord without = new AccountRecord();
        record.byTerritory().forEach(without::add);
        claim.record().byTerritory().forEach((territory, own) -> without.add(territory, Statistics.EMPTY.minus(own)));
        return scheme.rate(tariff.history(without)).modifier();
    }

    private String limit(double product) {
        return product < scheme.spec().floor()
                ? ", " + figure(product) + ", raised to the floor"
                : product > scheme.spec().ceiling() ? ", " + figure(product) + ", lowered to the ceiling" : "";
    }

    private static String mix(double credibility, double actual, double expected) {
        return expected == 0
                ? "no experience"
                : "credibility " + figure(credibility) + ", actual " + figure(actual) + ", expected "
                        + figure(expected);
    }

    private static String claims(double count) {
        return count == Math.rint(count) ? Numbers.count((long) count, "claim") : Numbers.fixed(count, 2) + " claims";
    }

    private static String figure(double value) {
        return Numbers.fixed(value, 3);
    }
}
