package io.ratestream.processor.cut;

import io.ratestream.avro.LoadStatus;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where the event topics ended at the latest ticks, from an instance's sampler to its tasks. Thread-safe. */
public final class FeedSamples {
    /** A task that is more ticks behind than this marks no cut until it is closer. */
    static final int KEPT = 64;

    /** After a change so many samples are marked, since another instance may see that change a tick later. */
    private static final int MARKED_AFTER_CHANGE = 8;

    private static final long LONGEST_WAIT_NANOS = Duration.ofSeconds(1).toNanos();

    /**
     * One feed at one tick.
     *
     * @param serial rises with each sample that is begun
     * @param urgent whether a task should mark it even if its own partition has not changed
     */
    record Sample(long serial, long at, List<Long> ends, Marks marks, boolean urgent) {}

    private final Map<Feed, Deque<Sample>> samples = new EnumMap<>(Feed.class);
    private long serial;
    private int urgentLeft;
    private @Nullable Feed sampling;
    private long samplingSince;
    private volatile List<LoadStatus> loads = List.of();

    /** Announces a sample. Until it is added or abandoned, no task reads beyond the feed's last one. */
    public synchronized void begin(Feed feed) {
        serial++;
        sampling = feed;
        samplingSince = System.nanoTime();
    }

    public synchronized void add(Feed feed, long at, List<Long> ends, Marks marks) {
        Deque<Sample> kept = of(feed);
        Sample last = kept.peekLast();
        if (last == null || !last.ends.equals(ends) || !last.marks.equals(marks)) {
            hurry();
        }
        kept.add(new Sample(serial, at, List.copyOf(ends), marks, urgentLeft > 0));
        urgentLeft = Math.max(0, urgentLeft - 1);
        if (kept.size() > KEPT) {
            kept.remove();
        }
        finish();
    }

    /** Ends the sample that was begun, whether or not it was added. */
    synchronized void finish() {
        sampling = null;
        notifyAll();
    }

    /** Has the next few samples marked, even if no event comes. */
    public synchronized void hurry() {
        urgentLeft = MARKED_AFTER_CHANGE;
    }

    /** The loads that have begun and not ended. */
    public List<LoadStatus> loads() {
        return loads;
    }

    void loads(List<LoadStatus> unfinished) {
        loads = unfinished;
    }

    /** The sum of a feed's end offsets in its last sample. */
    public synchronized long size(Feed feed) {
        Sample last = of(feed).peekLast();
        return last == null ? 0 : last.ends.stream().mapToLong(Long::longValue).sum();
    }

    synchronized long serial() {
        return serial;
    }

    /** The samples that were begun after the one with this serial, oldest first. */
    synchronized List<Sample> after(Feed feed, long seen) {
        Sample last = of(feed).peekLast();
        return last == null || last.serial <= seen
                ? List.of()
                : of(feed).stream().filter(sample -> sample.serial > seen).toList();
    }

    /** Waits for a sample that is being taken, which may end before a record that has just been fetched. */
    synchronized void awaitSample(Feed feed) {
        try {
            while (sampling == feed && System.nanoTime() - samplingSince < LONGEST_WAIT_NANOS) {
                wait(10);
            }
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
    }

    private Deque<Sample> of(Feed feed) {
        return samples.computeIfAbsent(feed, unused -> new ArrayDeque<>());
    }
}
