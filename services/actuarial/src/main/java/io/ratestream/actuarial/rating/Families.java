package io.ratestream.actuarial.rating;

import io.ratestream.actuarial.frequency.CountFamily;
import io.ratestream.actuarial.frequency.NegativeBinomial;
import io.ratestream.actuarial.frequency.Poisson;
import io.ratestream.actuarial.frequency.ZeroInflated;
import io.ratestream.actuarial.plan.FrequencySpec;
import io.ratestream.actuarial.plan.SeveritySpec;
import io.ratestream.actuarial.severity.AmountFamily;
import io.ratestream.actuarial.severity.Gamma;
import io.ratestream.actuarial.severity.Lognormal;
import io.ratestream.actuarial.severity.Pareto;

/** The class behind each family that a plan can name. */
public final class Families {
    private Families() {}

    public static CountFamily of(FrequencySpec spec) {
        return switch (spec.family()) {
            case POISSON -> new Poisson(spec);
            case NEGATIVE_BINOMIAL -> new NegativeBinomial(spec);
            case ZERO_INFLATED_POISSON -> ZeroInflated.poisson(spec);
            case ZERO_INFLATED_NEGATIVE_BINOMIAL -> ZeroInflated.negativeBinomial(spec);
        };
    }

    public static AmountFamily of(SeveritySpec spec) {
        return switch (spec.family()) {
            case GAMMA -> new Gamma(spec);
            case LOGNORMAL -> new Lognormal(spec);
            case PARETO -> new Pareto(spec);
        };
    }
}
