package io.ratestream.processor.stage;

import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * One step of a topology, with one logged store of bytes and a {@link Worker} for each task.
 *
 * <p>Streams reuses a processor after an aborted transaction. A worker is made anew each time, so nothing that it held
 * in memory can outlive the transaction that it came from.
 */
public final class Stage<K> implements ProcessorSupplier<K, byte[], Address, byte[]> {
    private final String name;
    private final Function<Task, Worker<K>> workers;
    private final Supplier<CommitPace> paces;

    /** A stage's work in one task. It is called from one stream thread at a time. */
    public interface Worker<K> {
        void process(Record<K, byte[]> record);

        /** Sends or stores whatever is buffered. */
        void beforeCommit();

        default void close() {}
    }

    public Stage(String name, Supplier<CommitPace> paces, Function<Task, Worker<K>> workers) {
        this.paces = paces;
        this.name = name;
        this.workers = workers;
    }

    /** Names the processor and its store, and so the store's changelog. */
    public String name() {
        return name;
    }

    @Override
    public Set<StoreBuilder<?>> stores() {
        return Set.of(
                Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray()),
                BeforeCommit.store(buffers()));
    }

    private String buffers() {
        return name + "-buffers";
    }

    @Override
    public Processor<K, byte[], Address, byte[]> get() {
        return new Processor<>() {
            private @Nullable Worker<K> worker;

            @Override
            public void init(ProcessorContext<Address, byte[]> context) {
                KeyValueStore<Bytes, byte[]> store = context.getStateStore(name);
                worker = workers.apply(new Task(context, store));
                CommitPace pace = paces.get();
                context.schedule(pace.look(), PunctuationType.WALL_CLOCK_TIME, now -> {
                    if (pace.isDue(now)) {
                        context.commit();
                    }
                });
                BeforeCommit.run(context, buffers(), () -> {
                    pace.committing();
                    if (worker != null) {
                        worker.beforeCommit();
                    }
                });
            }

            @Override
            public void process(Record<K, byte[]> record) {
                if (worker == null) {
                    throw new IllegalStateException("The stage " + name + " is not open");
                }
                worker.process(record);
            }

            @Override
            public void close() {
                if (worker != null) {
                    worker.close();
                    worker = null;
                }
            }
        };
    }
}
