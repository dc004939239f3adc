package io.ratestream.client;

import io.ratestream.avro.LargeLossLoad;
import io.ratestream.avro.RateModel;
import io.ratestream.avro.RateTable;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Prices risks from one table, in this process and without the plan. A quoter is immutable and safe to share.
 *
 * <p>A risk maps each of the table's factors to a level's name, or to a number (a {@link Number}, or text with a
 * decimal point). Other entries are ignored. A missing factor, an unknown level or a number outside the bands is an
 * {@link InvalidRiskException}: no risk is ever given the base rate in its place.
 */
public final class Quoter {
    private final RateTable table;
    private final RiskReader risks;
    private final Regression frequency;
    private final @Nullable Regression severity;
    private final double meanLoad;
    private final @Nullable Loading loadings;
    private final LogMixture load = new LogMixture();

    private Quoter(RateTable table) {
        this.table = table;
        risks = new RiskReader(table.getFactors());
        frequency = new Regression(table.getFrequency(), risks);
        // A severity model with no finite mean has no posterior to quote from.
        RateModel costs = table.getSeverity();
        severity = costs == null || costs.getPosterior().isEmpty() ? null : new Regression(costs, risks);
        loadings = table.getLoadings() == null ? null : Loading.of(table.getLoadings());
        LargeLossLoad large = table.getLargeLosses();
        meanLoad = large == null ? 1 : large.getFactor();
        double variance = large == null ? 0 : large.getLogSd() * large.getLogSd();
        load.add(1, Math.log(meanLoad) - variance / 2, variance);
    }

    /**
     * Lays a table out for quoting.
     *
     * @throws IllegalArgumentException if the table's terms, factors and posterior do not agree with each other
     */
    public static Quoter of(RateTable table) {
        return new Quoter(table);
    }

    public RateTable table() {
        return table;
    }

    /** The posterior means with their 95% intervals. */
    public Quote quote(Map<String, ?> risk) {
        double[] inputs = risks.read(risk);
        PointQuote means = means(inputs, risk);
        LogMixture claims = frequency.distribution(inputs);
        Rate perClaim = null;
        Rate perYear = null;
        if (severity != null) {
            LogMixture cost = severity.distribution(inputs).times(load);
            perClaim = cost.around(means.severity().getAsDouble());
            perYear = claims.times(cost).around(means.purePremium().getAsDouble());
        }
        return new Quote(
                table.getCoverage(),
                table.getTerritory(),
                table.getVersion(),
                table.getAsOf(),
                table.getCurrency(),
                claims.around(means.frequency()),
                perClaim,
                perYear,
                perYear == null || loadings == null ? null : loadings.on(perYear));
    }

    /** The same means as {@link #quote}, at a fraction of the cost. */
    public PointQuote point(Map<String, ?> risk) {
        return means(risks.read(risk), risk);
    }

    private PointQuote means(double[] inputs, Map<String, ?> risk) {
        double claims = frequency.mean(inputs);
        double cost = severity == null ? 1 : severity.mean(inputs) * meanLoad;
        if (!Double.isFinite(claims * cost)) {
            throw risks.beyondTheModel(inputs, risk);
        }
        OptionalDouble none = OptionalDouble.empty();
        if (severity == null) {
            return new PointQuote(table.getVersion(), claims, none, none, none);
        }
        double pure = claims * cost;
        OptionalDouble technical = loadings == null ? none : OptionalDouble.of(loadings.on(pure));
        return new PointQuote(table.getVersion(), claims, OptionalDouble.of(cost), OptionalDouble.of(pure), technical);
    }
}
