package io.ratestream.actuarial.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a model on the map holds besides the rating factors.
 *
 * @param categories the grouping whose categories each get an effect
 * @param attributes the numbers about each territory that get a slope
 * @param period whether each period gets an effect
 * @param months the length of a period: 12, 3 or 1
 * @param noise whether each territory gets a passing effect in each period
 */
public record MapTerms(
        @Nullable String categories,
        List<String> attributes,
        SpatialKind spatial,
        boolean period,
        int months,
        boolean noise) {

    public MapTerms withSpatial(SpatialKind kind) {
        return new MapTerms(categories, attributes, kind, period, months, noise);
    }

    public MapTerms withPeriod(boolean on) {
        return new MapTerms(categories, attributes, spatial, on, months, noise);
    }

    public MapTerms withNoise(boolean on) {
        return new MapTerms(categories, attributes, spatial, period, months, on);
    }

    public MapTerms withCategories(@Nullable String grouping) {
        return new MapTerms(grouping, attributes, spatial, period, months, noise);
    }

    public MapTerms withoutAttributes() {
        return new MapTerms(categories, List.of(), spatial, period, months, noise);
    }

    /** The period term as a plan writes it. */
    public String periodKey() {
        return !period ? "none" : months == 12 ? "year" : months == 3 ? "quarter" : "month";
    }

    /** Whether a territory's effect depends on its neighbours'. */
    boolean usesNeighbours() {
        return spatial != SpatialKind.NONE && spatial != SpatialKind.INDEPENDENT;
    }

    String definition() {
        return List.of(categories == null ? "" : categories, attributes, spatial.key(), period, months, noise)
                .toString();
    }
}
