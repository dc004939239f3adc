package io.ratestream.actuarial.ledger;

import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.event.InvalidEvent;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.statistics.Changes;
import io.ratestream.actuarial.statistics.Entry;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.statistics.StatisticsKey;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A whole book's ledger in memory: the same stages as in the stream, with maps for stores. Not thread-safe.
 *
 * <p>Most policies and claims are held as their stored bytes. Only a long one stays open, and is settled when the book
 * is read, since opening and settling it for every event would cost its whole size.
 */
public final class Ledger {
    private static final int LARGEST_PACKED = 8;
    private static final int LONGEST_PACKED_BYTES = 2_048;

    private final Admission admission;
    private final Coverages coverages;
    private final Shelf claims = new Shelf();
    private final Shelf packedPolicies = new Shelf();

    /** These outdate what was packed of the same policies before they grew. */
    private final Map<String, PolicyLedger> openPolicies = new HashMap<>();

    private final Map<String, ClaimLedger> openClaims = new HashMap<>();

    private final Totals totals = new Totals();

    public Ledger(Plan plan) {
        admission = new Admission(plan);
        coverages = Coverages.of(plan);
    }

    /**
     * Takes one event.
     *
     * @throws InvalidEvent after counting it as rejected; the ledger stays usable
     */
    public void add(Event event) {
        try {
            if (event instanceof ExposureEvent exposure) {
                add(admission.admit(exposure));
            } else if (event instanceof ClaimEvent claim) {
                add(admission.admit(claim), claim.transaction());
            }
        } catch (InvalidEvent invalid) {
            reject();
            throw invalid;
        }
    }

    /** Counts an event that could not even be read. */
    public void reject() {
        totals.count(Counter.RECEIVED, 1);
        totals.count(Counter.REJECTED, 1);
    }

    private void add(Segment segment) {
        PolicyLedger policy = open(segment.policy());
        if (policy.apply(segment, totals)) {
            keep(segment.policy(), policy);
        }
    }

    private void add(ClaimRevision revision, @Nullable String transaction) {
        ClaimLedger open = openClaims.get(revision.claim());
        if (open != null) {
            open.apply(revision, transaction, totals);
            return;
        }
        ClaimLedger claim = ClaimLedger.open(claims.get(revision.claim()));
        claim.apply(revision, transaction, totals);
        List<Posting> postings = claim.settle(totals);
        byte[] stored = claim.encode();
        if (stored.length > LONGEST_PACKED_BYTES) {
            openClaims.put(revision.claim(), claim);
        } else {
            claims.put(revision.claim(), stored);
        }
        post(postings);
    }

    /** Brings the totals up to date with the open ledgers. */
    private Totals settled() {
        for (ClaimLedger claim : openClaims.values()) {
            try {
                post(claim.settle(totals));
            } catch (InvalidEvent policyIsFull) {
                reject();
            }
        }
        openPolicies.values().forEach(policy -> policy.settle(totals));
        return totals;
    }

    private void post(List<Posting> postings) {
        for (Posting posting : postings) {
            PolicyLedger policy = open(posting.policy());
            if (policy.apply(posting, totals)) {
                keep(posting.policy(), policy);
            }
        }
    }

    private PolicyLedger open(String policy) {
        PolicyLedger open = openPolicies.get(policy);
        return open != null ? open : PolicyLedger.open(coverages, packedPolicies.get(policy));
    }

    private void keep(String id, PolicyLedger policy) {
        if (policy.size() <= LARGEST_PACKED
                && policy.sizeInBytes() <= LONGEST_PACKED_BYTES
                && !openPolicies.containsKey(id)) {
            policy.settle(totals);
            packedPolicies.put(id, policy.encode());
        } else {
            openPolicies.put(id, policy);
        }
    }

    /** The statistics so far. A territory whose events have all been taken back is not among them. */
    public SortedMap<StatisticsKey, Statistics> statistics() {
        return settled().changes.sum();
    }

    /** The statistics so far of one coverage, by territory. */
    public SortedMap<String, Statistics> statistics(String coverage) {
        SortedMap<String, Statistics> byTerritory = new TreeMap<>();
        statistics().forEach((key, statistics) -> {
            if (key.coverage().equals(coverage)) {
                byTerritory.put(key.territory(), statistics);
            }
        });
        return byTerritory;
    }

    /** Visits the statistics policy by policy, in no particular order. The shares sum to {@link #statistics()}. */
    public void forEachShare(PolicyShares visitor) {
        forEachShare(policy -> true, visitor);
    }

    /** The same for some policies. The others are not opened. */
    public void forEachShare(Predicate<String> wanted, PolicyShares visitor) {
        contribute(wanted, visitor, AccountSink.NONE);
    }

    /** Visits each account's share of the statistics, in no particular order. */
    public void forEachAccountShare(AccountSink visitor) {
        contribute(policy -> true, (policy, key, entry, weight) -> {}, visitor);
    }

    private void contribute(Predicate<String> wanted, PolicyShares visitor, AccountSink accounts) {
        settled();
        packedPolicies.forEach((id, stored) -> {
            if (wanted.test(id) && !openPolicies.containsKey(id)) {
                PolicyLedger.open(coverages, stored).contribute(visitor.of(id, accounts));
            }
        });
        openPolicies.forEach((id, policy) -> {
            if (wanted.test(id)) {
                policy.contribute(visitor.of(id, accounts));
            }
        });
    }

    public Tally tally() {
        return Tally.of(settled()::countOf);
    }

    /** The held claims, by id. */
    public List<HeldClaim> held() {
        return settled().held.values().stream()
                .sorted(Comparator.comparing(HeldClaim::claim))
                .toList();
    }

    /** Each id and revision that was stated in more than one way. */
    public List<Conflict> conflicts() {
        return totals.conflicts.stream()
                .sorted(Comparator.comparing(Conflict::describe))
                .toList();
    }

    @SuppressWarnings("EnumOrdinal") // An array in memory, touched twice per event; nothing is stored by ordinal.
    private static final class Totals implements LedgerSink {
        final Changes changes = new Changes();
        final long[] counts = new long[Counter.values().length];
        final Map<String, HeldClaim> held = new HashMap<>();
        final Set<Conflict> conflicts = new HashSet<>();

        long countOf(Counter counter) {
            return counts[counter.ordinal()];
        }

        @Override
        public void change(StatisticsKey key, Entry entry, long weight) {
            changes.add(key, entry, weight);
        }

        @Override
        public AccountSink accounts() {
            return AccountSink.NONE;
        }

        @Override
        public void count(Counter counter, int change) {
            counts[counter.ordinal()] += change;
        }

        @Override
        public void hold(HeldClaim claim) {
            held.put(claim.claim(), claim);
        }

        @Override
        public void release(String claim, String policy) {
            held.computeIfPresent(claim, (unused, known) -> known.policy().equals(policy) ? null : known);
        }

        @Override
        public void conflict(Conflict conflict) {
            conflicts.add(conflict);
        }
    }
}
