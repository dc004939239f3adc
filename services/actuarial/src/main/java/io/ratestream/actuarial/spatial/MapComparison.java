package io.ratestream.actuarial.spatial;

import io.ratestream.actuarial.model.Unfittable;
import io.ratestream.actuarial.plan.MapTerms;
import io.ratestream.actuarial.plan.SpatialKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A map's model beside its variations, all fitted to the same rows at the same dispersion: with and without the spatial
 * and period effects, with the other spatial prior, with the noise switched over, without the attributes, and under each
 * grouping into categories.
 *
 * @param candidates the lowest DIC first, and those that could not be fitted last
 */
public record MapComparison(List<Candidate> candidates) {

    /**
     * One choice of terms.
     *
     * @param planned whether it is the plan's own
     * @param failure why it could not be fitted, in which case its figures are NaN
     */
    public record Candidate(
            MapTerms terms,
            boolean planned,
            double meanDeviance,
            double effectiveParameters,
            @Nullable String failure) {
        public double dic() {
            return meanDeviance + effectiveParameters;
        }
    }

    /** Fits the variations of a fit. Those of the period effect are left out where there is only one period. */
    public static MapComparison of(MapModel model, MapFit planned, List<String> groupings) {
        return new MapComparison(new ArrayList<>(variations(planned.terms(), model, groupings))
                .parallelStream()
                        .map(terms -> candidate(model, planned, terms))
                        .sorted(Comparator.comparingDouble(Candidate::dic))
                        .toList());
    }

    public Candidate best() {
        return candidates.get(0);
    }

    public Candidate planned() {
        return candidates.stream().filter(Candidate::planned).findFirst().orElseThrow();
    }

    private static Set<MapTerms> variations(MapTerms own, MapModel model, List<String> groupings) {
        SpatialKind spatial = own.spatial() == SpatialKind.NONE ? SpatialKind.BYM2 : own.spatial();
        Set<MapTerms> variations = new LinkedHashSet<>(List.of(own));
        for (SpatialKind kind : model.hasPlaces() ? List.of(spatial, SpatialKind.NONE) : List.of(own.spatial())) {
            variations.add(own.withSpatial(kind));
            if (model.hasPeriods()) {
                variations.add(own.withSpatial(kind).withPeriod(!own.period()));
            }
        }
        if (model.hasNeighbours()) {
            variations.add(own.withSpatial(spatial == SpatialKind.BYM2 ? SpatialKind.CAR : SpatialKind.BYM2));
        }
        // In a single period, noise is an independent effect, which every prior but these two already has.
        boolean lacksIndependent = own.spatial() == SpatialKind.CAR || own.spatial() == SpatialKind.NONE;
        variations.add(
                model.hasPeriods() || lacksIndependent
                        ? own.withNoise(!own.noise())
                        : own.withSpatial(SpatialKind.NONE).withNoise(false));
        groupings.forEach(grouping -> variations.add(own.withCategories(grouping)));
        variations.add(own.withCategories(null));
        variations.add(own.withoutAttributes());
        return variations;
    }

    private static Candidate candidate(MapModel model, MapFit planned, MapTerms terms) {
        boolean own = terms.equals(planned.terms());
        try {
            MapFit fit = own ? planned : model.fit(terms, planned.dispersion());
            return new Candidate(terms, own, fit.meanDeviance(), fit.effectiveParameters(), null);
        } catch (Unfittable e) {
            return new Candidate(terms, false, Double.NaN, Double.NaN, String.valueOf(e.getMessage()));
        }
    }
}
