package io.ratestream.actuarial.plan;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** How the valuation date is chosen. */
public sealed interface AsOf {
    /**
     * The valuation date.
     *
     * @param today the current date in UTC
     * @param latestEvent the book's latest report date; while there is none, today stands in for it
     */
    LocalDate resolve(LocalDate today, @Nullable LocalDate latestEvent);

    /** The current date. */
    record Today() implements AsOf {
        @Override
        public LocalDate resolve(LocalDate today, @Nullable LocalDate latestEvent) {
            return today;
        }
    }

    /** The book's latest report date. */
    record LatestEvent() implements AsOf {
        @Override
        public LocalDate resolve(LocalDate today, @Nullable LocalDate latestEvent) {
            return latestEvent == null ? today : latestEvent;
        }
    }

    /** A date that the plan states. */
    record On(LocalDate date) implements AsOf {
        @Override
        public LocalDate resolve(LocalDate today, @Nullable LocalDate latestEvent) {
            return date;
        }
    }
}
