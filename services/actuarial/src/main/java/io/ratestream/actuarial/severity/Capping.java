package io.ratestream.actuarial.severity;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.plan.SeverityFamily;
import io.ratestream.actuarial.plan.SeveritySpec;
import java.util.List;
import java.util.Objects;

/**
 * What happens to amounts before severity is fitted. What lies above the limit is not insured, and is dropped; what
 * lies between the cap and the limit is taken out here and put back by {@link LargeLosses}. A total of several claims
 * is left as it is, because its claims are not known one by one.
 *
 * @param cap infinite when the plan has none
 * @param limit likewise
 */
public record Capping(double cap, double limit) {

    public static Capping of(SeveritySpec spec) {
        // A Pareto applies the limit to its own mean, and needs the amounts whole to learn its shape.
        Double limit = spec.family() == SeverityFamily.PARETO && spec.cap() == null ? null : spec.limit();
        return new Capping(
                Objects.requireNonNullElse(spec.cap(), Double.POSITIVE_INFINITY),
                Objects.requireNonNullElse(limit, Double.POSITIVE_INFINITY));
    }

    /** The cap or the limit, whichever is lower; infinite with neither. */
    static double ceiling(SeveritySpec spec) {
        return Math.min(
                Objects.requireNonNullElse(spec.cap(), Double.POSITIVE_INFINITY),
                Objects.requireNonNullElse(spec.limit(), Double.POSITIVE_INFINITY));
    }

    public Experience apply(Experience experience) {
        return new Experience(
                experience.totals(),
                experience.cells(),
                experience.segments(),
                apply(experience.losses()),
                experience.inForce());
    }

    public List<Experience.Loss> apply(List<Experience.Loss> losses) {
        return losses.stream()
                .map(loss -> capped(loss) == loss.amount()
                        ? loss
                        : new Experience.Loss(loss.cell(), loss.claims(), capped(loss), loss.weight()))
                .toList();
    }

    public double capped(Experience.Loss loss) {
        return loss.claims() == 1 ? Math.min(loss.amount(), Math.min(cap, limit)) : loss.amount();
    }

    /** The insured part above the cap. */
    public double excess(Experience.Loss loss) {
        return loss.claims() == 1 ? Math.min(loss.amount(), limit) - capped(loss) : 0;
    }
}
