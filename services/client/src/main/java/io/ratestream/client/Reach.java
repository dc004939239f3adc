package io.ratestream.client;

/**
 * The values that bands, or a curve's grid, price without a caution, as {@code docs/reference/quoting.md} specifies.
 *
 * <p>Statistics keep a band and not its values, so the book's extremes are judged from the edges. A drafted curve leaves
 * out a thousandth of the book at each end. Two thirds of its span further on, an exponential tail is down to one risk
 * in 100,000, and a lognormal one is below that after a quarter of the span of the logarithms. Coarse bands stop well
 * short of the book's end, so the open one is also allowed four times the width of the one before it.
 */
record Reach(double lowest, double highest) {
    static Reach of(double[] edges) {
        int count = edges.length;
        if (count < 2) {
            return new Reach(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        }
        double first = edges[0];
        double last = edges[count - 1];
        double span = last - first;
        double ratio = first > 0 ? Math.sqrt(Math.sqrt(last / first)) : 1;
        double above = Math.max(Math.max(2 * span / 3, last * (ratio - 1)), 4 * (last - edges[count - 2]));
        double oneStepDown = first - (edges[1] - first);
        double lowest = first < 0 ? first - 2 * span / 3 : first / ratio;
        return new Reach(
                Math.min(lowest, first > 0 ? Math.max(0, oneStepDown) : oneStepDown), last + Math.min(2 * span, above));
    }

    boolean excludes(double value) {
        return value < lowest || value > highest;
    }
}
