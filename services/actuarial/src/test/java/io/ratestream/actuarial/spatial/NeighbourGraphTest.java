package io.ratestream.actuarial.spatial;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.actuarial.plan.Geography;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NeighbourGraphTest {
    private static NeighbourGraph graph(List<String> others, String... links) {
        List<Geography.Link> pairs = Stream.of(links)
                .map(link -> new Geography.Link(link.substring(0, 1), link.substring(1)))
                .toList();
        return NeighbourGraph.of(Geography.ofLinks(pairs, List.of()), others);
    }

    @Test
    void cleansAListAndSaysWhatItDid() {
        NeighbourGraph graph = graph(List.of("A", "Z"), "AB", "BA", "AB", "BC", "CC", "DE", "FF");

        assertThat(graph.names()).containsExactly("A", "B", "C", "D", "E", "F", "Z");
        assertThat(graph.adjacency()).isDeepEqualTo(new int[][] {{1}, {0, 2}, {1}, {4}, {3}, {}, {}});
        assertThat(graph.report().sentences())
                .containsExactly(
                        "The map has 6 territories and 3 pairs of neighbours.",
                        "Dropped 2 self-links.",
                        "Dropped 1 repeated link.",
                        "Made 2 links given one way only count both ways.",
                        "The map falls into 2 separate components, the largest of 3 territories; each has a level of its own.",
                        "Gave an independent effect to 1 island without neighbours: 'F'.",
                        "Rated 1 territory that the map does not name without neighbours: 'Z'.");
    }

    @Test
    void hasNothingToReportOfACleanList() {
        assertThat(graph(List.of(), "AB", "BA").report().sentences())
                .containsExactly("The map has 2 territories and 1 pair of neighbours.");
    }
}
