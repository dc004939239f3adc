package io.ratestream.actuarial.ledger;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * A claim that is waiting for its exposure.
 *
 * @param amount in minor units; absent when unknown
 * @param count how many claims it stands for
 */
public record HeldClaim(
        String claim,
        long revision,
        String policy,
        String coverage,
        @Nullable LocalDate lossDate,
        @Nullable Long amount,
        int count,
        Reason reason) {

    /** Why a claim has no segment. The codes are stored, so they never change. */
    public enum Reason {
        NO_POLICY(0, "no exposure has arrived for its policy"),
        NO_SUCH_SEGMENT(1, "its policy has no segment of that name"),
        COVERAGE_NOT_CARRIED(2, "its policy does not carry that coverage"),
        NOT_IN_FORCE(3, "no segment of its policy was in force on the loss date"),
        SEVERAL_SEGMENTS(4, "its policy has several segments, and no date or segment name says which"),
        ZERO_EXPOSURE(5, "its segment has no exposure");

        private final int code;
        private final String explanation;

        Reason(int code, String explanation) {
            this.code = code;
            this.explanation = explanation;
        }

        public String explanation() {
            return explanation;
        }

        int code() {
            return code;
        }

        static Reason of(int code) {
            for (Reason reason : values()) {
                if (reason.code == code) {
                    return reason;
                }
            }
            throw new IllegalArgumentException("No reason has the code " + code);
        }
    }
}
