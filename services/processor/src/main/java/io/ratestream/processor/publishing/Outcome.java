package io.ratestream.processor.publishing;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.avro.FitState;
import org.jspecify.annotations.Nullable;

/** What there is to say about one territory: a table, or why there is no current one, or neither if it has gone. */
public record Outcome(@Nullable Draft table, @Nullable Trouble trouble) {
    /** The territory has no statistics left, and the plan does not name it. */
    public static final Outcome GONE = new Outcome(null, null);

    private static final int LONGEST_REASON = 4_000;

    /** Why a territory has no current table. */
    public record Trouble(FitState state, String reason) {
        static ByteWriter write(@Nullable Trouble trouble, ByteWriter out) {
            return trouble == null
                    ? out.flag(false)
                    : out.flag(true).text(trouble.state.name()).text(trouble.reason);
        }

        static @Nullable Trouble read(ByteReader in) {
            return in.flag() ? new Trouble(FitState.valueOf(in.text()), in.text()) : null;
        }
    }

    public static Outcome of(Draft table) {
        return new Outcome(table, null);
    }

    public static Outcome of(FitState state, String reason) {
        return new Outcome(null, new Trouble(state, reason.substring(0, Math.min(reason.length(), LONGEST_REASON))));
    }

    /** Whether an earlier table stays in service for want of a new one. */
    public boolean keepsLastTable() {
        return table == null && trouble != null && trouble.state() != FitState.WITHHELD;
    }

    ByteWriter write(ByteWriter out) {
        return Trouble.write(trouble, table == null ? out.flag(false) : table.write(out.flag(true)));
    }

    static Outcome read(ByteReader in) {
        return new Outcome(in.flag() ? Draft.read(in) : null, Trouble.read(in));
    }
}
