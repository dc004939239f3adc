package io.ratestream.processor.stage;

import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.processor.api.Record;

/** Lends a test a task with a real store, to which no record comes. */
public final class OpenTask {
    private OpenTask() {}

    public static void lend(Path folder, Consumer<Task> test) {
        AtomicReference<Task> opened = new AtomicReference<>();
        Stage<Address> stage = new Stage<>("stage", () -> new CommitPace(CommitPace.LONGEST, () -> false), task -> {
            opened.set(task);
            return new Stage.Worker<>() {
                @Override
                public void process(Record<Address, byte[]> record) {}

                @Override
                public void beforeCommit() {}
            };
        });
        Topology topology = new Topology()
                .addSource("in", new ByteArrayDeserializer(), new ByteArrayDeserializer(), "in")
                .addProcessor("stage", stage, "in");
        Properties settings = new Properties();
        settings.putAll(Map.of("application.id", "task", "state.dir", folder.toString()));
        try (TopologyTestDriver driver = new TopologyTestDriver(topology, settings)) {
            // Asking for the store makes the task's context current.
            driver.getKeyValueStore("stage");
            test.accept(opened.get());
        }
    }
}
