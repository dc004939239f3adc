package io.ratestream.actuarial.zoning;

import io.ratestream.actuarial.spatial.NeighbourGraph;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Splits a map into connected groups with a small weighted sum of squares.
 *
 * <p>The best split is NP-hard, so this is a heuristic. Ward's method joins the two touching groups that cost least
 * until few enough are left; then territories on a border cross it one at a time, for as long as that helps and leaves
 * their old group in one piece. An island, or a lesser component that has become one group, touches nothing, and may
 * join any group.
 */
final class Regions {
    private static final int MOST_PASSES = 50;

    private record Join(double cost, int first, int second) {}

    private static final Comparator<Join> CHEAPEST =
            Comparator.comparingDouble(Join::cost).thenComparingInt(Join::first).thenComparingInt(Join::second);

    private final NeighbourGraph graph;
    private final Cluster[] own;
    private final Cluster[] clusters;
    private final int[] joinedTo;
    private final List<Set<Integer>> touching = new ArrayList<>();
    private final Set<Integer> anchored = new TreeSet<>();
    private final Set<Integer> adrift = new TreeSet<>();
    private final PriorityQueue<Join> joins = new PriorityQueue<>(CHEAPEST);
    private final boolean[] mainland;

    private Regions(NeighbourGraph graph, double[] values, double[] weights) {
        this.graph = graph;
        own = new Cluster[graph.size()];
        Arrays.setAll(own, t -> Cluster.of(weights[t], values[t]));
        clusters = own.clone();
        joinedTo = IntStream.range(0, graph.size()).toArray();
        mainland = new boolean[graph.size()];
        IntStream.of(graph.components().get(0)).forEach(t -> mainland[t] = true);
        for (int t = 0; t < graph.size(); t++) {
            touching.add(graph.neighbours(t).boxed().collect(Collectors.toCollection(TreeSet::new)));
            offer(t);
        }
    }

    /** Each territory's group, under numbers that need not be consecutive. */
    static int[] groups(NeighbourGraph graph, double[] values, double[] weights, int count) {
        Regions regions = new Regions(graph, values, weights);
        while (regions.anchored.size() + regions.adrift.size() > count) {
            regions.join(regions.cheapest(count));
        }
        int[] groups = IntStream.range(0, graph.size()).map(regions::root).toArray();
        boolean moved = true;
        for (int pass = 0; moved && pass < MOST_PASSES; pass++) {
            moved = false;
            for (int territory = 0; territory < groups.length; territory++) {
                moved |= regions.cross(territory, groups);
            }
        }
        return groups;
    }

    /** Groups that are adrift wait until the others are few, which keeps their search for a partner short. */
    private Join cheapest(int count) {
        while (!joins.isEmpty() && isStale(joins.element())) {
            joins.remove();
        }
        Join best = joins.isEmpty() ? new Join(Double.POSITIVE_INFINITY, 0, 0) : joins.element();
        if (anchored.size() <= count) {
            for (int island : adrift) {
                for (int other : anchored) {
                    Join join = pair(other, island);
                    best = join.cost < best.cost ? join : best;
                }
            }
        }
        return best;
    }

    private boolean isStale(Join join) {
        return joinedTo[join.first] != join.first
                || joinedTo[join.second] != join.second
                || !join.equals(pair(join.first, join.second));
    }

    private Join pair(int first, int second) {
        return new Join(clusters[first].costOfJoining(clusters[second]), first, second);
    }

    private void join(Join join) {
        clusters[join.first] = clusters[join.first].plus(clusters[join.second]);
        joinedTo[join.second] = join.first;
        for (int other : touching.get(join.second)) {
            touching.get(other).remove(join.second);
            if (other != join.first) {
                touching.get(other).add(join.first);
                touching.get(join.first).add(other);
            }
        }
        anchored.removeAll(List.of(join.first, join.second));
        adrift.remove(join.second);
        offer(join.first);
    }

    private void offer(int group) {
        (mainland[group] || !touching.get(group).isEmpty() ? anchored : adrift).add(group);
        touching.get(group).forEach(other -> joins.add(pair(group, other)));
    }

    private int root(int territory) {
        int root = territory;
        while (joinedTo[root] != root) {
            joinedTo[root] = joinedTo[joinedTo[root]];
            root = joinedTo[root];
        }
        return root;
    }

    /** Moves a territory to the neighbouring group that suits it best, if that is not its own. */
    private boolean cross(int territory, int[] groups) {
        int from = groups[territory];
        if (graph.neighbours(territory).noneMatch(other -> groups[other] == from)) {
            return false;
        }
        Cluster rest = clusters[from].minus(own[territory]);
        double least = rest.costOfJoining(own[territory]) * (1 - 1e-9);
        int best = from;
        for (int to : graph.neighbours(territory).map(other -> groups[other]).toArray()) {
            double cost = clusters[to].costOfJoining(own[territory]);
            if (to != from && cost < least) {
                least = cost;
                best = to;
            }
        }
        if (best == from || !staysWhole(territory, groups)) {
            return false;
        }
        clusters[from] = rest;
        clusters[best] = clusters[best].plus(own[territory]);
        groups[territory] = best;
        return true;
    }

    /** Whether a territory's neighbours in its group can still reach each other without it. */
    private boolean staysWhole(int leaver, int[] groups) {
        Set<Integer> sought = graph.neighbours(leaver)
                .filter(other -> groups[other] == groups[leaver])
                .boxed()
                .collect(Collectors.toCollection(TreeSet::new));
        Deque<Integer> queue = new ArrayDeque<>(List.of(sought.iterator().next()));
        Set<Integer> seen = new HashSet<>(List.of(leaver, queue.element()));
        while (!queue.isEmpty() && !sought.isEmpty()) {
            int reached = queue.remove();
            sought.remove(reached);
            graph.neighbours(reached)
                    .filter(next -> groups[next] == groups[leaver] && seen.add(next))
                    .forEach(queue::add);
        }
        return sought.isEmpty();
    }
}
