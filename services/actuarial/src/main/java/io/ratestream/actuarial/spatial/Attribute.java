package io.ratestream.actuarial.spatial;

import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * A number about each territory, measured from its average over the map. A territory that lacks it is taken to be
 * average.
 *
 * @param spread the standard deviation over the map; 0 if it is the same everywhere
 */
record Attribute(String name, List<Double> centred, double spread) {

    static Attribute of(String name, Map<String, Double> values, NeighbourGraph graph) {
        SummaryStatistics summary = new SummaryStatistics();
        graph.names().stream().filter(values::containsKey).map(values::get).forEach(summary::addValue);
        boolean varies = summary.getN() > 1 && summary.getMax() > summary.getMin();
        double mean = varies ? summary.getMean() : 0;
        return new Attribute(
                name,
                graph.names().stream()
                        .map(territory -> varies ? values.getOrDefault(territory, mean) - mean : 0)
                        .toList(),
                varies ? summary.getStandardDeviation() : 0);
    }
}
