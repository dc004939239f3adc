package io.ratestream.actuarial.rating;

import io.ratestream.actuarial.borrowing.PartFit;
import io.ratestream.actuarial.frequency.CountFamily;
import io.ratestream.actuarial.inference.Draws;
import io.ratestream.actuarial.inference.GaussianMixture;
import io.ratestream.actuarial.model.Business;
import io.ratestream.actuarial.model.Family;
import io.ratestream.actuarial.model.Rows;
import io.ratestream.actuarial.posterior.Posterior;
import io.ratestream.actuarial.severity.Pareto;
import io.ratestream.actuarial.statistics.Cell;
import io.ratestream.actuarial.table.Coefficient;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** What a table says when a family's own parameters have run to an edge. */
final class FamilyNotes {

    private static final int DRAWS = 1000;
    private static final int MOST_CELLS = 200;

    /** A shape that may be above this, with an interval that spans a factor of ten, has only its prior to bound it. */
    private static final double UNBOUNDED_SHAPE = 100;

    private static final double VANISHED_ZERO_PART = 0.01;

    /** Amounts whose coefficient of variation is below this are as good as equal. */
    private static final double NO_SPREAD = 0.01;

    private static final double NOTABLE_GAP = 0.05;

    private final PartFit fit;
    private final Business business;
    private final List<String> notes = new ArrayList<>();

    private FamilyNotes(PartFit fit, Business business) {
        this.fit = fit;
        this.business = business;
    }

    static List<String> of(PartFit fit, Business business) {
        FamilyNotes notes = new FamilyNotes(fit, business);
        Family family = fit.regression().family();
        if (family instanceof CountFamily counts) {
            notes.checkShape();
            notes.checkZeroPart(counts);
        } else {
            notes.checkSpread();
            if (family instanceof Pareto pareto) {
                notes.checkTail(pareto);
            }
        }
        return notes.notes;
    }

    private void checkShape() {
        for (Coefficient shape : named("shape")) {
            if (shape.upper() > UNBOUNDED_SHAPE && shape.upper() > 10 * shape.lower()) {
                notes.add(
                        "The counts show no more dispersion than a Poisson's, so only the prior keeps the shape finite."
                                + " The family without a shape would give the same rates.");
            }
        }
    }

    private void checkZeroPart(CountFamily family) {
        if (!family.design().hasZeroPart()) {
            return;
        }
        Rows rows = someRisks();
        double least = Draws.of(fit.posterior().draws(DRAWS))
                .quantile(
                        draw -> IntStream.range(0, rows.size())
                                        .mapToDouble(row -> family.counts(rows, row, 1, draw)
                                                .zero())
                                        .sum()
                                / rows.size(),
                        Posterior.LOWER);
        if (least < VANISHED_ZERO_PART) {
            notes.add("The counts show no clear excess of zeros, so the zero part may vanish and rests on its prior."
                    + " The family without a zero part would give much the same rates.");
        }
    }

    private void checkSpread() {
        double power = fit.regression().family() instanceof Pareto ? 1 : 2;
        if (named("shape").stream().anyMatch(shape -> shape.mean() > Math.pow(NO_SPREAD, -power))
                || named("sigma").stream().anyMatch(sigma -> sigma.mean() < NO_SPREAD)) {
            notes.add("The amounts are too few or too alike to show a spread, so severity is quoted as almost certain."
                    + " Unless claims are paid by a fixed tariff, its interval is too narrow.");
        }
    }

    private void checkTail(Pareto family) {
        Rows rows = someRisks();
        double[][] draws = fit.posterior().draws(DRAWS);
        GaussianMixture quoted = fit.posterior().quoted();
        if (quoted == null) {
            long heavy = Arrays.stream(draws)
                    .filter(draw -> IntStream.range(0, rows.size()).anyMatch(row -> rows.mean(row, draw) <= 0))
                    .count();
            notes.add("The probability that the Pareto shape is 1 or less is "
                    + (heavy == 0 ? "below " + percent(1.0 / DRAWS) : percent((double) heavy / DRAWS)) + ".");
            return;
        }
        double[] coefficients = quoted.mean();
        double gap = 0;
        for (int row = 0; row < rows.size() && family.design().size() > 1; row++) {
            double exact = 0;
            for (double[] draw : draws) {
                exact += Math.log(family.cappedMean(family.size(rows.mean(row, draw), draw, 1))) / DRAWS;
            }
            gap = Math.max(gap, Math.abs(Math.expm1(rows.mean(row, coefficients) - exact)));
        }
        if (gap > NOTABLE_GAP) {
            notes.add(
                    "A Pareto's mean is not a product of relativities. The quoted severity is the nearest such product,"
                            + " and misses it by up to " + percent(gap)
                            + " for some risks; an interaction would close the gap.");
        }
    }

    private List<Coefficient> named(String name) {
        List<Coefficient> all = fit.posterior().coefficients();
        return all.subList(fit.regression().design().size(), all.size()).stream()
                .filter(coefficient -> coefficient.name().equals(name))
                .toList();
    }

    private Rows someRisks() {
        List<Cell> cells = business.cells();
        int count = Math.min(MOST_CELLS, cells.size());
        return Rows.of(
                fit.regression().design(),
                IntStream.range(0, count)
                        .mapToObj(i -> cells.get((int) ((long) i * cells.size() / count)))
                        .toList());
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", 100 * share);
    }
}
