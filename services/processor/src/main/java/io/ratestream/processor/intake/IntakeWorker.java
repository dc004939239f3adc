package io.ratestream.processor.intake;

import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.event.InvalidEvent;
import io.ratestream.actuarial.ledger.Admission;
import io.ratestream.processor.stage.Channel;
import io.ratestream.processor.stage.Counts;
import io.ratestream.processor.stage.Deployment;
import io.ratestream.processor.stage.Message;
import io.ratestream.processor.stage.Notices;
import io.ratestream.processor.stage.Origin;
import io.ratestream.processor.stage.Outbox;
import io.ratestream.processor.stage.Stage;
import io.ratestream.processor.stage.Task;
import io.ratestream.schemas.BadRecordException;
import io.ratestream.schemas.SchemaRegistry;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueIterator;

/**
 * Reads and checks each input record, and sends it to the partition of its policy or claim id, or rejects it.
 *
 * <p>A record whose schema the registry cannot give just now waits in the store while the others go on, which is safe
 * because the order of events never matters.
 */
public final class IntakeWorker implements Stage.Worker<byte[]> {
    private static final int MOST_RETRIED_AT_ONCE = 20_000;

    private final Task task;
    private final Notices notices;
    private final Admission admission;
    private final String claimsTopic;
    private final EventReader<?> exposureReader;
    private final EventReader<?> claimReader;
    private final Outbox segments;
    private final Outbox claims;
    private boolean someMayWait = true;

    public IntakeWorker(
            Task task, Deployment deployment, Notices notices, WriterSchemas schemas, SchemaRegistry registry) {
        this.task = task;
        this.notices = notices;
        admission = new Admission(deployment.plan());
        claimsTopic = deployment.topics().claims();
        exposureReader = EventReader.ofExposures(schemas, registry);
        claimReader = EventReader.ofClaims(schemas, registry);
        segments = new Outbox(task, Channel.SEGMENTS, deployment.partitions());
        claims = new Outbox(task, Channel.CLAIMS, deployment.partitions());
        task.every(deployment.pulse(), this::retry);
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        RecordMetadata source = task.source();
        Input input = new Input(
                source.topic(), new Origin(source.partition(), source.offset()), record.key(), record.value());
        if (!take(input)) {
            task.put(input.id(), input.encode());
            segments.count(Counts.ofWaiting(1));
            someMayWait = true;
        }
    }

    @Override
    public void beforeCommit() {
        segments.flush();
        claims.flush();
    }

    /** Returns false if the record must wait for the registry. */
    private boolean take(Input input) {
        try {
            Event event = (input.topic().equals(claimsTopic) ? claimReader : exposureReader).read(input.value());
            if (event instanceof ExposureEvent exposure) {
                segments.add(exposure.policy(), new Message.OfSegment(input.origin(), admission.admit(exposure)));
            } else if (event instanceof ClaimEvent claim) {
                claims.add(claim.claim(), new Message.OfClaim(input.origin(), admission.admit(claim)));
            }
            return event != null;
        } catch (BadRecordException | InvalidEvent cause) {
            notices.reject(task, input.topic(), input.origin(), input.key(), input.value(), cause);
            segments.count(Counts.ONE_REJECTED);
            return true;
        }
    }

    private void retry() {
        if (!someMayWait) {
            return;
        }
        try (KeyValueIterator<Bytes, byte[]> waiting = task.store().all()) {
            for (int left = MOST_RETRIED_AT_ONCE; waiting.hasNext(); left--) {
                KeyValue<Bytes, byte[]> next = waiting.next();
                if (left == 0 || !take(Input.decode(next.value))) {
                    return;
                }
                task.store().put(next.key, null);
                segments.count(Counts.ofWaiting(-1));
            }
        }
        someMayWait = false;
    }
}
