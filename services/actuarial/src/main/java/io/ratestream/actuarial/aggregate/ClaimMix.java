package io.ratestream.actuarial.aggregate;

import io.ratestream.actuarial.severity.ClaimSize;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** The amount of a claim taken at random from a portfolio: a mixture of distributions, each cut off at a limit. */
final class ClaimMix {

    /** The ratio of a slab's ends. Means are kept exactly, and a claim's variance gains under 0.2% of its square. */
    private static final double SLAB_RATIO = 1.12;

    private static final double NEGLIGIBLE_TAIL = 1e-11;
    private static final double LARGEST = 1e100;

    /** Claims that cost min(size, limit), of which {@code claims} are expected. */
    record Part(double claims, ClaimSize size, double limit) {}

    /** Probability spread evenly between two amounts, which may be equal. */
    record Slab(double from, double to, double mass) {}

    private final List<Part> parts;
    private final double[] cumulative;
    private final double claims;

    /** Takes parts of which at least one expects a claim. */
    ClaimMix(List<Part> given) {
        parts = given.stream().filter(part -> part.claims() > 0).toList();
        cumulative = parts.stream().mapToDouble(Part::claims).toArray();
        for (int i = 1; i < cumulative.length; i++) {
            cumulative[i] += cumulative[i - 1];
        }
        claims = cumulative[cumulative.length - 1];
    }

    double mean() {
        return limitedMoment(1, Double.POSITIVE_INFINITY);
    }

    double limitedMoment(int order, double limit) {
        double sum = 0;
        for (Part part : parts) {
            sum += part.claims() * part.size().limitedMoment(order, Math.min(limit, part.limit()));
        }
        return sum / claims;
    }

    double survival(double amount) {
        double sum = 0;
        for (Part part : parts) {
            sum += amount < part.limit() ? part.claims() * part.size().survival(amount) : 0;
        }
        return sum / claims;
    }

    /** An amount, to within a factor of two, that no more than this share of claims exceed. */
    double exceededBy(double share) {
        double amount =
                parts.stream().mapToDouble(part -> part.size().smallest()).min().orElseThrow();
        while (survival(amount) > share && amount < LARGEST) {
            amount *= 2;
        }
        return amount;
    }

    double draw(UniformRandomProvider random) {
        int found = parts.size() == 1 ? 0 : Arrays.binarySearch(cumulative, random.nextDouble() * claims);
        Part part = parts.get(found < 0 ? -found - 1 : found);
        return Math.min(part.size().draw(random), part.limit());
    }

    /** The distribution as slabs, each with the probability and the mean of the stretch of amounts it stands for. */
    List<Slab> slabs() {
        List<Slab> slabs = new ArrayList<>();
        for (Part part : parts) {
            double share = part.claims() / claims;
            double from = 0;
            double beyond = 1;
            double meanBelow = 0;
            double to = part.size().smallest();
            while (beyond > NEGLIGIBLE_TAIL && from < Math.min(part.limit(), LARGEST)) {
                to = Math.min(to, part.limit());
                double beyondNext = part.size().survival(to);
                double meanBelowNext = part.size().limitedMoment(1, to) - to * beyondNext;
                double mass = beyond - beyondNext;
                if (mass > 0) {
                    double centre = Math.max(from, Math.min(to, (meanBelowNext - meanBelow) / mass));
                    double half = Math.min(centre - from, to - centre);
                    slabs.add(new Slab(centre - half, centre + half, share * mass));
                }
                from = to;
                to *= SLAB_RATIO;
                beyond = beyondNext;
                meanBelow = meanBelowNext;
            }
            slabs.add(new Slab(from, from, share * beyond));
        }
        return slabs;
    }
}
