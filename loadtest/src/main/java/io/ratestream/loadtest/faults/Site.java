package io.ratestream.loadtest.faults;

import io.javalin.Javalin;
import io.ratestream.schemas.RegistryUnavailableException;
import io.ratestream.schemas.SchemaRegistry;
import io.ratestream.schemas.Topics;
import io.ratestream.server.embedded.Ports;
import io.ratestream.server.registry.EmbeddedRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/** The servers of a run, all on loopback: brokers and instances as processes, and a registry in this one. */
final class Site implements AutoCloseable {
    private static final Duration LOOK_EVERY = Duration.ofMillis(200);

    final Cluster cluster;
    final ClusterAdmin admin;
    final Duration patience;

    private final Path folder;
    private final Path plan;
    private final int partitions;
    private final Map<String, String> overrides;
    private final int registryPort = LastingPorts.next();
    private final List<Instance> instances = new CopyOnWriteArrayList<>();
    private final Thread killer = new Thread(this::killAll);
    private @Nullable Javalin registry;
    private int instancesMade;

    /** @param overrides Kafka settings for the instances */
    Site(Path folder, String planText, int partitions, Map<String, String> overrides, Duration patience)
            throws IOException {
        this.folder = folder;
        this.partitions = partitions;
        this.overrides = overrides;
        this.patience = patience;
        plan = Files.writeString(folder.resolve("plan.yaml"), planText);
        cluster = new Cluster(folder);
        admin = new ClusterAdmin(cluster.bootstrap());
        // A frozen child cannot see its parent go.
        Runtime.getRuntime().addShutdownHook(killer);
    }

    /** For the run's own clients, which no partition cuts off. */
    Map<String, Object> settings() {
        return Map.of(
                "bootstrap.servers",
                cluster.bootstrap(),
                SchemaRegistry.URL,
                registryUrl(),
                "fetch.max.wait.ms",
                1_000);
    }

    private String registryUrl() {
        return "http://" + Ports.LOOPBACK + ":" + registryPort + EmbeddedRegistry.PATH;
    }

    private Path settingsFile(String name, String bootstrap) throws IOException {
        List<String> lines = new ArrayList<>(List.of(
                "bootstrap.servers=" + bootstrap,
                SchemaRegistry.URL + "=" + registryUrl(),
                // Kafka's own default, in place of the ten seconds after which a command gives up on a busy machine.
                "default.api.timeout.ms=60000"));
        overrides.forEach((key, value) -> lines.add(key + "=" + value));
        return Files.write(folder.resolve(name + ".properties"), lines);
    }

    void awaitBrokers() throws InterruptedException {
        await("three replicas in sync", admin::isWhole);
    }

    void startRegistry() {
        registry = Javalin.create(new EmbeddedRegistry(folder.resolve("registry"))::mount)
                .start(Ports.LOOPBACK, registryPort);
    }

    /** Registers a schema, however long a busy registry takes, and returns its id. The client then remembers it. */
    int register(SchemaRegistry client, String topic, Schema schema) throws InterruptedException {
        return find("the registry", () -> {
            try {
                return Optional.of(client.idOf(Topics.subject(topic), schema));
            } catch (RegistryUnavailableException slow) {
                return Optional.empty();
            }
        });
    }

    void stopRegistry() {
        if (registry != null) {
            registry.stop();
            registry = null;
        }
    }

    /** Instances take the sides of the network in turn. */
    Instance addInstance() throws IOException {
        int side = instancesMade++ % Cluster.SIDES;
        String name = "instance-" + instancesMade;
        Instance instance =
                new Instance(name, folder, plan, partitions, settingsFile(name, cluster.bootstrap(side)), side);
        instances.add(instance);
        instance.process.start();
        return instance;
    }

    /** Stops the oldest instance for good, as an operator would. */
    void retireInstance() throws IOException, InterruptedException {
        Child oldest = instances.get(0).process;
        oldest.signal("TERM");
        oldest.awaitSuccess(patience);
        instances.remove(0);
    }

    List<Instance> instances() {
        return instances;
    }

    /** Runs {@code backup} or {@code restore}, with the option that names its file. */
    void runOnBackup(String command, String fileOption) throws IOException, InterruptedException {
        try (Child child = new Child(
                folder.resolve(command + ".log"),
                command,
                "--plan=" + plan,
                "--kafka-config=" + settingsFile(command, cluster.bootstrap()),
                fileOption + "=" + folder.resolve("backup"))) {
            child.start();
            child.awaitSuccess(patience);
        }
    }

    /** Waits for a condition, and fails if that takes too long or a process ends by itself. */
    void await(String what, BooleanSupplier condition) throws InterruptedException {
        find(what, () -> Optional.of(condition.getAsBoolean()).filter(holds -> holds));
    }

    /** The same, for a value. */
    <T> T find(String what, Supplier<Optional<T>> search) throws InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        while (true) {
            String obstacle = "";
            try {
                Optional<T> found = search.get();
                if (found.isPresent()) {
                    return found.get();
                }
            } catch (RetriableException passing) {
                obstacle = ": " + passing;
            }
            cluster.brokers.forEach(Child::requireNoExit);
            instances.forEach(instance -> instance.process.requireNoExit());
            if (System.nanoTime() - deadline > 0) {
                throw new IllegalStateException(
                        "gave up after " + patience.toSeconds() + " s waiting for " + what + obstacle);
            }
            Thread.sleep(LOOK_EVERY.toMillis());
        }
    }

    private void killAll() {
        instances.forEach(instance -> instance.process.kill());
        cluster.kill();
    }

    @Override
    public void close() {
        admin.close();
        killAll();
        cluster.close();
        stopRegistry();
        Runtime.getRuntime().removeShutdownHook(killer);
    }
}
