package io.ratestream.actuarial.posterior;

import java.util.ArrayList;
import java.util.List;

/**
 * Cuts an ordered list of normal components into runs of neighbours that one normal can stand for. The cheapest pair is
 * merged first, at the bound on the information lost that Runnalls (2007) gives.
 */
final class Runs {

    /** The components from one index up to another. */
    record Run(int from, int to) {
        int length() {
            return to - from;
        }

        boolean holds(int index) {
            return from <= index && index < to;
        }
    }

    record Moments(double weight, double mean, double variance) {
        static final Moments NONE = new Moments(0, 0, 1);

        Moments plus(Moments other) {
            if (weight == 0 || other.weight == 0) {
                return weight == 0 ? other : this;
            }
            double share = other.weight / (weight + other.weight);
            double gap = other.mean - mean;
            return new Moments(
                    weight + other.weight,
                    mean + share * gap,
                    (1 - share) * variance + share * other.variance + share * (1 - share) * gap * gap);
        }

        private double entropy() {
            return 0.5 * weight * Math.log(variance);
        }
    }

    private Runs() {}

    /**
     * At most {@code most} runs, of components that differ alike in this many dimensions.
     *
     * @param negligible the loss, in nats, that a merge may cause even when there are few enough runs already
     */
    static List<Run> of(List<Moments> components, int dimensions, int most, double negligible) {
        List<Moments> merged = new ArrayList<>(components);
        List<Run> runs = new ArrayList<>();
        for (int i = 0; i < merged.size(); i++) {
            runs.add(new Run(i, i + 1));
        }
        while (runs.size() > 1) {
            int cheapest = 0;
            double least = Double.POSITIVE_INFINITY;
            for (int i = 0; i + 1 < merged.size(); i++) {
                Moments left = merged.get(i);
                Moments right = merged.get(i + 1);
                double loss = dimensions * (left.plus(right).entropy() - left.entropy() - right.entropy());
                if (loss < least) {
                    least = loss;
                    cheapest = i;
                }
            }
            if (runs.size() <= most && least > negligible) {
                break;
            }
            Moments absorbed = merged.remove(cheapest + 1);
            merged.set(cheapest, merged.get(cheapest).plus(absorbed));
            Run next = runs.remove(cheapest + 1);
            runs.set(cheapest, new Run(runs.get(cheapest).from(), next.to()));
        }
        return runs;
    }
}
