package io.ratestream.loadtest.speed;

import io.ratestream.avro.Claim;
import io.ratestream.avro.ClaimStatus;
import io.ratestream.avro.RateTable;
import io.ratestream.client.EventPublisher;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.HdrHistogram.Histogram;

/**
 * Events whose arrival in a table can be seen exactly.
 *
 * <p>A probe is a claim, so it takes the longest way through the topology. It is reported in the far future, so it
 * shows only in a table's count of claims not yet reported; and a territory's probe number k stands for 2^k claims, so
 * each bit of that count says whether one probe is included, whatever order they arrived in.
 */
final class Probes {
    static final int MOST_IN_A_TERRITORY = 30;

    private static final LocalDate FAR_FUTURE = LocalDate.of(9999, 1, 1);

    private static final class Sent {
        final long[] acknowledged = new long[MOST_IN_A_TERRITORY];
        int count;
        long seen;
    }

    private final Map<String, Sent> byTerritory = new HashMap<>();
    private final Histogram millis = new Histogram(3);
    private final CompletableFuture<Histogram> allSeen = new CompletableFuture<>();
    private final long planned;

    Probes(long planned) {
        this.planned = planned;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed send also fails the publisher's close.
    void send(String territory, EventPublisher publisher) {
        Sent sent;
        int number;
        synchronized (this) {
            sent = byTerritory.computeIfAbsent(territory, unused -> new Sent());
            number = sent.count++;
            sent.acknowledged[number] = System.nanoTime();
        }
        Claim probe = new Claim();
        probe.setClaim(territory + "-probe-" + number);
        probe.setPolicy(territory + "-P1");
        probe.setReportDate(FAR_FUTURE);
        probe.setStatus(ClaimStatus.CLOSED);
        probe.setTags(List.of());
        probe.setCount(1 << number);
        publisher.publish(probe).thenRun(() -> {
            synchronized (this) {
                sent.acknowledged[number] = System.nanoTime();
            }
        });
    }

    synchronized void observe(RateTable table) {
        Sent sent = byTerritory.get(table.getTerritory());
        if (sent == null) {
            return;
        }
        long included = table.getExperience().getFutureClaims();
        for (long fresh = included & ~sent.seen; fresh != 0; fresh &= fresh - 1) {
            millis.recordValue((System.nanoTime() - sent.acknowledged[Long.numberOfTrailingZeros(fresh)]) / 1_000_000);
        }
        sent.seen |= included;
        if (millis.getTotalCount() == planned) {
            allSeen.complete(millis);
        }
    }

    /** Completes, with the delays in milliseconds, once every planned probe has been in a table. */
    CompletableFuture<Histogram> allSeen() {
        return allSeen;
    }
}
