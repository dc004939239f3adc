package io.ratestream.actuarial.frequency;

import io.ratestream.actuarial.experience.Experience.SegmentGroup;
import io.ratestream.actuarial.model.Design;
import io.ratestream.actuarial.model.Rows;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The sufficient statistics of the count families: in each row, how many segments have each exposure and count. */
final class Segments {

    final Rows rows;

    /** Row r owns the groups from {@code first[r]} up to {@code first[r + 1]}. */
    final int[] first;

    final double[] exposure;
    final int[] claims;
    final double[] weight;

    Segments(Design design, List<SegmentGroup> given) {
        List<SegmentGroup> groups = given.stream()
                .filter(group -> group.exposure() > 0 && group.weight() != 0)
                .toList();
        Rows.Builder builder = new Rows.Builder(design);
        int[] rowOf =
                groups.stream().mapToInt(group -> builder.row(group.cell())).toArray();
        rows = builder.build();
        List<Integer> order = IntStream.range(0, rowOf.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(i -> rowOf[i])
                        .thenComparingDouble(i -> groups.get(i).exposure())
                        .thenComparingInt(i -> groups.get(i).claims()))
                .toList();

        first = new int[rows.size() + 1];
        double[] exposures = new double[rowOf.length];
        int[] counts = new int[rowOf.length];
        double[] weights = new double[rowOf.length];
        int size = 0;
        for (int index : order) {
            SegmentGroup group = groups.get(index);
            int row = rowOf[index];
            if (size == first[row] || exposures[size - 1] != group.exposure() || counts[size - 1] != group.claims()) {
                exposures[size] = group.exposure();
                counts[size++] = group.claims();
            }
            weights[size - 1] += group.weight();
            first[row + 1] = size;
        }
        exposure = Arrays.copyOf(exposures, size);
        claims = Arrays.copyOf(counts, size);
        weight = Arrays.copyOf(weights, size);
    }
}
