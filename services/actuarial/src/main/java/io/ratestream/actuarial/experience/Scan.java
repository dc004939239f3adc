package io.ratestream.actuarial.experience;

import io.ratestream.actuarial.statistics.Cell;
import io.ratestream.actuarial.statistics.Days;
import io.ratestream.actuarial.statistics.Entry;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.statistics.Term;
import java.util.ArrayList;
import java.util.List;

/** One pass over a territory's statistics, which hands on what is earned and what counts at the valuation date. */
final class Scan implements Entry.Visitor {
    /** Takes the results, each kind cell by cell. */
    interface Sink {
        /** Years earned evenly over a span. */
        void exposure(Cell cell, Span span, double years);

        void claims(ValuedClaims claims);

        /** Claims whose amount is below zero. They count for nothing in any model. */
        default void recourse(ValuedClaims claims) {}

        default Sink and(Sink second) {
            Sink first = this;
            return new Sink() {
                @Override
                public void exposure(Cell cell, Span span, double years) {
                    first.exposure(cell, span, years);
                    second.exposure(cell, span, years);
                }

                @Override
                public void claims(ValuedClaims claims) {
                    first.claims(claims);
                    second.claims(claims);
                }

                @Override
                public void recourse(ValuedClaims claims) {
                    first.recourse(claims);
                    second.recourse(claims);
                }
            };
        }
    }

    private final Adjuster adjuster;
    private final Sink sink;
    private final AsReported reported;
    private final List<Experience.SegmentGroup> segments = new ArrayList<>();

    // The cell whose changes are being read, how many policies it has in force, and since when.
    private Cell cell = Cell.of();
    private long inForce;
    private int since;

    private boolean sawPremium;

    private Scan(Adjuster adjuster, Sink sink) {
        this.adjuster = adjuster;
        this.sink = sink;
        reported = new AsReported(adjuster.day(), adjuster.minorUnits());
    }

    static Scan run(Statistics statistics, Adjuster adjuster, Sink sink) {
        Scan scan = new Scan(adjuster, sink);
        statistics.forEach((entry, weight) -> entry.accept(scan, weight));
        scan.closeCell();
        return scan;
    }

    AsReported reported() {
        return reported;
    }

    List<Experience.SegmentGroup> segments() {
        return segments;
    }

    @Override
    public void claims(Entry.Claims claims, long weight) {
        if (reported.count(claims, weight)) {
            sink.claims(adjuster.value(claims, weight));
        } else if (claims.incurred().isNil()
                && claims.incurred().amount() < 0
                && claims.countsFrom() <= adjuster.day()) {
            sink.recourse(adjuster.value(claims, weight));
        }
    }

    @Override
    public void segments(Entry.Segments group, long weight) {
        if (group.term().earnedBy(adjuster.day()) > 0) {
            Experience.SegmentGroup valued = adjuster.value(group, weight);
            if (valued.exposure() > 0 && valued.weight() > 0) {
                segments.add(valued);
            }
        }
    }

    @Override
    public void earned(Entry.Earned earned, long units) {
        Cell where = earned.cell();
        Term.Amount amount = new Term.Amount(units, earned.period());
        double years = amount.earnedBy(adjuster.day());
        if (years > 0) {
            reported.earned(where, amount, years);
            sink.exposure(where, Span.through(adjuster.day(), amount.start(), amount.end()), years);
        }
    }

    @Override
    public void inForce(Entry.InForce change, long policies) {
        if (!change.cell().equals(cell)) {
            closeCell();
            cell = change.cell();
        }
        if (change.day() <= adjuster.day()) {
            earnUntil(change.day());
            inForce += policies;
        }
    }

    /** {@link Premiums} reads these. */
    @Override
    public void premium(Entry.Premium premium, long weight) {
        sawPremium = true;
    }

    boolean sawPremium() {
        return sawPremium;
    }

    private void closeCell() {
        earnUntil(adjuster.day() + 1);
        reported.inForce(cell, inForce);
        inForce = 0;
    }

    private void earnUntil(int until) {
        if (inForce > 0) {
            long days = inForce * (until - since);
            reported.earnedDays(days);
            sink.exposure(cell, new Span(since, until), (double) days / Days.PER_YEAR);
        }
        since = until;
    }
}
