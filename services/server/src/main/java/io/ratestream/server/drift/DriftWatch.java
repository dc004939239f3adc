package io.ratestream.server.drift;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.ratestream.actuarial.monitoring.DriftTest.Drift;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.statistics.StatisticsKey;
import io.ratestream.avro.RateTable;
import io.ratestream.client.Connection;
import io.ratestream.client.RateTables;
import io.ratestream.client.ServiceException;
import io.ratestream.reports.monitor.MonitorReport;
import io.ratestream.reports.monitor.TableMonitor;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the drift test on the tables in force now and then, and keeps the metric of how many signal. */
public final class DriftWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(DriftWatch.class);
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(20);

    /** The test moves by the week, so it can wait this many times {@code donorRefresh}, or its own duration. */
    private static final int SPACING = 10;

    private final Plan plan;
    private final Connection connection;
    private final Supplier<Optional<Map<StatisticsKey, Statistics>>> book;
    private final Thread thread = new Thread(this::run, "ratestream-drift");
    private volatile @Nullable MonitorReport report;
    private volatile boolean closed;

    private DriftWatch(Plan plan, Connection connection, Supplier<Optional<Map<StatisticsKey, Statistics>>> book) {
        this.plan = plan;
        this.connection = connection;
        this.book = book;
    }

    public static DriftWatch start(
            Plan plan,
            Connection connection,
            Supplier<Optional<Map<StatisticsKey, Statistics>>> book,
            MeterRegistry meters) {
        DriftWatch watch = new DriftWatch(plan, connection.withPackedTables(), book);
        for (Drift direction : List.of(Drift.RISE, Drift.FALL)) {
            Gauge.builder("ratestream.drifting.tables", () -> watch.count(direction))
                    .description("Tables in force, and coverages as a whole, whose drift test signals")
                    .tag("direction", direction.name().toLowerCase(Locale.ROOT))
                    .register(meters);
        }
        watch.thread.setDaemon(true);
        watch.thread.start();
        return watch;
    }

    private double count(Drift direction) {
        MonitorReport last = report;
        return last == null ? Double.NaN : (double) last.count(direction);
    }

    private void run() {
        try {
            for (long took = 0; !closed; ) {
                Thread.sleep(Math.max(
                        SHORTEST_PAUSE.toMillis(),
                        SPACING * Math.max(took, plan.donorRefresh().toMillis())));
                long start = System.nanoTime();
                took = look() ? Duration.ofNanos(System.nanoTime() - start).toMillis() : 0;
            }
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean look() {
        try {
            List<RateTable> latest = read(RateTables.follow(connection));
            List<RateTable> inForce = plan.release() == null ? latest : read(RateTables.followReleased(connection));
            Optional<LocalDate> asOf = TableMonitor.valuationDate(latest);
            Optional<Map<StatisticsKey, Statistics>> statistics = book.get();
            if (asOf.isPresent() && statistics.isPresent()) {
                report = new TableMonitor(plan, statistics.get(), asOf.get()).overview(inForce);
            }
            return true;
        } catch (ServiceException outage) {
            LOG.debug("The drift test waits for the tables", outage);
        } catch (RuntimeException failure) {
            if (!closed) {
                report = null;
                LOG.error("The drift test failed", failure);
            }
        }
        return false;
    }

    private static List<RateTable> read(RateTables source) {
        try (source) {
            source.awaitCaughtUp(PATIENCE);
            return source.all();
        }
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
    }
}
