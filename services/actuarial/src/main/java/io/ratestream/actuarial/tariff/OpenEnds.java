package io.ratestream.actuarial.tariff;

import io.ratestream.actuarial.plan.Decimals;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;

/**
 * How far a tariff's open bands price without a caution. The rule and the words are the client's, which this module
 * cannot use; {@code docs/reference/quoting.md} specifies both.
 */
final class OpenEnds {
    private final boolean curve;
    private double floor = Double.NEGATIVE_INFINITY;
    private double ceiling = Double.POSITIVE_INFINITY;

    /** Takes the bands by their lower edges, of which the first is infinite if that band is open. */
    OpenEnds(NavigableMap<Double, TariffLine> bands) {
        List<Double> edges = new ArrayList<>(bands.keySet());
        curve = edges.get(0).isInfinite();
        if (curve) {
            edges.remove(0);
            // A curve's first band is named after its start. Any other is taken to be as wide as the next.
            double named = Decimals.parse(bands.firstEntry().getValue().level());
            if (!edges.isEmpty() && named < edges.get(0)) {
                edges.add(0, named);
            } else if (edges.size() > 1) {
                edges.add(0, 2 * edges.get(0) - edges.get(1));
            }
        }
        if (edges.size() < 2) {
            return;
        }
        double start = edges.get(0);
        double end = edges.get(edges.size() - 1);
        double tail = 2 * (end - start) / 3;
        double stepBelow = start - (edges.get(1) - start);
        double beyond = Math.max(tail, 4 * (end - edges.get(edges.size() - 2)));
        if (start > 0) {
            double ratio = Math.sqrt(Math.sqrt(end / start));
            floor = Math.min(start / ratio, Math.max(0, stepBelow));
            beyond = Math.max(beyond, end * (ratio - 1));
        } else {
            floor = start == 0 ? stepBelow : Math.min(stepBelow, start - tail);
        }
        if (bands.lastEntry().getValue().below() == null) {
            ceiling = end + Math.min(beyond, 2 * (end - start));
        }
    }

    /** What is wrong with a number that is in one of the bands, if anything. */
    Optional<String> doubt(double number) {
        return number < floor || number > ceiling
                ? Optional.of(curve ? "is far beyond the curve's end" : "is far above the last band's edge")
                : Optional.empty();
    }
}
