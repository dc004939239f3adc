package io.ratestream.loadtest.speed;

import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.avro.RateTable;
import io.ratestream.client.Connection;
import io.ratestream.client.RateTables;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;

/** One preloading of a workload, and one checked run of each job on those same topics. */
record Round(long events, Map<Job, Measurement> outcomes) {
    private static final AtomicInteger NUMBER = new AtomicInteger();

    /**
     * Runs the jobs one after another.
     *
     * @throws IllegalStateException if a job's result is wrong
     */
    static Round run(Rig rig, Workload workload, Map<String, Statistics> expected, List<Job> jobs, JobOptions options)
            throws IOException, InterruptedException, ExecutionException {
        return run(rig, workload, expected, jobs, options, (connection, pid) -> {});
    }

    /** Looks at a job that has been timed and is still running. */
    interface Inspection {
        void inspect(Connection connection, long pid) throws IOException, InterruptedException;
    }

    static Round run(
            Rig rig,
            Workload workload,
            Map<String, Statistics> expected,
            List<Job> jobs,
            JobOptions options,
            Inspection afterwards)
            throws IOException, InterruptedException, ExecutionException {
        String name = "speed" + NUMBER.incrementAndGet();
        Connection connection = rig.prepare(workload, name);
        long events = Rig.preload(workload, connection);
        List<String> inputs =
                List.of(connection.topics().exposures(), connection.topics().claims());
        Map<Job, Measurement> outcomes = new EnumMap<>(Job.class);
        for (Job job : jobs) {
            Measurement outcome;
            try (Rig.Running running = rig.start(job, name, events, options)) {
                outcome = running.outcome();
                afterwards.inspect(connection, running.pid());
            }
            switch (job) {
                case DECODE -> require(job, outcome.result(), Long.toString(events));
                case DSL ->
                    require(job, outcome.result(), Sums.of(expected.values()).check());
                case RATESTREAM -> checkTables(connection, expected);
            }
            outcomes.put(job, outcome);
            System.err.printf("%s: %,d events in %.1f s%n", job.title(), events, outcome.seconds());
            String own = job == Job.RATESTREAM ? name : Baseline.APPLICATION;
            rig.delete(topic -> topic.startsWith(own) && !inputs.contains(topic));
        }
        rig.delete(topic -> topic.startsWith(name));
        return new Round(events, outcomes);
    }

    /** Each published table must come from exactly the statistics that {@code fit} has. */
    static void checkTables(Connection connection, Map<String, Statistics> expected) {
        try (RateTables tables = RateTables.follow(connection)) {
            tables.awaitCaughtUp(Duration.ofMinutes(5));
            Map<String, String> digests = new TreeMap<>();
            for (RateTable table : tables.all()) {
                digests.put(table.getTerritory(), table.getDigests().getStatistics());
            }
            require(Job.RATESTREAM, digests.size() + " tables", expected.size() + " tables");
            expected.forEach((territory, statistics) -> require(
                    Job.RATESTREAM, territory + " " + digests.get(territory), territory + " " + statistics.digest()));
        }
    }

    private static void require(Job job, String result, String expected) {
        if (!result.equals(expected)) {
            throw new IllegalStateException(job.title() + " gave " + result + ", but should give " + expected);
        }
    }
}
