package io.ratestream.actuarial.aggregate;

import io.ratestream.actuarial.frequency.Counts;
import java.util.List;

/**
 * A coming period under one draw of the parameters.
 *
 * @param claims the expected number of claims
 * @param variance the variance of their number
 * @param parts what they cost; empty without a severity model
 */
record Scenario(double claims, double variance, List<ClaimMix.Part> parts) {

    /** The independent scenarios of several territories, as one. */
    static Scenario sum(List<Scenario> scenarios) {
        return new Scenario(
                scenarios.stream().mapToDouble(Scenario::claims).sum(),
                scenarios.stream().mapToDouble(Scenario::variance).sum(),
                scenarios.stream()
                        .flatMap(scenario -> scenario.parts().stream())
                        .toList());
    }

    Counts count() {
        return Counts.withMoments(claims, variance);
    }

    ClaimMix claim() {
        return new ClaimMix(parts);
    }
}
