package io.ratestream.intake.book;

import io.ratestream.actuarial.ledger.Conflict;
import io.ratestream.actuarial.ledger.HeldClaim;
import io.ratestream.actuarial.ledger.Ledger;
import io.ratestream.actuarial.ledger.PolicyShares;
import io.ratestream.actuarial.ledger.Tally;
import io.ratestream.actuarial.plan.Columns.Field;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.statistics.Entry;
import io.ratestream.actuarial.statistics.StatisticsKey;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What a ledger made of the files' events, kept after the ledger itself is let go.
 *
 * @param overlapping the policies that have two segments of one coverage in force on the same day, sorted
 * @param lookalikes for the policy of a held claim, a policy with exposure whose id differs only in leading zeros
 */
record Settlement(
        Tally tally,
        List<HeldClaim> held,
        List<Conflict> conflicts,
        List<String> overlapping,
        SortedMap<String, String> lookalikes) {
    static Settlement of(Plan plan, Ledger ledger) {
        List<HeldClaim> held = ledger.held();
        Survey survey = new Survey(held);
        boolean dated = plan.columns().exposures().containsKey(Field.START);
        if (dated || !survey.unmatched.isEmpty()) {
            ledger.forEachShare(policy -> dated || survey.unmatched.containsKey(withoutZeros(policy)), survey);
            survey.finishPolicy();
        }
        return new Settlement(
                ledger.tally(),
                held,
                ledger.conflicts(),
                survey.overlapping.stream().sorted().toList(),
                survey.lookalikes);
    }

    /** The id without the zeros that lead any number in it. */
    private static String withoutZeros(String id) {
        StringBuilder kept = null;
        boolean inNumber = false;
        for (int i = 0; i < id.length(); i++) {
            char next = id.charAt(i);
            if (next == '0' && !inNumber && i + 1 < id.length() && isDigit(id.charAt(i + 1))) {
                kept = kept == null ? new StringBuilder().append(id, 0, i) : kept;
            } else {
                inNumber = isDigit(next);
                if (kept != null) {
                    kept.append(next);
                }
            }
        }
        return kept == null ? id : kept.toString();
    }

    private static boolean isDigit(char character) {
        return character >= '0' && character <= '9';
    }

    /** Goes through the policies, each of whose shares come together. */
    private static final class Survey implements PolicyShares {
        private record Change(String coverage, int day, long segments) {}

        final Map<String, String> unmatched = new HashMap<>();
        final SortedMap<String, String> lookalikes = new TreeMap<>();
        final List<String> overlapping = new ArrayList<>();
        private final List<Change> changes = new ArrayList<>();
        private String current = "";

        Survey(List<HeldClaim> held) {
            held.stream()
                    .filter(claim -> claim.reason() == HeldClaim.Reason.NO_POLICY)
                    .forEach(claim -> unmatched.put(withoutZeros(claim.policy()), claim.policy()));
        }

        @Override
        public void add(String policy, StatisticsKey key, Entry entry, long weight) {
            if (!policy.equals(current)) {
                finishPolicy();
                current = policy;
                String claimed = unmatched.isEmpty() ? null : unmatched.get(withoutZeros(policy));
                if (claimed != null) {
                    lookalikes.put(claimed, policy);
                }
            }
            if (entry instanceof Entry.InForce change) {
                changes.add(new Change(key.coverage(), change.day(), weight));
            }
        }

        void finishPolicy() {
            if (changes.size() > 2) {
                changes.sort(Comparator.comparing(Change::coverage)
                        .thenComparingInt(Change::day)
                        .thenComparingLong(Change::segments));
                long inForce = 0;
                for (Change change : changes) {
                    inForce += change.segments();
                    if (inForce > 1) {
                        overlapping.add(current);
                        break;
                    }
                }
            }
            changes.clear();
        }
    }
}
