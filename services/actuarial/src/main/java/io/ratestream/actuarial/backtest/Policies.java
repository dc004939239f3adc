package io.ratestream.actuarial.backtest;

import io.ratestream.actuarial.statistics.Entry;
import io.ratestream.actuarial.statistics.Statistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One territory's statistics, kept by policy so that they can be split at random with each policy whole.
 *
 * <p>A split gives every policy a place in [0, 1) by hashing its id with the seed, so it does not depend on the order
 * of the files. Once filled, it may be read by several threads.
 */
public final class Policies {
    private final Map<Entry, Integer> numbers = new HashMap<>();
    private final List<Entry> entries = new ArrayList<>();

    // One element for each share of a policy in an entry.
    private long[] policies = new long[16];
    private int[] entryNumbers = new int[16];
    private long[] weights = new long[16];
    private int size;

    public void add(String policy, Entry entry, long weight) {
        if (size == policies.length) {
            policies = Arrays.copyOf(policies, 2 * size);
            entryNumbers = Arrays.copyOf(entryNumbers, 2 * size);
            weights = Arrays.copyOf(weights, 2 * size);
        }
        long hash = 0;
        for (int i = 0; i < policy.length(); i++) {
            hash = mix(hash + policy.charAt(i));
        }
        Integer known = numbers.putIfAbsent(entry, entries.size());
        if (known == null) {
            entries.add(entry);
        }
        policies[size] = hash;
        entryNumbers[size] = known == null ? entries.size() - 1 : known;
        weights[size++] = weight;
    }

    /** The statistics of the policies whose place under this seed is in [from, to). */
    public Statistics between(long seed, double from, double to) {
        long salt = mix(seed);
        long[] sums = new long[entries.size()];
        for (int i = 0; i < size; i++) {
            double place = (mix(policies[i] ^ salt) >>> 11) * 0x1p-53;
            if (place >= from && place < to) {
                sums[entryNumbers[i]] += weights[i];
            }
        }
        Statistics.Builder statistics = new Statistics.Builder();
        for (int number = 0; number < sums.length; number++) {
            if (sums[number] != 0) {
                statistics.add(entries.get(number), sums[number]);
            }
        }
        return statistics.build();
    }

    /** One step of the SplitMix64 generator. */
    private static long mix(long state) {
        long z = state + 0x9e3779b97f4a7c15L;
        z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }
}
