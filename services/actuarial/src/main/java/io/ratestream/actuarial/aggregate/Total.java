package io.ratestream.actuarial.aggregate;

/** The distribution of a period's total loss S. */
interface Total {

    /** P(S > amount). */
    double survival(double amount);

    /** The expected part of S that lies between two amounts, of which the second may be infinite. */
    double between(double from, double to);

    /** The smallest total that is exceeded with a probability of 1 − {@code probability} at most. */
    default double quantile(double probability) {
        double tail = 1 - probability;
        if (survival(0) <= tail) {
            return 0;
        }
        double high = 1;
        while (survival(high) > tail && high < Double.MAX_VALUE / 16) {
            high *= 16;
        }
        double low = 0;
        for (int halvings = 0; halvings < 200 && high - low > 1e-9 * high; halvings++) {
            double middle = (low + high) / 2;
            if (survival(middle) > tail) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    /** TVaR: the mean total in the worst 1 − {@code probability} of periods. */
    default double tailMean(double probability) {
        double quantile = quantile(probability);
        return quantile + between(quantile, Double.POSITIVE_INFINITY) / (1 - probability);
    }
}
