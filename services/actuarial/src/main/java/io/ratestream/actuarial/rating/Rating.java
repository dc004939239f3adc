package io.ratestream.actuarial.rating;

import io.ratestream.actuarial.table.RateTable;

/** The outcome of rating one territory under one coverage. */
public sealed interface Rating {

    /** A table. Its version is 1 until whoever publishes it gives it another. */
    record Rated(RateTable table) implements Rating {}

    /** No table can be given, for a reason that lies in the data or the plan. */
    record Withheld(String coverage, String territory, String reason) implements Rating {}
}
