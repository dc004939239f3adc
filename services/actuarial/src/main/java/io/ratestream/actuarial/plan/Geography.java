package io.ratestream.actuarial.plan;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the territories before any experience, as it was given.
 *
 * @param territories all those that any of the map's files names
 * @param links not yet cleaned: there may be repeats, self-links and links given one way only
 * @param categories for each grouping, each territory's category
 * @param attributes for each attribute, each territory's value
 * @param shapes a GeoJSON feature collection, with one feature for each territory that has a shape, named by its
 *     {@code territory} property
 * @param notes what reading the files found, in plain sentences
 */
public record Geography(
        SortedSet<String> territories,
        List<Link> links,
        Map<String, Map<String, String>> categories,
        Map<String, Map<String, Double>> attributes,
        @Nullable String shapes,
        List<String> notes) {

    public static final Geography EMPTY = ofLinks(List.of(), List.of());

    /** One territory's claim to border another. */
    public record Link(String from, String to) {}

    public Geography {
        territories = Collections.unmodifiableSortedSet(new TreeSet<>(territories));
    }

    /** The territories at either end of the links, and some that may have none. */
    public static Geography ofLinks(List<Link> links, List<String> alsoNamed) {
        SortedSet<String> named = new TreeSet<>(alsoNamed);
        for (Link link : links) {
            named.add(link.from());
            named.add(link.to());
        }
        return new Geography(named, List.copyOf(links), Map.of(), Map.of(), null, List.of());
    }

    Geography and(Geography other) {
        SortedSet<String> named = new TreeSet<>(territories);
        named.addAll(other.territories);
        return new Geography(
                named,
                Stream.concat(links.stream(), other.links.stream()).toList(),
                merged(categories, other.categories),
                merged(attributes, other.attributes),
                shapes == null ? other.shapes : shapes,
                Stream.concat(notes.stream(), other.notes.stream()).toList());
    }

    /** The same, with more notes. */
    public Geography noting(List<String> more) {
        return and(new Geography(territories, List.of(), Map.of(), Map.of(), null, more));
    }

    void addTo(Fingerprint digest) {
        Map<String, SortedSet<String>> later = new TreeMap<>();
        territories.forEach(territory -> later.put(territory, new TreeSet<>()));
        for (Link link : links) {
            int order = link.from().compareTo(link.to());
            if (order != 0) {
                later.computeIfAbsent(order < 0 ? link.from() : link.to(), territory -> new TreeSet<>())
                        .add(order < 0 ? link.to() : link.from());
            }
        }
        later.forEach((territory, neighbours) ->
                neighbours.forEach(digest.add(territory).add("[" + neighbours.size())::add));
        new TreeMap<>(categories).forEach((name, values) -> {
            digest.add(name).add("{" + values.size());
            new TreeMap<>(values)
                    .forEach((territory, value) -> digest.add(territory).add(value));
        });
        new TreeMap<>(attributes).forEach((name, values) -> {
            digest.add(name).add("{" + values.size());
            new TreeMap<>(values)
                    .forEach((territory, value) -> digest.add(territory).add(Double.toHexString(value)));
        });
    }

    private static <V> Map<String, V> merged(Map<String, V> first, Map<String, V> second) {
        Map<String, V> both = new HashMap<>(first);
        both.putAll(second);
        return Map.copyOf(both);
    }
}
