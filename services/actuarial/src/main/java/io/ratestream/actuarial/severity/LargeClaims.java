package io.ratestream.actuarial.severity;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.experience.Experience.Loss;
import io.ratestream.actuarial.plan.SeveritySpec;
import io.ratestream.actuarial.plan.Tail;
import io.ratestream.actuarial.table.LargeLossLoad;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A book's claims above the cap: the load that they put on every rate, and how large such claims are. */
public sealed interface LargeClaims permits LargeClaims.Observed, ParetoTail {

    /**
     * One possible state of the tail.
     *
     * @param share the insured losses above the cap for each unit of capped losses
     * @param size the whole amount of a claim above the cap, before the limit
     */
    record Excess(double share, ClaimSize size) {}

    /** The large claims of a book whose losses are not yet capped, under a plan that has a cap. */
    static LargeClaims of(SeveritySpec spec, List<Experience> book) {
        Capping capping = Capping.of(spec);
        LargeLossLoad observed = LargeLosses.load(capping, book);
        List<Loss> above = book.stream()
                .flatMap(territory -> territory.losses().stream())
                .filter(loss -> loss.weight() > 0 && capping.excess(loss) > 0)
                .toList();
        if (above.isEmpty()) {
            return new Observed(observed, new ObservedSize(List.of(capping.cap()), List.of(1.0)));
        }
        return spec.tail() == Tail.PARETO
                ? new ParetoTail(capping, above, observed)
                : new Observed(
                        observed,
                        new ObservedSize(
                                above.stream().map(Loss::amount).toList(),
                                above.stream().map(Loss::weight).toList()));
    }

    LargeLossLoad load();

    /** The tail at the posterior mean of the load. */
    Excess typical();

    /** A draw from the tail's posterior. */
    Excess draw(UniformRandomProvider random);

    /** Large claims repeat those seen, and only their rate is uncertain. */
    record Observed(LargeLossLoad load, ClaimSize size) implements LargeClaims {

        @Override
        public Excess typical() {
            return new Excess(load.factor() - 1, size);
        }

        /** The share is lognormal, with the load's mean and variance, so that the load never falls below 1. */
        @Override
        public Excess draw(UniformRandomProvider random) {
            double share = load.factor() - 1;
            if (share == 0) {
                return typical();
            }
            double variance = Math.log1p(Math.pow(load.factor() / share, 2) * Math.expm1(load.logSd() * load.logSd()));
            double score = ZigguratSampler.NormalizedGaussian.of(random).sample();
            return new Excess(share * Math.exp(Math.sqrt(variance) * score - variance / 2), size);
        }
    }
}
