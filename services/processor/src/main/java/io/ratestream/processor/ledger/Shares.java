package io.ratestream.processor.ledger;

import io.ratestream.actuarial.ledger.AccountSink;
import io.ratestream.actuarial.statistics.Entry;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.statistics.StatisticsKey;
import io.ratestream.processor.stage.Message;
import io.ratestream.processor.stage.Outbox;
import org.jspecify.annotations.Nullable;

/**
 * Sends accounts their shares of the statistics. One event changes an account several times in a row, and those changes
 * travel as one, so that its record is opened once.
 */
final class Shares implements AccountSink {
    private final Outbox outbox;
    private Message.@Nullable OfShare pending;

    Shares(Outbox outbox) {
        this.outbox = outbox;
    }

    @Override
    public void change(String account, StatisticsKey key, Entry entry, long weight, @Nullable String claim) {
        Statistics change = Statistics.of(entry, weight);
        if (pending != null
                && pending.change().sizeInBytes() < LedgerStore.LONGEST_PACKED
                && pending.account().equals(account)
                && pending.key().equals(key)) {
            change = pending.change().plus(change);
        } else {
            sendPending();
        }
        pending = new Message.OfShare(account, key, change);
    }

    void flush() {
        sendPending();
        outbox.flush();
    }

    private void sendPending() {
        if (pending != null && !pending.change().isEmpty()) {
            outbox.add(pending.account(), pending);
        }
        pending = null;
    }
}
