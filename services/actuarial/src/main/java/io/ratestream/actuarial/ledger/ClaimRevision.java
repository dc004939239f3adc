package io.ratestream.actuarial.ledger;

import io.ratestream.actuarial.encoding.ByteReader;
import io.ratestream.actuarial.encoding.ByteWriter;
import io.ratestream.actuarial.statistics.Incurred;
import io.ratestream.actuarial.statistics.Occurrence;
import org.jspecify.annotations.Nullable;

/**
 * A claim event that has passed {@link Admission}.
 *
 * @param coverage its position in the plan, or {@link #NO_COVERAGE} for a void claim that names none of the plan's
 */
public record ClaimRevision(
        String claim,
        Stamp stamp,
        String policy,
        @Nullable String segment,
        int coverage,
        Occurrence occurrence,
        Incurred incurred) {

    public static final int NO_COVERAGE = -1;

    public void write(ByteWriter out) {
        stamp.write(out.text(claim));
        occurrence.write(out.text(policy).optionalText(segment).signed(coverage));
        incurred.write(out);
    }

    public static ClaimRevision read(ByteReader in) {
        return new ClaimRevision(
                in.text(),
                Stamp.read(in),
                in.text(),
                in.optionalText(),
                (int) in.signed(),
                Occurrence.read(in),
                Incurred.read(in));
    }
}
