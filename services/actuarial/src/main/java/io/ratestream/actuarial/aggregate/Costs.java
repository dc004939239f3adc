package io.ratestream.actuarial.aggregate;

import io.ratestream.actuarial.aggregate.ClaimMix.Part;
import io.ratestream.actuarial.borrowing.PartFit;
import io.ratestream.actuarial.model.Rows;
import io.ratestream.actuarial.plan.SeveritySpec;
import io.ratestream.actuarial.severity.AmountFamily;
import io.ratestream.actuarial.severity.ClaimSize;
import io.ratestream.actuarial.severity.LargeClaims.Excess;
import io.ratestream.actuarial.statistics.Cell;
import io.ratestream.actuarial.table.Coefficient;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a draw of the severity model into the distribution of a portfolio's claims.
 *
 * <p>Design note. Risks of like severity form a group, which takes the distribution of its middle risk and the mean of
 * them all. A model of capped amounts is then undone: enough claims go above the cap, with the book's large amounts, to
 * carry the load; the others follow the family, cut off at the cap and rescaled so that the mean capped amount stays
 * what was fitted. The mean of the whole is therefore the table's severity.
 */
final class Costs {

    /** Claims at the cap may account for this much of a group's capped mean at most, so that the rest has some. */
    private static final double MOST_AT_CAP = 0.9;

    private static final int MOST_STEPS = 30;

    private final AmountFamily family;
    private final double dispersion;
    private final double limit;
    private final double ceiling;
    private final Rows rows;
    private final int[] rowOfCell;
    private final List<List<Integer>> groups = new ArrayList<>();

    Costs(List<Cell> cells, double[] years, PartFit fit, SeveritySpec spec, int mostGroups) {
        family = (AmountFamily) fit.regression().family();
        dispersion = Objects.requireNonNullElse(fit.dispersion(), 1.0);
        limit = Objects.requireNonNullElse(spec.limit(), Double.POSITIVE_INFINITY);
        ceiling = Objects.requireNonNullElse(spec.cap(), limit);
        Rows.Builder builder = new Rows.Builder(family.design());
        rowOfCell = cells.stream().mapToInt(builder::row).toArray();
        rows = builder.build();

        double[] centre = fit.posterior().coefficients().stream()
                .mapToDouble(Coefficient::mean)
                .toArray();
        double[] rowYears = byRow(years);
        double total = Arrays.stream(rowYears).sum();
        double reached = 0;
        for (int row : IntStream.range(0, rows.size())
                .boxed()
                .sorted(Comparator.comparingDouble(r -> rows.mean(r, centre)))
                .toList()) {
            if (rows.size() <= mostGroups
                    || (groups.size() < mostGroups && reached >= total * groups.size() / mostGroups)) {
                groups.add(new ArrayList<>());
            }
            groups.get(groups.size() - 1).add(row);
            reached += rowYears[row];
        }
    }

    /** Whether the family, as the plan sets it up, leaves a claim without a finite mean. */
    boolean lacksMean() {
        return family.whyNoMean().isPresent();
    }

    /** The parts of the claims' distribution, given each cell's expected claims. */
    List<Part> parts(double[] claimsByCell, double[] draw, @Nullable Excess excess) {
        double[] claims = byRow(claimsByCell);
        double meanExcess = excess == null ? 0 : excess.size().limitedMoment(1, limit) - ceiling;
        double largeForEachUnit = excess == null || meanExcess <= 0 ? 0 : excess.share() / meanExcess;
        List<Part> parts = new ArrayList<>();
        double large = 0;
        for (List<Integer> group : groups) {
            double count = 0;
            double cost = 0;
            for (int row : group) {
                count += claims[row];
                cost += claims[row] * family.cappedMean(size(row, draw));
            }
            double above = largeForEachUnit == 0
                    ? 0
                    : Math.min(MOST_AT_CAP * count, cost * Math.min(largeForEachUnit, MOST_AT_CAP / ceiling));
            double bodyMean = (above == 0 ? cost : cost - above * ceiling) / (count - above);
            ClaimSize.Parametric middle = size(group.get(group.size() / 2), draw);
            parts.add(new Part(count - above, lacksMean() ? middle : withMean(middle, bodyMean), ceiling));
            large += above;
        }
        if (excess != null) {
            parts.add(new Part(large, excess.size(), limit));
        }
        return parts;
    }

    private ClaimSize.Parametric size(int row, double[] draw) {
        return family.size(rows.mean(row, draw), draw, dispersion);
    }

    /** Rescales a distribution until its mean under the ceiling is {@code wanted}, or as near the ceiling as makes sense. */
    private ClaimSize withMean(ClaimSize.Parametric size, double wanted) {
        double mean = Math.min(wanted, 0.99 * ceiling);
        if (!(mean > 0 && Double.isFinite(mean))) {
            return size;
        }
        ClaimSize.Parametric scaled = size.times(mean / size.limitedMoment(1, ceiling));
        for (int step = 0; step < MOST_STEPS && Double.isFinite(ceiling); step++) {
            double reached = scaled.limitedMoment(1, ceiling);
            if (Math.abs(reached - mean) < 1e-5 * mean) {
                break;
            }
            // Newton's step in the logarithm of the scale, in which only the claims below the ceiling move.
            double slope = Math.max(reached - ceiling * scaled.survival(ceiling), 1e-9 * mean);
            scaled = scaled.times(Math.exp(Math.max(-1, Math.min(1, (mean - reached) / slope))));
        }
        return scaled;
    }

    private double[] byRow(double[] byCell) {
        double[] sums = new double[rows.size()];
        for (int cell = 0; cell < byCell.length; cell++) {
            sums[rowOfCell[cell]] += byCell[cell];
        }
        return sums;
    }
}
