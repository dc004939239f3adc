package io.ratestream.actuarial.accounts;

import io.ratestream.actuarial.ledger.AccountSink;
import io.ratestream.actuarial.plan.AccountsSpec;
import io.ratestream.actuarial.statistics.Entry;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.statistics.StatisticsKey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Every account of a book in memory, rated by the same passes as in the stream. Not thread-safe. */
public final class AccountBook implements AccountSink {
    /** One claim of the account that is being followed, as a record by itself. */
    public record Claim(String id, String coverage, Entry.Claims entry, AccountRecord record) {}

    private final Map<String, SortedMap<String, AccountRecord>> byCoverage = new HashMap<>();
    private final @Nullable String followed;
    private final List<Claim> claims = new ArrayList<>();

    /** @param followed the account whose single claims are to be kept, if any */
    public AccountBook(@Nullable String followed) {
        this.followed = followed;
    }

    @Override
    public void change(String account, StatisticsKey key, Entry entry, long weight, @Nullable String claim) {
        Statistics change = Statistics.of(entry, weight);
        byCoverage
                .computeIfAbsent(key.coverage(), unused -> new TreeMap<>())
                .computeIfAbsent(account, unused -> new AccountRecord())
                .add(key.territory(), change);
        if (claim != null && account.equals(followed) && entry instanceof Entry.Claims counted) {
            AccountRecord alone = new AccountRecord();
            alone.add(key.territory(), change);
            claims.add(new Claim(claim, key.coverage(), counted, alone));
        }
    }

    /** By account. */
    public SortedMap<String, AccountRecord> records(String coverage) {
        return Collections.unmodifiableSortedMap(byCoverage.getOrDefault(coverage, Collections.emptySortedMap()));
    }

    /** The followed account's claims, by date of loss. */
    public List<Claim> claims(String coverage) {
        return claims.stream()
                .filter(claim -> claim.coverage().equals(coverage))
                .sorted(Comparator.<Claim>comparingInt(claim -> claim.entry().exposedFrom())
                        .thenComparing(Claim::id))
                .toList();
    }

    /** Learns the credibility, and then the balance. */
    public Scheme scheme(AccountsSpec spec, String coverage, AccountTariff tariff) {
        Survey first = new Survey(spec, Credibility.NONE);
        records(coverage).values().forEach(record -> first.add(tariff.history(record)));
        Survey second = new Survey(spec, first.credibility());
        records(coverage).values().forEach(record -> second.addToBalance(tariff.history(record)));
        return new Scheme(spec, second.assumed(), second.balance(), first.plausibleVariance());
    }
}
