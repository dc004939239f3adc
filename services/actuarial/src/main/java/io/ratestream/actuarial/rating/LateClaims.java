package io.ratestream.actuarial.rating;

import io.ratestream.actuarial.borrowing.PartFit;
import io.ratestream.actuarial.experience.Outstanding;
import io.ratestream.actuarial.inference.GaussianMixture;
import io.ratestream.actuarial.maturity.UncertainCount;
import io.ratestream.actuarial.model.Business;
import io.ratestream.actuarial.table.AccidentQuarter;
import io.ratestream.actuarial.table.Estimate;
import io.ratestream.actuarial.table.Rates;
import io.ratestream.actuarial.table.Unreported;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The claims still to be reported, as Bornhuetter and Ferguson would have them: the exposure not yet reported on times
 * the fitted rate, whatever that exposure has shown so far.
 *
 * @param frequency claims per year of that exposure
 * @param squaredVariation the variance of their expected number over its square
 * @param severity their mean cost at the rating date; absent without a severity
 */
record LateClaims(
        Outstanding outstanding,
        double frequency,
        double squaredVariation,
        @Nullable Double severity) {

    /** {@code addedSd} is what the reporting pattern has already added to the fit's frequency. */
    static LateClaims of(Fit fit, Outstanding outstanding, double addedSd, Rates overall) {
        if (outstanding.cells().isEmpty()) {
            Estimate cost = overall.severity();
            return new LateClaims(outstanding, 0, 0, cost == null ? null : cost.mean());
        }
        Averages averages = new Averages(
                Business.of(outstanding.cells()),
                fit.frequency().regression().design(),
                Objects.requireNonNull(ModelAssembly.published(fit.frequency())));
        Lognormals rate = averages.frequency();
        // A slower pattern raises both the rate and the exposure still to be reported on: the two errors add.
        double patternVariance = outstanding.logSd() * (outstanding.logSd() + 2 * addedSd);
        double variation = relativeSecondMoment(rate) * Math.exp(patternVariance) - 1;
        PartFit costs = fit.severity();
        GaussianMixture amounts = costs == null ? null : ModelAssembly.published(costs);
        Double severity = costs == null || amounts == null
                ? null
                : averages.costs(costs.regression().design(), amounts, fit.largeLosses())
                        .severity()
                        .mean();
        return new LateClaims(outstanding, rate.mean(), variation, severity);
    }

    private static double relativeSecondMoment(Lognormals rate) {
        double mean = rate.mean();
        double moment = 0;
        double weights = 0;
        for (Lognormals.Component part : rate.components()) {
            moment += part.weight() * Math.pow(part.mean() / mean, 2) * Math.exp(part.logVariance());
            weights += part.weight();
        }
        return moment / weights;
    }

    Unreported total() {
        double claims = frequency * outstanding.years();
        return new Unreported(
                new UncertainCount(claims, squaredVariation).estimate(),
                severity == null ? null : claims * severity / outstanding.prices());
    }

    List<AccidentQuarter> quarters() {
        return outstanding.quarters().stream().map(this::quarter).toList();
    }

    private AccidentQuarter quarter(Outstanding.Quarter quarter) {
        double unreported = frequency * quarter.unreportedYears();
        double unpriced = unreported + quarter.unknownAmounts();
        return new AccidentQuarter(
                quarter.period().toString(),
                quarter.exposure(),
                quarter.reportedShare(),
                quarter.claims(),
                unreported,
                quarter.losses(),
                severity == null ? null : quarter.developedLosses() + unpriced * severity / quarter.prices());
    }
}
