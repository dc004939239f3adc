package io.ratestream.actuarial.rating;

import io.ratestream.actuarial.table.RateTable;

/** The outcome of rating one territory under one coverage. */
public sealed interface Rating {

    /** A table. Its version is 1 until whoever publishes it gives it another. */
    record Rated(RateTable table) implements Rating {}

    /**
     * No table can be given, for a reason that lies in the data or the plan.
     *
     * @param failed whether the calculation broke down, in which case a service keeps its last good table
     */
    record Withheld(String coverage, String territory, String reason, boolean failed) implements Rating {

        public Withheld(String coverage, String territory, String reason) {
            this(coverage, territory, reason, false);
        }
    }
}
