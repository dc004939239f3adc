package io.ratestream.actuarial.zoning;

/**
 * Some territories, as far as their spread needs: their weight, and their weighted sum of values.
 *
 * @param weight positive
 */
record Cluster(double weight, double sum) {

    static Cluster of(double weight, double value) {
        return new Cluster(weight, weight * value);
    }

    double mean() {
        return sum / weight;
    }

    Cluster plus(Cluster other) {
        return new Cluster(weight + other.weight, sum + other.sum);
    }

    Cluster minus(Cluster other) {
        return new Cluster(weight - other.weight, sum - other.sum);
    }

    /** Ward's cost: what joining the two adds to the weighted sum of squares. */
    double costOfJoining(Cluster other) {
        double gap = mean() - other.mean();
        return weight * other.weight / (weight + other.weight) * gap * gap;
    }
}
