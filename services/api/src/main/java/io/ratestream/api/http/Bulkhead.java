package io.ratestream.api.http;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Bounds how much of some costly work is under way. A request waits briefly for its turn, and is then refused. */
public final class Bulkhead {
    private static final long PATIENCE_SECONDS = 5;

    private final Semaphore room;
    private final String work;

    /** The name of the work completes "too many ... at once". */
    public Bulkhead(int capacity, String work) {
        this.room = new Semaphore(capacity, true);
        this.work = work;
    }

    public <T> T run(Supplier<T> task) {
        enter(1);
        try {
            return task.get();
        } finally {
            leave(1);
        }
    }

    void enter(int weight) {
        try {
            if (!room.tryAcquire(weight, PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                throw Problem.unavailable("too many " + work + " at once; try again shortly");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Problem.unavailable("the service is stopping");
        }
    }

    void leave(int weight) {
        room.release(weight);
    }
}
