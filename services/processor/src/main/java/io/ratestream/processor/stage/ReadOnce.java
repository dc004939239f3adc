package io.ratestream.processor.stage;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a worker from applying a record of an internal topic twice.
 *
 * <p>Design. Transactions see to that as long as the group has its offsets. But brokers forget those of a group that
 * has been stopped for a week, and an operator can reset them, while the stores stay. A repeated event is harmless; a
 * repeated change to the statistics would be added again. So the store also says how far it has read. A record counts
 * as seen only if neither its offset nor its timestamp is beyond that mark, so that a topic which has been made anew,
 * and starts from offset 0, is not passed over.
 */
public final class ReadOnce implements Stage.Worker<Address> {
    private static final Logger LOG = LoggerFactory.getLogger(ReadOnce.class);
    private static final int FORMAT = 1;

    /** No UTF-8 text has this byte, so no worker's key is the same. */
    private static final Bytes KEY = Bytes.wrap(new byte[] {(byte) 0xFE});

    private record Mark(String topic, long offset, long timestamp) {}

    private final Task task;
    private final Stage.Worker<Address> worker;
    private final Map<String, Mark> marks = new TreeMap<>();
    private boolean moved;
    private boolean warned;

    public ReadOnce(Task task, Stage.Worker<Address> worker) {
        this.task = task;
        this.worker = worker;
        byte[] stored = task.store().get(KEY);
        if (stored != null) {
            ByteReader.versioned(stored, FORMAT, "reading position")
                    .list(in -> new Mark(in.text(), in.signed(), in.signed()))
                    .forEach(mark -> marks.put(mark.topic(), mark));
        }
    }

    @Override
    public void process(Record<Address, byte[]> record) {
        RecordMetadata source = task.source();
        Mark mark = marks.get(source.topic());
        long latest = mark == null ? Long.MIN_VALUE : mark.timestamp();
        if (mark == null || source.offset() > mark.offset() || record.timestamp() > latest) {
            marks.put(source.topic(), new Mark(source.topic(), source.offset(), Math.max(latest, record.timestamp())));
            moved = true;
            worker.process(record);
        } else if (!warned) {
            warned = true;
            LOG.warn(
                    "The offsets of {}-{} have expired or been reset. What was already applied is passed over",
                    source.topic(),
                    source.partition());
        }
    }

    @Override
    public void beforeCommit() {
        worker.beforeCommit();
        if (moved) {
            moved = false;
            ByteWriter out = new ByteWriter().octet(FORMAT);
            out.list(
                    List.copyOf(marks.values()),
                    (mark, to) -> to.text(mark.topic()).signed(mark.offset()).signed(mark.timestamp()));
            task.store().put(KEY, out.toBytes());
        }
    }

    @Override
    public void close() {
        worker.close();
    }
}
