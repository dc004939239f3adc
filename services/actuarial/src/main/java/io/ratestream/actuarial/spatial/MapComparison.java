package io.ratestream.actuarial.spatial;

import io.ratestream.actuarial.plan.MapTerms;
import io.ratestream.actuarial.plan.SpatialKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A map's model beside its variations, all fitted to the same rows at the same dispersion: with and without the spatial
 * and period effects, with the other spatial prior, with the noise switched over, and under each grouping into
 * categories.
 *
 * @param candidates the lowest DIC first
 */
public record MapComparison(List<Candidate> candidates) {

    /**
     * One choice of terms.
     *
     * @param planned whether it is the plan's own
     */
    public record Candidate(MapTerms terms, boolean planned, double meanDeviance, double effectiveParameters) {
        public double dic() {
            return meanDeviance + effectiveParameters;
        }
    }

    /** Fits the variations of a fit. Those of the period effect are left out where there is only one period. */
    public static MapComparison of(MapModel model, MapFit planned, List<String> groupings) {
        MapTerms own = planned.terms();
        SpatialKind spatial = own.spatial() == SpatialKind.NONE ? SpatialKind.BYM2 : own.spatial();
        Set<MapTerms> variations = new LinkedHashSet<>(List.of(own));
        for (SpatialKind kind : List.of(spatial, SpatialKind.NONE)) {
            variations.add(own.withSpatial(kind));
            if (model.hasPeriods()) {
                variations.add(own.withSpatial(kind).withPeriod(!own.period()));
            }
        }
        variations.add(own.withSpatial(spatial == SpatialKind.BYM2 ? SpatialKind.CAR : SpatialKind.BYM2));
        // In a single period, noise is an independent effect, which every prior but these two already has.
        boolean lacksIndependent = own.spatial() == SpatialKind.CAR || own.spatial() == SpatialKind.NONE;
        variations.add(
                model.hasPeriods() || lacksIndependent
                        ? own.withNoise(!own.noise())
                        : own.withSpatial(SpatialKind.NONE).withNoise(!own.noise()));
        groupings.forEach(grouping -> variations.add(own.withCategories(grouping)));
        variations.add(own.withCategories(null));
        return new MapComparison(new ArrayList<>(variations)
                .parallelStream()
                        .map(terms -> terms.equals(own) ? planned : model.fit(terms, planned.dispersion()))
                        .map(fit -> new Candidate(
                                fit.terms(), fit.terms().equals(own), fit.meanDeviance(), fit.effectiveParameters()))
                        .sorted(Comparator.comparingDouble(Candidate::dic))
                        .toList());
    }

    public Candidate best() {
        return candidates.get(0);
    }

    public Candidate planned() {
        return candidates.stream().filter(Candidate::planned).findFirst().orElseThrow();
    }
}
