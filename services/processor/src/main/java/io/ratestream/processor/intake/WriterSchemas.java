package io.ratestream.processor.intake;

import io.ratestream.schemas.BadRecordException;
import io.ratestream.schemas.RegistryUnavailableException;
import io.ratestream.schemas.SchemaRegistry;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks the registry for producers' schemas without holding a stream thread past its transaction's timeout.
 *
 * <p>While the registry answers, a caller waits briefly for it. Once it has failed, callers are told at once to come
 * back later, and one question at a time is asked in the background until it answers again. Thread-safe.
 */
public final class WriterSchemas {
    private static final Logger LOG = LoggerFactory.getLogger(WriterSchemas.class);
    private static final Duration PATIENCE = Duration.ofSeconds(2);
    private static final Duration RETRY = Duration.ofSeconds(1);

    private final SchemaRegistry registry;
    private final Executor background;
    private final Map<Integer, Schema> known = new ConcurrentHashMap<>();
    private volatile boolean available = true;
    private CompletableFuture<?> retry = CompletableFuture.completedFuture(null);
    private long retriedAt = System.nanoTime() - RETRY.toNanos();

    public WriterSchemas(SchemaRegistry registry, Executor background) {
        this.registry = registry;
        this.background = background;
    }

    /** Whether the last question was answered. */
    public boolean isAvailable() {
        return available;
    }

    /**
     * The schema with this id, or null while the registry cannot say.
     *
     * @throws BadRecordException if the registry says that there is no such Avro schema
     */
    @Nullable
    Schema find(int id) {
        Schema schema = known.get(id);
        if (schema != null) {
            return schema;
        }
        if (!available) {
            retry(id);
            return null;
        }
        try {
            return ask(id).get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException slow) {
            unavailable("the schema registry is slow to answer");
        } catch (ExecutionException failed) {
            if (failed.getCause() instanceof BadRecordException bad) {
                throw bad;
            }
            unavailable(
                    failed.getCause() instanceof RegistryUnavailableException down
                            ? down.getMessage()
                            : failed.getMessage());
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
        return null;
    }

    private synchronized void retry(int id) {
        if (retry.isDone() && System.nanoTime() - retriedAt >= RETRY.toNanos()) {
            retriedAt = System.nanoTime();
            retry = ask(id);
        }
    }

    private CompletableFuture<Schema> ask(int id) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        Schema schema = registry.schema(id);
                        known.put(id, schema);
                        answered();
                        return schema;
                    } catch (BadRecordException noSuchSchema) {
                        answered();
                        throw noSuchSchema;
                    }
                },
                background);
    }

    private void answered() {
        if (!available) {
            available = true;
            LOG.info("The schema registry answers again");
        }
    }

    private void unavailable(@Nullable String cause) {
        available = false;
        LOG.warn("Events in a schema not seen before are set aside until the registry answers: {}", cause);
    }
}
