package io.ratestream.cli.options;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.client.Connection;
import io.ratestream.client.TopicReader;
import java.nio.file.Path;
import java.time.Duration;
import picocli.CommandLine.Mixin;

/** A mixin for commands that talk to a running service through its topics. */
public final class ServiceOptions {
    /** How long a command waits to read a topic to its end. */
    public static final Duration PATIENCE = Duration.ofSeconds(60);

    @Mixin
    private final PlanOption planFile;

    @Mixin
    private final KafkaOptions kafka;

    public ServiceOptions() {
        this(Path.of(""), new KafkaOptions());
    }

    /** For a command whose plan is optional, and which so declares the options itself. */
    public ServiceOptions(Path planFile, KafkaOptions kafka) {
        this.planFile = new PlanOption(planFile);
        this.kafka = kafka;
    }

    /** The plan, read once. */
    public Plan plan() {
        return planFile.read();
    }

    /** Fails at once, and by name, if the brokers do not answer or the plan has never been served there. */
    public Connection connect() {
        Connection connection = Connection.of(plan().name(), kafka.connect());
        requireTopic(connection, connection.topics().rateTables());
        return connection;
    }

    /** As {@link #connect}, for a command that needs release control. */
    public Connection connectForReleases() {
        if (plan().release() == null) {
            throw new BadInputException(planFile.file() + " has no release section, so every table is used as it comes."
                    + " Add one, such as release: {maxMove: 5%, every: 1d}.");
        }
        Connection connection = Connection.of(plan().name(), kafka.connect());
        requireTopic(connection, connection.topics().releasedTables());
        return connection;
    }

    /** Fails at once, and by name, if the cluster lacks a topic. */
    public static void requireTopic(Connection connection, String topic) {
        try (TopicReader reader = connection.read(topic)) {
            reader.spans();
        }
    }
}
