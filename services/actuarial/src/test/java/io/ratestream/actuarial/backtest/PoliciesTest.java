package io.ratestream.actuarial.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.actuarial.statistics.Cell;
import io.ratestream.actuarial.statistics.Entry;
import io.ratestream.actuarial.statistics.Statistics;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class PoliciesTest {
    private static final int POLICIES = 2000;

    @Property(tries = 10, seed = "1")
    void theHalvesShareNothingAndKeepEachPolicyWhole(@ForAll long seed) {
        Policies policies = policies(IntStream.range(0, POLICIES));

        Statistics heldOut = policies.between(seed, 0, 0.5);

        assertThat(heldOut.plus(policies.between(seed, 0.5, 1))).isEqualTo(policies.between(seed, 0, 1));
        Map<Integer, Long> shares = new HashMap<>();
        heldOut.forEach(
                (entry, weight) -> shares.merge(((Entry.Earned) entry).cell().code(0), weight, Long::sum));
        assertThat(shares).hasSizeBetween(900, 1100);
        assertThat(shares.values()).containsOnly(3L);
    }

    @Property(tries = 5, seed = "2")
    void aSplitDependsOnTheSeedAndNotOnTheOrderOfTheFiles(@ForAll long seed) {
        Statistics half = policies(IntStream.range(0, POLICIES)).between(seed, 0, 0.5);
        Policies reversed = policies(IntStream.range(0, POLICIES).map(i -> POLICIES - 1 - i));

        assertThat(reversed.between(seed, 0, 0.5)).isEqualTo(half);
        assertThat(reversed.between(seed + 1, 0, 0.5)).isNotEqualTo(half);
    }

    /** Each policy has two entries, which name it in their cells. */
    private static Policies policies(IntStream numbers) {
        Policies policies = new Policies();
        numbers.forEach(i -> {
            policies.add("P" + i, new Entry.Earned(Cell.of(i, 0), null), 1);
            policies.add("P" + i, new Entry.Earned(Cell.of(i, 1), null), 2);
        });
        return policies;
    }
}
