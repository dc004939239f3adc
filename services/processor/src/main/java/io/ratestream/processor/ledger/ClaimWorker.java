package io.ratestream.processor.ledger;

import io.ratestream.actuarial.event.InvalidEvent;
import io.ratestream.actuarial.ledger.ClaimLedger;
import io.ratestream.actuarial.ledger.Posting;
import io.ratestream.processor.stage.Address;
import io.ratestream.processor.stage.Channel;
import io.ratestream.processor.stage.Deployment;
import io.ratestream.processor.stage.Message;
import io.ratestream.processor.stage.Notices;
import io.ratestream.processor.stage.Outbox;
import io.ratestream.processor.stage.Stage;
import io.ratestream.processor.stage.Task;
import org.apache.kafka.streams.processor.api.Record;

/** Settles each claim's revisions, and tells the policy that it is on, and the one that it has left. */
public final class ClaimWorker implements Stage.Worker<Address> {
    private final String claimsTopic;
    private final LedgerStore<ClaimLedger> ledgers;
    private final Outbox postings;
    private final TaskSink sink;

    public ClaimWorker(Task task, Deployment deployment, Notices notices) {
        claimsTopic = deployment.topics().claims();
        ledgers = new LedgerStore<>(task.store(), ClaimLedger::open, ClaimLedger::encode);
        postings = new Outbox(task, Channel.POSTINGS, deployment.partitions());
        sink = new TaskSink(task, notices, postings);
    }

    @Override
    public void process(Record<Address, byte[]> batch) {
        Outbox.unpack(batch.value(), message -> apply((Message.OfClaim) message));
    }

    private void apply(Message.OfClaim message) {
        try {
            ledgers.update(message.claim().claim(), ledger -> {
                for (Posting posting : ledger.apply(message.claim(), sink)) {
                    postings.add(posting.policy(), new Message.OfPosting(message.origin(), posting));
                }
                return true;
            });
        } catch (InvalidEvent beyondLimit) {
            sink.reject(claimsTopic, message.origin(), beyondLimit);
        }
    }

    @Override
    public void beforeCommit() {
        ledgers.flush();
        sink.flush();
    }
}
