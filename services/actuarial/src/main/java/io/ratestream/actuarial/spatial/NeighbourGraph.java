package io.ratestream.actuarial.spatial;

import io.ratestream.actuarial.plan.Geography;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Territories in the order of their names, and which of them are neighbours. Links are made mutual, and repeats and
 * self-links are dropped; {@link #report} says how many. The graph does not depend on the order of the links.
 */
public final class NeighbourGraph {
    private final List<String> names;
    private final int[][] neighbours;
    private final List<int[]> components;
    private final GraphReport report;

    private NeighbourGraph(Geography geography, Collection<String> others) {
        SortedSet<String> all = new TreeSet<>(geography.territories());
        all.addAll(others);
        names = List.copyOf(all);
        List<SortedSet<Integer>> linked = new ArrayList<>();
        names.forEach(name -> linked.add(new TreeSet<>()));
        Set<Geography.Link> given = new HashSet<>();
        int selfLinks = 0;
        for (Geography.Link link : geography.links()) {
            if (link.from().equals(link.to())) {
                selfLinks++;
            } else if (given.add(link)) {
                linked.get(indexOf(link.from())).add(indexOf(link.to()));
                linked.get(indexOf(link.to())).add(indexOf(link.from()));
            }
        }
        neighbours = linked.stream()
                .map(set -> set.stream().mapToInt(i -> i).toArray())
                .toArray(int[][]::new);
        components = components(neighbours);
        int ends = Arrays.stream(neighbours).mapToInt(list -> list.length).sum();
        report = new GraphReport(
                geography.territories().size(),
                ends / 2,
                selfLinks,
                geography.links().size() - selfLinks - given.size(),
                ends - given.size(),
                geography.territories().stream()
                        .filter(name -> neighbours[indexOf(name)].length == 0)
                        .toList(),
                components.stream().map(c -> c.length).filter(size -> size > 1).toList(),
                names.stream()
                        .filter(name -> !geography.territories().isEmpty()
                                && !geography.territories().contains(name))
                        .toList());
    }

    /** The map's graph, with any other territories added as islands. */
    public static NeighbourGraph of(Geography geography, Collection<String> others) {
        return new NeighbourGraph(geography, others);
    }

    public int size() {
        return names.size();
    }

    public List<String> names() {
        return names;
    }

    /** A territory's position, or a negative number if it is not in the graph. */
    public int indexOf(String territory) {
        return Collections.binarySearch(names, territory);
    }

    /** A territory's neighbours, ascending. */
    public IntStream neighbours(int territory) {
        return IntStream.of(neighbours[territory]);
    }

    /** The sets of territories that can be reached from each other, the largest first. An island is one of its own. */
    public List<int[]> components() {
        return components.stream().map(int[]::clone).toList();
    }

    public GraphReport report() {
        return report;
    }

    int[][] adjacency() {
        return neighbours;
    }

    private static List<int[]> components(int[][] neighbours) {
        List<int[]> components = new ArrayList<>();
        boolean[] reached = new boolean[neighbours.length];
        int[] queue = new int[neighbours.length];
        for (int seed = 0; seed < neighbours.length; seed++) {
            if (reached[seed]) {
                continue;
            }
            int size = 1;
            queue[0] = seed;
            reached[seed] = true;
            for (int head = 0; head < size; head++) {
                for (int next : neighbours[queue[head]]) {
                    if (!reached[next]) {
                        reached[next] = true;
                        queue[size++] = next;
                    }
                }
            }
            components.add(Arrays.copyOf(queue, size));
        }
        components.sort(Comparator.comparingInt(members -> -members.length));
        return components;
    }
}
