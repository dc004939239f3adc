package io.ratestream.cli.demo;

import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.WorkFailedException;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.avro.Claim;
import io.ratestream.avro.Exposure;
import io.ratestream.avro.RateTable;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.client.Connection;
import io.ratestream.client.EventPublisher;
import io.ratestream.client.RateTables;
import io.ratestream.reports.launch.LaunchChart;
import io.ratestream.reports.launch.LaunchSummary;
import io.ratestream.server.service.LocalService;
import io.ratestream.server.service.StopRequest;
import io.ratestream.simulator.EventSink;
import io.ratestream.simulator.Scenario;
import io.ratestream.simulator.Simulation;
import java.time.Duration;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.TimeoutException;
import org.slf4j.LoggerFactory;

/**
 * Plays a story into a running service as a claims system would, and reads the tables as a rate consumer would.
 *
 * <p>Before each line it waits until the tables hold every event sent, so a seed prints the same figures on any
 * machine. The time that this takes counts towards the pace.
 */
final class Playback implements EventSink {
    private static final Duration PATIENCE = Duration.ofMinutes(3);
    private static final double DAYS_A_MONTH = 365.25 / 12;

    private final Story story;
    private final LocalService service;
    private final EventPublisher publisher;
    private final RateTables tables;
    private final StopRequest stop;
    private long events;

    private Playback(Story story, LocalService service, EventPublisher publisher, RateTables tables, StopRequest stop) {
        this.story = story;
        this.service = service;
        this.publisher = publisher;
        this.tables = tables;
        this.stop = stop;
    }

    /**
     * Plays and prints the whole story.
     *
     * @param pace the time to a simulated month
     * @return false if a stop was asked for first
     */
    static boolean play(Story story, LocalService service, Duration pace, StopRequest stop, Terminal terminal) {
        Connection connection = Connection.of(story.plan().name(), service.settings());
        try (EventPublisher publisher = EventPublisher.open(connection);
                RateTables tables = RateTables.follow(connection)) {
            return new Playback(story, service, publisher, tables, stop).play(pace, terminal);
        } catch (TimeoutException e) {
            throw new WorkFailedException("the service has stopped making progress; the log says where", e);
        } catch (InterruptedException e) {
            // The interrupt is not passed on, because an orderly shutdown has to block.
            return false;
        }
    }

    private boolean play(Duration pace, Terminal terminal) throws InterruptedException, TimeoutException {
        Simulation simulation = story.scenario().start();
        simulation.runThrough(Story.endOfMonth(0), this);
        terminal.note("Rating the mature book from its " + Numbers.count(events, "event") + "...");
        RateTable borrowed = settledTable();
        LaunchChart chart = new LaunchChart(story.truth(Scenario.LAUNCHED));
        terminal.out().println("\n" + chart.heading(Scenario.LAUNCHED) + chart.line(0, borrowed));

        long launched = System.nanoTime();
        for (int month = 1; month <= story.months(); month++) {
            LocalDate day;
            do {
                day = simulation.runDay(this);
                long due =
                        Math.round(pace.toNanos() * (ChronoUnit.DAYS.between(Scenario.LAUNCH_DAY, day) / DAYS_A_MONTH));
                if (stop.await(Duration.ofNanos(Math.max(0, launched + due - System.nanoTime())))) {
                    return false;
                }
            } while (day.isBefore(Story.endOfMonth(month)));
            if (story.isShown(month)) {
                terminal.out().println(chart.line(month, settledTable()));
            }
        }
        terminal.out()
                .print("\n"
                        + new LaunchSummary(
                                        story::truth, story.months(), borrowed, launchedTable(), tables.all(), events)
                                .text());
        terminal.out().flush();
        return true;
    }

    private RateTable settledTable() throws InterruptedException, TimeoutException {
        publisher.flush();
        // A busy machine is only slow, so the wait ends when the service stalls or fails, and not by the clock.
        for (Duration patience = PATIENCE; ; patience = patience.multipliedBy(2)) {
            try {
                service.rating().awaitSettled(patience);
                tables.awaitCaughtUp(patience);
                return launchedTable();
            } catch (TimeoutException slow) {
                if (stop.await(Duration.ZERO)) {
                    throw new InterruptedException();
                }
                if (!service.rating().isLive()) {
                    throw slow;
                }
                LoggerFactory.getLogger(Playback.class).warn("The tables are slow to catch up; still waiting");
            }
        }
    }

    private RateTable launchedTable() {
        return tables.table(Plan.ALL, Scenario.LAUNCHED)
                .orElseThrow(() -> new WorkFailedException("the service gave no table for " + Scenario.LAUNCHED));
    }

    @Override
    public void exposure(Exposure event) {
        events++;
        // A failed send also fails the next flush.
        var unused = publisher.publish(event);
    }

    @Override
    public void claim(Claim event) {
        events++;
        var unused = publisher.publish(event);
    }
}
