package io.ratestream.processor.statistics;

import io.ratestream.actuarial.statistics.Statistics;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * One territory's statistics as a stack of layers that sum to them. Immutable.
 *
 * <p>Design. Rewriting a territory of many megabytes for each claim would swamp the brokers. So, as in a
 * log-structured merge tree, a change goes on top as a layer of its own, and is merged downwards only while the layer
 * beneath is less than {@link #GROWTH} times its size. There are then at most log(size) layers, and each byte is
 * rewritten a logarithmic number of times. A layer is cut into chunks, which are named by their digests.
 *
 * @param layers oldest and largest first, each as its chunks
 */
public record Layers(List<List<Statistics>> layers) {
    public static final Layers NONE = new Layers(List.of());

    static final int CHUNK_BYTES = 256 << 10;

    private static final int GROWTH = 3;
    private static final int SMALLEST_BASE_BYTES = 256;

    public Layers plus(Statistics change) {
        List<List<Statistics>> stack = new ArrayList<>(layers);
        Statistics top = change;
        while (!stack.isEmpty()
                && size(stack.get(stack.size() - 1))
                        < Math.max(SMALLEST_BASE_BYTES, (long) GROWTH * top.sizeInBytes())) {
            top = Statistics.sum(stack.remove(stack.size() - 1)).plus(top);
        }
        if (!top.isEmpty()) {
            stack.add(top.split(CHUNK_BYTES));
        }
        return new Layers(List.copyOf(stack));
    }

    /** With some changes on top and nothing merged, which is enough for a {@link #sum}. */
    public Layers under(List<Statistics> changes) {
        return changes.isEmpty()
                ? this
                : new Layers(Stream.concat(layers.stream(), Stream.of(changes)).toList());
    }

    /** Adds the layers up, smallest first, in time proportional to their size. */
    public Statistics sum() {
        Statistics sum = Statistics.EMPTY;
        for (int layer = layers.size() - 1; layer >= 0; layer--) {
            sum = Statistics.sum(layers.get(layer)).plus(sum);
        }
        return sum;
    }

    public long sizeInBytes() {
        return layers.stream().mapToLong(Layers::size).sum();
    }

    /** Each layer as the digests of its chunks. */
    List<List<String>> manifest() {
        return layers.stream()
                .map(chunks -> chunks.stream().map(Statistics::digest).toList())
                .toList();
    }

    private static long size(List<Statistics> chunks) {
        long size = 0;
        for (Statistics chunk : chunks) {
            size += chunk.sizeInBytes();
        }
        return size;
    }
}
