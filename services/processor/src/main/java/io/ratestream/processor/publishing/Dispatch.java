package io.ratestream.processor.publishing;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.encoding.UnreadableFormat;
import io.ratestream.actuarial.statistics.StatisticsKey;
import io.ratestream.processor.stage.Counts;

/** A record of the fits topic: word from a rating task to the publisher. */
public sealed interface Dispatch {
    int FORMAT = 1;

    Edition edition();

    byte[] encode();

    static Dispatch decode(byte[] record) {
        ByteReader in = ByteReader.versioned(record, FORMAT, "dispatch");
        int kind = in.octet();
        Edition edition = Edition.read(in);
        return switch (kind) {
            case Fitted.KIND -> new Fitted(edition, new StatisticsKey(in.text(), in.text()), Outcome.read(in));
            case Progress.KIND ->
                new Progress(edition, (int) in.unsigned(), in.flag(), in.flag(), in.unsigned(), Counts.read(in));
            default -> throw new UnreadableFormat("A dispatch is of the unknown kind " + kind);
        };
    }

    private static ByteWriter start(int kind, Edition edition) {
        return edition.write(new ByteWriter().octet(FORMAT).octet(kind));
    }

    /** What became of one territory's latest fit. */
    record Fitted(Edition edition, StatisticsKey key, Outcome outcome) implements Dispatch {
        private static final int KIND = 1;

        @Override
        public byte[] encode() {
            return outcome.write(start(KIND, edition).text(key.coverage()).text(key.territory()))
                    .toBytes();
        }
    }

    /**
     * Where one partition stands. Sent on each change, and every few seconds as a sign of life.
     *
     * @param ready whether it has caught up with the input and sent an outcome for each of its territories
     * @param forced whether its operator wants it in service however few events it accepts
     * @param uptimeMillis how long its instance has been running
     */
    record Progress(Edition edition, int partition, boolean ready, boolean forced, long uptimeMillis, Counts counts)
            implements Dispatch {
        private static final int KIND = 2;

        @Override
        public byte[] encode() {
            return counts.write(start(KIND, edition)
                            .unsigned(partition)
                            .flag(ready)
                            .flag(forced)
                            .unsigned(uptimeMillis))
                    .toBytes();
        }
    }
}
