package io.ratestream.simulator;

import java.time.LocalDate;
import java.util.List;

/**
 * A scenario being played, day by day. Events are made as they are sent, so memory holds only the claims and
 * cancellations still to come. For use by one thread.
 */
public final class Simulation {
    private final Diary diary;
    private final List<Underwriter> underwriters;
    private final int lastDay;
    private int nextDay;

    Simulation(Scenario scenario) {
        nextDay = Math.toIntExact(scenario.firstDay().toEpochDay());
        lastDay = Math.toIntExact(scenario.lastDay().toEpochDay());
        Diary shared = new Diary(lastDay);
        diary = shared;
        underwriters = scenario.territories().stream()
                .map(territory -> new Underwriter(scenario, territory, shared))
                .toList();
    }

    /** Whether the scenario's last day has been sent. */
    public boolean finished() {
        return nextDay > lastDay;
    }

    /**
     * Sends the next day's events.
     *
     * @return that day
     * @throws IllegalStateException once finished
     */
    public LocalDate runDay(EventSink sink) {
        if (finished()) {
            throw new IllegalStateException("The scenario ended on " + LocalDate.ofEpochDay(lastDay));
        }
        int day = nextDay++;
        for (Underwriter underwriter : underwriters) {
            underwriter.sell(day, sink);
        }
        diary.run(day, sink);
        return LocalDate.ofEpochDay(day);
    }

    /** Sends what is left up to and including this day, or the scenario's last if that comes first. */
    public void runThrough(LocalDate day, EventSink sink) {
        while (!finished() && nextDay <= day.toEpochDay()) {
            runDay(sink);
        }
    }

    /** Sends all that is left. */
    public void run(EventSink sink) {
        runThrough(LocalDate.ofEpochDay(lastDay), sink);
    }
}
