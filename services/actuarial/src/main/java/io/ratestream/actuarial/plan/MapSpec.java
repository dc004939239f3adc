package io.ratestream.actuarial.plan;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The plan's map, with the content of its files.
 *
 * @param groupings the ways of grouping territories into categories that are worth comparing
 * @param frequency the terms of the frequency model; absent when frequency borrows from donors instead
 * @param severity the same for severity, which the map models only under the gamma family
 * @param refresh how often the map is refitted; absent to follow the plan's {@code donorRefresh}
 */
public record MapSpec(
        Geography geography,
        List<String> groupings,
        @Nullable MapTerms frequency,
        @Nullable MapTerms severity,
        MapPriors priors,
        @Nullable Duration refresh) {

    /** Digests all that can change a table: not the timer, the files' names, or the order of their rows. */
    void addTo(Fingerprint digest) {
        for (MapTerms terms : new MapTerms[] {frequency, severity}) {
            digest.add(terms == null ? "none" : terms.definition());
        }
        digest.add(priors.definition());
        geography.addTo(digest);
    }
}
