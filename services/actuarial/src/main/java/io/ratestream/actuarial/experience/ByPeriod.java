package io.ratestream.actuarial.experience;

import io.ratestream.actuarial.event.Period;
import io.ratestream.actuarial.statistics.Cell;
import io.ratestream.actuarial.statistics.Days;
import java.time.LocalDate;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/**
 * A territory's adjusted experience by calendar period. Exposure that runs over several periods is shared between them
 * by days, and so are claims without a loss date.
 *
 * @param periods those with any exposure
 * @param undated exposure that came with neither dates nor a period, and its claims
 */
public record ByPeriod(SortedMap<Period, Slice> periods, Slice undated) {

    static final class Builder implements Scan.Sink {
        private record Part(Period period, int until, SliceBuilder slice) {}

        private final Calendar calendar;
        private final int months;
        private final TreeMap<Integer, Part> byFirstDay = new TreeMap<>();
        private final SliceBuilder undated;

        Builder(Calendar calendar, int months) {
            this.calendar = calendar;
            this.months = months;
            undated = new SliceBuilder(calendar);
        }

        @Override
        public void exposure(Cell cell, Span span, double years) {
            if (span.isUndated()) {
                undated.exposure(cell, span, years);
            } else {
                split(span, (slice, piece) -> slice.exposure(cell, piece, years * piece.days() / span.days()));
            }
        }

        @Override
        public void claims(ValuedClaims claims) {
            Span span = claims.span();
            if (span.isUndated()) {
                undated.claims(claims);
            } else if (claims.remembered() > 0) {
                split(
                        span,
                        (slice, piece) ->
                                slice.claims(claims, calendar.remembered.mean(piece) * piece.days() / span.days()));
            }
        }

        private void split(Span span, BiConsumer<SliceBuilder, Span> taker) {
            for (int from = span.from(); from < span.until(); ) {
                Part part = holding(from);
                taker.accept(part.slice, new Span(from, Math.min(span.until(), part.until)));
                from = part.until;
            }
        }

        private Part holding(int day) {
            Map.Entry<Integer, Part> known = byFirstDay.floorEntry(day);
            if (known != null && day < known.getValue().until) {
                return known.getValue();
            }
            Period period = Period.holding(LocalDate.ofEpochDay(day), months);
            Part part = new Part(period, Days.of(period.end()), new SliceBuilder(calendar));
            byFirstDay.put(Days.of(period.start()), part);
            return part;
        }

        ByPeriod build() {
            SortedMap<Period, Slice> periods = new TreeMap<>();
            for (Part part : byFirstDay.values()) {
                Slice slice = part.slice.build();
                if (!slice.cells().isEmpty()) {
                    periods.put(part.period, slice);
                }
            }
            return new ByPeriod(periods, undated.build());
        }
    }
}
