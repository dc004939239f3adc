package io.ratestream.actuarial.aggregate;

import io.ratestream.actuarial.frequency.Counts;
import java.util.List;

/** The posterior predictive distribution of a period's number of claims: an equal mixture over parameter draws. */
public final class ClaimCount {

    private final List<Counts> draws;

    ClaimCount(List<Counts> draws) {
        this.draws = draws;
    }

    public double mean() {
        return draws.stream().mapToDouble(Counts::mean).sum() / draws.size();
    }

    public double sd() {
        double mean = mean();
        return Math.sqrt(draws.stream()
                        .mapToDouble(count -> count.variance() + Math.pow(count.mean() - mean, 2))
                        .sum()
                / draws.size());
    }

    public double probabilityAtMost(long claims) {
        return draws.stream()
                        .mapToDouble(count -> count.probabilityAtMost(claims))
                        .sum()
                / draws.size();
    }

    /** The smallest count that is not exceeded with this probability. */
    public long quantile(double probability) {
        // Cantelli's inequality brackets it.
        long low = (long) Math.max(0, mean() - sd() * Math.sqrt((1 - probability) / probability));
        long high = (long) Math.ceil(mean() + sd() * Math.sqrt(probability / (1 - probability)));
        while (low < high) {
            long middle = low + (high - low) / 2;
            if (probabilityAtMost(middle) >= probability) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
