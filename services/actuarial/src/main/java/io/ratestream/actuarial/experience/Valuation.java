package io.ratestream.actuarial.experience;

import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.statistics.Days;
import io.ratestream.actuarial.statistics.Statistics;
import java.time.LocalDate;
import java.util.Map;

/** Values the territories of one coverage at one date. Immutable. */
public final class Valuation {
    private final int day;
    private final double minorUnits;

    private Valuation(int day, double minorUnits) {
        this.day = day;
        this.minorUnits = minorUnits;
    }

    /**
     * Prepares a valuation.
     *
     * @param book every territory's statistics under the coverage
     * @param asOf exposure is earned through the end of this date
     */
    public static Valuation of(Plan plan, Coverage coverage, Map<String, Statistics> book, LocalDate asOf) {
        return new Valuation(Days.of(asOf), (double) plan.minorUnits());
    }

    public Experience value(Statistics statistics) {
        ExperienceBuilder experience = new ExperienceBuilder(day, minorUnits);
        statistics.forEach(experience::add);
        return experience.build();
    }
}
