package io.ratestream.processor.rating;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SpareCoresTest {
    private final List<Thread> threads = new ArrayList<>();
    private final CompletableFuture<Boolean> firstMayEnd = new CompletableFuture<>();
    private final AtomicInteger started = new AtomicInteger();

    @AfterEach
    void endTheFirst() {
        firstMayEnd.complete(true);
    }

    @Test
    void whileEventsFlowAFitWaitsForTheSpareCore() {
        startTwo(Duration.ofHours(1), true);
        await().until(() -> threads.get(1).getState() == Thread.State.TIMED_WAITING);
        assertThat(started).hasValue(1);

        endTheFirst();
        await().until(() -> started.get() == 2);
    }

    @Test
    void aFitThatDoesNotEndHoldsNoOtherBack() {
        startTwo(Duration.ofMillis(1), true);
        await().until(() -> started.get() == 2);
    }

    @Test
    void withoutEventsEveryThreadFits() {
        startTwo(Duration.ofHours(1), false);
        await().until(() -> started.get() == 2);
    }

    private void startTwo(Duration longestWait, boolean eventsFlow) {
        SpareCores fits = new SpareCores(
                work -> {
                    threads.add(new Thread(work));
                    threads.get(threads.size() - 1).start();
                },
                1,
                longestWait,
                () -> eventsFlow);
        fits.execute(() -> {
            started.incrementAndGet();
            firstMayEnd.join();
        });
        await().until(() -> started.get() == 1);
        fits.execute(started::incrementAndGet);
    }
}
