package io.ratestream.actuarial.zoning;

import io.ratestream.actuarial.zoning.Zoning.Place;
import io.ratestream.actuarial.zoning.Zoning.Zone;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * New zones against the ones in use.
 *
 * <p>Zones in use that are all numbered as the new ones are, from 1, are compared by number. Zones under any other
 * names are first paired with the new ones, the two with most territories in common first. A territory changes zone
 * when its new zone is not the one paired with its old.
 */
public final class Rezoning {
    private final Zoning proposed;
    private final Map<String, String> current;
    private final Map<Integer, String> predecessors = new HashMap<>();
    private final Map<String, Double> currentRates = new HashMap<>();
    private final double currentExplained;

    /**
     * A territory that changes zone.
     *
     * @param change of its rate, from its old zone's to its new zone's, both worked out from today's posterior
     */
    public record Move(Place place, String from, Zone to, double change) {}

    private record Overlap(int zone, String name, long territories) {}

    /** Takes each territory's zone in use. At least one of the zoned territories must have one. */
    public Rezoning(Zoning proposed, Map<String, String> current) {
        this.proposed = proposed;
        this.current = Map.copyOf(current);
        List<Place> known = proposed.places().stream()
                .filter(place -> current.containsKey(place.territory()))
                .toList();
        List<String> names =
                known.stream().map(this::nameOf).distinct().sorted().toList();
        Zoning inUse = Zoning.of(
                known,
                known.stream()
                        .mapToInt(place -> Collections.binarySearch(names, nameOf(place)))
                        .toArray());
        inUse.zones().forEach(zone -> currentRates.put(nameOf(zone.places().get(0)), zone.rate()));
        currentExplained = inUse.explained();
        proposed.zones().forEach(zone -> predecessors.put(zone.number(), String.valueOf(zone.number())));
        if (!isNumberedByRate(inUse)) {
            predecessors.clear();
            pairByOverlap();
        }
    }

    /** The zone in use that a new zone takes over from, if any. */
    public Optional<String> predecessor(Zone zone) {
        return Optional.ofNullable(predecessors.get(zone.number()));
    }

    public Optional<String> currentZone(String territory) {
        return Optional.ofNullable(current.get(territory));
    }

    /** As {@link Zoning#explained}, for the zones in use. */
    public double currentExplained() {
        return currentExplained;
    }

    /** The territories that change zone, the largest change of rate first. One with no zone in use is not among them. */
    public List<Move> moves() {
        List<Move> moves = new ArrayList<>();
        for (Zone zone : proposed.zones()) {
            for (Place place : zone.places()) {
                String from = current.get(place.territory());
                if (from != null && !from.equals(predecessors.get(zone.number()))) {
                    double before = Objects.requireNonNull(currentRates.get(from));
                    moves.add(new Move(place, from, zone, zone.rate() / before - 1));
                }
            }
        }
        moves.sort(Comparator.<Move>comparingDouble(move -> -Math.abs(Math.log1p(move.change)))
                .thenComparing(move -> move.place.territory()));
        return moves;
    }

    /** Whether the zones in use bear the new zones' numbers, and do not count down from the dearest. */
    private boolean isNumberedByRate(Zoning inUse) {
        List<String> byRate =
                inUse.zones().stream().map(zone -> nameOf(zone.places().get(0))).toList();
        if (!predecessors.values().containsAll(byRate)) {
            return false;
        }
        List<Integer> numbers = byRate.stream().map(Integer::valueOf).toList();
        return numbers.size() == 1
                || !numbers.equals(
                        numbers.stream().sorted(Comparator.reverseOrder()).toList());
    }

    private void pairByOverlap() {
        List<Overlap> overlaps = new ArrayList<>();
        for (Zone zone : proposed.zones()) {
            zone.places().stream()
                    .filter(place -> current.containsKey(place.territory()))
                    .collect(Collectors.groupingBy(this::nameOf, TreeMap::new, Collectors.counting()))
                    .forEach((name, territories) -> overlaps.add(new Overlap(zone.number(), name, territories)));
        }
        overlaps.sort(Comparator.comparingLong(overlap -> -overlap.territories));
        for (Overlap overlap : overlaps) {
            if (!predecessors.containsValue(overlap.name)) {
                predecessors.putIfAbsent(overlap.zone, overlap.name);
            }
        }
    }

    private String nameOf(Place place) {
        return Objects.requireNonNull(current.get(place.territory()));
    }
}
