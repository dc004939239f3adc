package io.ratestream.processor.ledger;

import io.ratestream.actuarial.event.InvalidEvent;
import io.ratestream.actuarial.ledger.Coverages;
import io.ratestream.actuarial.ledger.PolicyLedger;
import io.ratestream.processor.stage.Address;
import io.ratestream.processor.stage.Channel;
import io.ratestream.processor.stage.Deployment;
import io.ratestream.processor.stage.Message;
import io.ratestream.processor.stage.Notices;
import io.ratestream.processor.stage.Origin;
import io.ratestream.processor.stage.Outbox;
import io.ratestream.processor.stage.Stage;
import io.ratestream.processor.stage.Task;
import io.ratestream.schemas.Topics;
import java.util.function.Predicate;
import org.apache.kafka.streams.processor.api.Record;

/** Applies segments and claims to their policies, and sends on the changes that they make to the statistics. */
public final class PolicyWorker implements Stage.Worker<Address> {
    private final String exposuresTopic;
    private final String claimsTopic;
    private final LedgerStore<PolicyLedger> ledgers;
    private final Outbox changes;
    private final Shares shares;
    private final TaskSink sink;

    public PolicyWorker(Task task, Deployment deployment, Notices notices) {
        Topics topics = deployment.topics();
        exposuresTopic = topics.exposures();
        claimsTopic = topics.claims();
        Coverages coverages = Coverages.of(deployment.plan());
        changes = new Outbox(task, Channel.CHANGES, deployment.partitions());
        shares = new Shares(new Outbox(task, Channel.SHARES, deployment.partitions()));
        sink = new TaskSink(task, notices, changes, shares);
        ledgers = new LedgerStore<>(task.store(), stored -> PolicyLedger.open(coverages, stored), this::settle);
    }

    @Override
    public void process(Record<Address, byte[]> batch) {
        Outbox.unpack(batch.value(), this::apply);
    }

    private void apply(Message message) {
        if (message instanceof Message.OfSegment of) {
            update(of.segment().policy(), ledger -> ledger.apply(of.segment(), sink), exposuresTopic, of.origin());
        } else if (message instanceof Message.OfPosting of) {
            update(of.posting().policy(), ledger -> ledger.apply(of.posting(), sink), claimsTopic, of.origin());
        } else {
            changes.count(((Message.OfCounts) message).change());
        }
    }

    private void update(String id, Predicate<PolicyLedger> change, String topic, Origin origin) {
        try {
            ledgers.update(id, change);
        } catch (InvalidEvent beyondLimit) {
            sink.reject(topic, origin, beyondLimit);
        }
    }

    private byte[] settle(PolicyLedger ledger) {
        ledger.settle(sink);
        return ledger.encode();
    }

    @Override
    public void beforeCommit() {
        ledgers.flush();
        sink.flush();
        shares.flush();
    }
}
