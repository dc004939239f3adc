package io.ratestream.processor.sources;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.ratestream.actuarial.messages.Text;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What one source topic's translation has done in this instance. Thread-safe. */
public final class SourceMeters {
    private static final Logger LOG = LoggerFactory.getLogger(SourceMeters.class);

    final Counter mapped;
    final Counter ignored;
    final Counter rejected;
    private final Counter doubtful;
    private final String topic;
    private final Set<String> told = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean snapshot = new AtomicBoolean();

    public SourceMeters(MeterRegistry meters, String topic) {
        mapped = counter(meters, topic, "mapped");
        ignored = counter(meters, topic, "ignored");
        rejected = counter(meters, topic, "rejected");
        this.topic = topic;
        doubtful = Counter.builder("ratestream.source.unlisted")
                .description("Doubtful codes that a source's maps do not list")
                .tags("topic", topic)
                .register(meters);
    }

    private static Counter counter(MeterRegistry meters, String topic, String outcome) {
        return Counter.builder("ratestream.source.records")
                .description("Records read from a source topic")
                .tags("topic", topic, "outcome", outcome)
                .register(meters);
    }

    /** Counts each unlisted code, and logs the first of its kind. */
    void sawUnlisted(String warning) {
        doubtful.increment();
        if (told.add(warning)) {
            LOG.warn("In the source {}, {}", topic, Text.safe(warning));
        }
    }

    void sawSnapshot() {
        snapshot.set(true);
    }

    /** Whether a row of a database's snapshot has been read since the last call. */
    public boolean takeSnapshotSeen() {
        return snapshot.getAndSet(false);
    }
}
