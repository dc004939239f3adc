package io.ratestream.actuarial.experience;

import io.ratestream.actuarial.statistics.Cell;
import java.util.ArrayList;
import java.util.List;

/** Gathers the adjusted cells and losses that the models are fitted to. */
final class SliceBuilder implements Scan.Sink {
    private final Calendar calendar;
    private final CellSums cells = new CellSums();
    private final List<Experience.Loss> losses = new ArrayList<>();

    SliceBuilder(Calendar calendar) {
        this.calendar = calendar;
    }

    @Override
    public void exposure(Cell cell, Span span, double years) {
        cells.add(cell, years * calendar.fitted.mean(span), 0);
    }

    @Override
    public void claims(ValuedClaims claims) {
        claims(claims, claims.remembered());
    }

    /** Adds claims at a weight other than their own. */
    void claims(ValuedClaims claims, double weight) {
        if (weight > 0) {
            cells.add(claims.cell(), 0, claims.count() * weight);
            if (claims.hasAmount()) {
                losses.add(new Experience.Loss(
                        claims.cell(), claims.claims(), claims.adjustedAmount(), (double) claims.events() * weight));
            }
        }
    }

    Slice build() {
        return new Slice(cells.exposed(), losses);
    }
}
