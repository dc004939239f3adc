package io.ratestream.processor.rating;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Runs fits on the cores that the stream threads leave, for as long as events flow. Thread-safe.
 *
 * <p>Design. An event passes the stream thread at every stage, so each fit that competes with that thread delays every
 * table several times over. Java cannot lower a thread's priority on Linux, so fits take turns instead. None waits long
 * for its turn, since a fit that turns out slow must not hold the others back.
 */
public final class SpareCores implements Executor {
    private final Executor pool;
    private final Semaphore turns;
    private final Duration longestWait;
    private final BooleanSupplier eventsFlow;

    public SpareCores(Executor pool, int spare, Duration longestWait, BooleanSupplier eventsFlow) {
        this.pool = pool;
        this.turns = new Semaphore(Math.max(1, spare), true);
        this.longestWait = longestWait;
        this.eventsFlow = eventsFlow;
    }

    @Override
    public void execute(Runnable fit) {
        pool.execute(() -> {
            boolean hasTurn = false;
            try {
                hasTurn = eventsFlow.getAsBoolean() && turns.tryAcquire(longestWait.toNanos(), TimeUnit.NANOSECONDS);
                fit.run();
            } catch (InterruptedException closing) {
                Thread.currentThread().interrupt();
            } finally {
                if (hasTurn) {
                    turns.release();
                }
            }
        });
    }
}
