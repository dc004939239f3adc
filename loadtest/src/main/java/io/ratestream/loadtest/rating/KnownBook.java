package io.ratestream.loadtest.rating;

import io.ratestream.actuarial.event.ClaimStatus;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.actuarial.rating.Book;
import io.ratestream.actuarial.statistics.Cell;
import io.ratestream.actuarial.statistics.Days;
import io.ratestream.actuarial.statistics.Entry;
import io.ratestream.actuarial.statistics.Incurred;
import io.ratestream.actuarial.statistics.Occurrence;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.statistics.Term;
import io.ratestream.simulator.Amounts;
import io.ratestream.simulator.Risk;
import io.ratestream.simulator.Scenario;
import io.ratestream.simulator.Territory;
import io.ratestream.simulator.TrueRate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;

/**
 * Draws territories on the simulator's tariff straight into statistics, cell by cell. Without single policies a whole
 * book takes a millisecond, so every launch of a study can have donors of its own.
 */
final class KnownBook {
    /** The sd of the logarithm of each territory's frequency level, severity level and strength of relativities. */
    private static final double FREQUENCY_SCATTER = 0.15;

    private static final double SEVERITY_SCATTER = 0.10;
    private static final double RELATIVITY_SCATTER = 0.15;

    private static final List<Risk> RISKS = risks();

    private final Plan plan;
    private final Amounts amounts;
    private final UniformRandomProvider random;

    KnownBook(Plan plan, Amounts amounts, UniformRandomProvider random) {
        this.plan = plan;
        this.amounts = amounts;
        this.random = random;
    }

    /** The simulator's plan, which leaves borrowing at its defaults. */
    static Plan plan(Amounts amounts) {
        return PlanReader.read(Scenario.book(0, 1, 1).withAmounts(amounts).plan("known"), "known.yaml");
    }

    /** A territory whose true rates are scattered about the tariff's. */
    Territory scattered(String name) {
        return Territory.of(name, Scenario.LAUNCH_DAY, 1)
                .withLevels(scatter(FREQUENCY_SCATTER), scatter(SEVERITY_SCATTER))
                .withRelativityPower(scatter(RELATIVITY_SCATTER));
    }

    /** The experience of as much exposure, spread evenly over the cells, as is expected to bring this many claims. */
    Statistics experience(Territory territory, double claims) {
        Statistics.Builder statistics = new Statistics.Builder();
        ContinuousSampler multiples = amounts.sampler(random);
        double years = claims / RISKS.size() / truth(territory, TrueRate::frequency);
        Occurrence undated = new Occurrence(Days.UNKNOWN, Days.UNKNOWN, List.of(), 1);
        for (int i = 0; i < RISKS.size() && claims > 0; i++) {
            Map<String, String> values = RISKS.get(i).factors();
            Cell cell = Cell.of(plan.factors().stream()
                    .mapToInt(factor -> factor.code(String.valueOf(values.get(factor.name()))))
                    .toArray());
            TrueRate truth = territory.truth(RISKS.get(i));
            statistics.add(new Entry.Earned(cell, null), Math.round(years * Term.UNITS_PER_YEAR));
            for (int left = PoissonSampler.of(random, years * truth.frequency()).sample(); left > 0; left--) {
                long cents = Math.max(1, Math.round(100 * truth.severity() * multiples.sample()));
                Incurred incurred = new Incurred(Days.UNKNOWN, ClaimStatus.CLOSED, cents);
                statistics.add(new Entry.Claims(cell, undated, Days.UNKNOWN, Days.UNKNOWN, incurred, List.of()), 1);
            }
        }
        return statistics.build();
    }

    Book book(Map<String, Statistics> territories) {
        return Book.of(plan, plan.coverages().get(0), territories, Scenario.LAUNCH_DAY, null);
    }

    /** A true rate averaged over the cells, as a table's overall rate is. */
    static double truth(Territory territory, ToDoubleFunction<TrueRate> rate) {
        return RISKS.stream().map(territory::truth).mapToDouble(rate).average().orElseThrow();
    }

    /** The risk at every factor's first level. */
    static Risk baseRisk() {
        return RISKS.get(0);
    }

    private double scatter(double logSd) {
        return new Amounts.Lognormal(logSd).sampler(random).sample();
    }

    private static List<Risk> risks() {
        List<Risk> risks = new ArrayList<>();
        for (int age : new int[] {18, 25, 40, 65}) {
            for (Risk.Vehicle vehicle : Risk.Vehicle.values()) {
                for (Risk.Area area : Risk.Area.values()) {
                    risks.add(new Risk(age, vehicle, area));
                }
            }
        }
        return List.copyOf(risks);
    }
}
