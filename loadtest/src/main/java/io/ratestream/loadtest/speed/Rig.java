package io.ratestream.loadtest.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ratestream.client.Connection;
import io.ratestream.client.EventPublisher;
import io.ratestream.processor.ServiceSettings;
import io.ratestream.schemas.Topics;
import io.ratestream.server.embedded.EmbeddedCluster;
import io.ratestream.server.topics.TopicRole;
import io.ratestream.server.topics.TopicSetup;
import io.ratestream.simulator.EventSink;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.utils.Utils;

/** A broker and registry in this process, and a JVM for each job that is measured against them. */
final class Rig implements AutoCloseable {
    private final Path folder;
    private final EmbeddedCluster cluster;
    private final Map<Job, Process> processes = new EnumMap<>(Job.class);

    Rig() throws IOException {
        folder = Files.createTempDirectory("ratestream-speed");
        cluster = EmbeddedCluster.start(folder.resolve("cluster"));
    }

    /** Creates a plan's topics and writes its file. */
    Connection prepare(Workload workload, String name) throws IOException {
        TopicSetup.ensure(cluster.settings(), TopicSetup.all(new Topics(name)), TopicSetup.DEFAULT_PARTITIONS);
        if (workload.plan(name).accounts() != null) {
            TopicSetup.ensure(cluster.settings(), Map.of(new Topics(name).modifiers(), TopicRole.CURRENT), 1);
        }
        Files.writeString(folder.resolve(name + ".yaml"), workload.planText(name));
        return Connection.of(name, cluster.settings());
    }

    Map<String, Object> settings() {
        return cluster.settings();
    }

    /** A place in the folder that is deleted with the rig. */
    Path file(String name) {
        return folder.resolve(name);
    }

    /** For a service in this process. */
    ServiceSettings service() {
        return ServiceSettings.of(cluster.settings(), folder.resolve("state"));
    }

    /** Publishes the whole workload, and returns how many events that was. */
    static long preload(Workload workload, Connection connection) {
        try (EventPublisher publisher = EventPublisher.open(connection)) {
            long[] events = {0};
            workload.run(publishing(publisher, () -> events[0]++));
            return events[0];
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed send also fails the publisher's close.
    static EventSink publishing(EventPublisher publisher, Runnable beforeEach) {
        return EventSink.of(
                exposure -> {
                    beforeEach.run();
                    publisher.publish(exposure);
                },
                claim -> {
                    beforeEach.run();
                    publisher.publish(claim);
                });
    }

    /** Starts a job on a plan that has been prepared, in the JVM of the job's earlier runs if it has had any. */
    Running start(Job job, String name, long events, JobOptions options) throws IOException {
        Process process = processes.get(job);
        if (process == null) {
            List<String> command = options.java();
            command.addAll(List.of(
                    Contender.class.getName(),
                    job.name(),
                    cluster.bootstrap(),
                    cluster.registryUrl(),
                    folder.resolve("state").toString(),
                    Integer.toString(options.threads)));
            process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            processes.put(job, process);
        }
        Running running = new Running(job, process);
        running.order(events + " " + folder.resolve(name + ".yaml"));
        return running;
    }

    /** Deletes topics, so that the broker's cleaner does not work on one job's changelogs during the next job. */
    void delete(Predicate<String> topics) throws InterruptedException, ExecutionException {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", cluster.bootstrap()))) {
            Set<String> all = admin.listTopics().names().get();
            admin.deleteTopics(all.stream().filter(topics).toList()).all().get();
        }
    }

    @Override
    public void close() throws IOException {
        for (Process process : processes.values()) {
            process.getOutputStream().close();
            process.onExit().join();
        }
        cluster.close();
        Utils.delete(folder.toFile());
    }

    /** A job's run. It goes on after reporting, until it is closed or this process ends. */
    final class Running implements AutoCloseable {
        private final Job job;
        private final Process process;

        private Running(Job job, Process process) {
            this.job = job;
            this.process = process;
        }

        /** Waits until the job has dealt with all that was in the topics. */
        Measurement outcome() throws IOException {
            return Measurement.parse(answer(Measurement.PREFIX));
        }

        long pid() {
            return process.pid();
        }

        private void order(String line) throws IOException {
            process.getOutputStream().write((line + "\n").getBytes(UTF_8));
            process.getOutputStream().flush();
        }

        private String answer(String prefix) throws IOException {
            BufferedReader out = process.inputReader(UTF_8);
            for (String line = out.readLine(); line != null; line = out.readLine()) {
                if (line.startsWith(prefix)) {
                    return line;
                }
            }
            throw new IOException("The job " + job.title() + " ended without a result");
        }

        @Override
        public void close() {
            try {
                order("stop");
                answer(Contender.STOPPED);
                Utils.delete(folder.resolve("state").toFile());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
