package io.ratestream.actuarial.zoning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratestream.actuarial.plan.Geography;
import io.ratestream.actuarial.spatial.NeighbourGraph;
import io.ratestream.actuarial.table.Estimate;
import io.ratestream.actuarial.zoning.Zoning.Place;
import io.ratestream.actuarial.zoning.Zoning.Zone;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ZoningTest {
    private static String name(int place) {
        return String.valueOf((char) ('A' + place));
    }

    private static Place place(int index, double rate, double exposure) {
        return new Place(name(index), new Estimate(rate, rate, rate), exposure);
    }

    private static List<Place> places(double... rates) {
        return IntStream.range(0, rates.length)
                .mapToObj(i -> place(i, rates[i], 1))
                .toList();
    }

    private static List<Place> places(Random random, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> place(i, Math.exp(random.nextGaussian()), random.nextInt(5) * random.nextDouble()))
                .toList();
    }

    private static List<String> members(Zoning zoning) {
        return zoning.zones().stream()
                .map(zone -> zone.places().stream().map(Place::territory).collect(Collectors.joining()))
                .toList();
    }

    private static NeighbourGraph graph(List<Geography.Link> links, List<Place> places) {
        List<String> names = places.stream().map(Place::territory).toList();
        List<Geography.Link> within = links.stream()
                .filter(link -> names.contains(link.from()) && names.contains(link.to()))
                .toList();
        return NeighbourGraph.of(Geography.ofLinks(within, names), List.of());
    }

    private static List<Geography.Link> road(int length) {
        return IntStream.range(1, length)
                .mapToObj(i -> new Geography.Link(name(i - 1), name(i)))
                .toList();
    }

    @Property(tries = 30, seed = "1")
    void noOtherGroupingKeepsMoreOfTheVariation(@ForAll long seed) {
        List<Place> places = places(new Random(seed), 6);

        double best = IntStream.range(0, 729)
                .mapToObj(code -> IntStream.iterate(code, rest -> rest / 3)
                        .limit(6)
                        .map(rest -> rest % 3)
                        .toArray())
                .mapToDouble(groups -> Zoning.of(places, groups).explained())
                .max()
                .orElseThrow();

        assertThat(Zoning.byRate(places, 3).explained()).isCloseTo(best, within(1e-9));
    }

    @Test
    void equalRatesShareAZone() {
        assertThat(members(Zoning.byRate(places(2, 1, 2, 1), 3))).containsExactly("BD", "AC");
    }

    @Property(tries = 100, seed = "1")
    void contiguousZonesAreEachInOnePiece(@ForAll long seed, @ForAll @IntRange(min = 1, max = 25) int count) {
        List<Place> places = places(new Random(seed), 25);
        List<Geography.Link> grid = new ArrayList<>();
        for (int at = 0; at < 25; at++) {
            grid.add(new Geography.Link(name(at), name(at % 5 < 4 ? at + 1 : at)));
            grid.add(new Geography.Link(name(at), name(at < 20 ? at + 5 : at)));
        }

        Zoning zoning = Zoning.contiguous(places, graph(grid, places), count);

        assertThat(zoning.zones()).hasSize(count).extracting(Zone::rate).isSorted();
        assertThat(zoning.places()).containsExactlyInAnyOrderElementsOf(places);
        assertThat(zoning.zones())
                .allMatch(zone -> graph(grid, zone.places()).components().size() == 1);
    }

    @Test
    void likeTerritoriesThatDoNotTouchStayApartButAnIslandJoinsItsLike() {
        List<Place> places = places(1, 1.1, 5, 5.2, 1.2, 1.3, 5.1);

        assertThat(members(Zoning.contiguous(places, graph(road(6), places), 3)))
                .containsExactly("AB", "EF", "CDG");
        assertThat(members(Zoning.contiguous(places, graph(road(6), places), 1)))
                .containsExactly("ABCDEFG");
        assertThat(members(Zoning.byRate(places, 2))).containsExactly("ABEF", "CDG");
    }

    @Test
    void zonesInUseAreComparedByNumber() {
        Rezoning rezoning = new Rezoning(Zoning.byRate(places(1, 1, 4, 4), 2), Map.of("A", "1", "B", "2", "C", "2"));

        assertThat(rezoning.moves()).singleElement().satisfies(move -> {
            assertThat(move.place().territory()).isEqualTo("B");
            assertThat(move.change()).isCloseTo(1 / 2.5 - 1, within(1e-12));
        });
    }

    @Test
    void otherNamesArePairedWithTheZonesTheyOverlapMost() {
        Zoning zoning = Zoning.byRate(places(1, 1, 1, 4, 4), 2);
        Rezoning named =
                new Rezoning(zoning, Map.of("A", "Rural", "B", "Rural", "C", "City", "D", "City", "E", "City"));
        Rezoning countingDown = new Rezoning(zoning, Map.of("A", "2", "B", "2", "C", "2", "D", "1", "E", "1"));

        assertThat(named.predecessor(zoning.zones().get(1))).contains("City");
        assertThat(named.moves()).extracting(move -> move.place().territory()).containsExactly("C");
        assertThat(countingDown.moves()).isEmpty();
    }
}
