package io.ratestream.actuarial.rating;

import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.ClaimStatus;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.inference.Seeds;
import io.ratestream.actuarial.ledger.Ledger;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.table.RateTable;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Small books with known rates, on two factors and a slope, taken through the ledger. */
final class Simulated {
    static final LocalDate AS_OF = LocalDate.of(2024, 12, 31);
    static final String FREQUENCY = "frequency: {family: poisson, factors: [Use, Age, Power]}\n";
    static final String SEVERITY = "severity: {family: gamma, factors: [Use], cap: 20000}\n";

    private static final String FACTORS = """
            name: test
            currency: EUR
            factors:
              Use: {levels: [private, business]}
              Age: {bands: [18, 25, 60]}
              Power: {step: 10}
            """;

    private Simulated() {}

    static Plan plan(String rest) {
        return PlanReader.read(FACTORS + rest, "test.yaml");
    }

    /** Both models, followed by more keys. */
    static Plan usualPlan(String rest) {
        return plan(FREQUENCY + SEVERITY + rest);
    }

    /** A territory that expects about this many claims, at this multiple of the usual frequency. */
    static Statistics territory(long seed, double claims, double level) {
        UniformRandomProvider random = Seeds.generator(seed);
        var normal = ZigguratSampler.NormalizedGaussian.of(random);
        Rows rows = new Rows();
        for (String use : List.of("private", "business")) {
            for (int age : new int[] {18, 25, 60}) {
                for (int power : new int[] {50, 80, 120}) {
                    double years = claims / 18 / (0.1 * level) * (0.5 + random.nextDouble());
                    double frequency = 0.08
                            * level
                            * (use.equals("business") ? 1.3 : 1)
                            * (age == 18 ? 1.5 : 1)
                            * Math.exp(0.004 * (power - 90));
                    double[] amounts = new double
                            [PoissonSampler.of(random, years * frequency).sample()];
                    for (int i = 0; i < amounts.length; i++) {
                        amounts[i] = 1000 * Math.exp(1.2 * normal.sample());
                    }
                    rows.add(use, age, power, years, amounts);
                }
            }
        }
        return rows.statistics();
    }

    static Book book(Plan plan, Map<String, Statistics> territories) {
        return Book.of(plan, plan.coverages().get(0), territories, AS_OF, null);
    }

    static Rating rating(Plan plan, Map<String, Statistics> territories, String territory) {
        return book(plan, territories).rate(territory, territories.getOrDefault(territory, Statistics.EMPTY));
    }

    static RateTable table(Plan plan, Map<String, Statistics> territories, String territory) {
        return table(rating(plan, territories, territory));
    }

    static RateTable table(Rating rating) {
        if (rating instanceof Rating.Rated rated) {
            return rated.table();
        }
        throw new AssertionError("expected a table, but got " + rating);
    }

    /** One territory, written cell by cell. */
    static final class Rows {
        private final Ledger ledger = new Ledger(usualPlan(""));
        private int ids;

        Rows add(String use, int age, int power, double years, double... amounts) {
            String policy = policy(use, age, power, years);
            for (double amount : amounts) {
                claim(policy, amount, 1);
            }
            return this;
        }

        Rows addTotal(String use, int age, int power, double years, int claims, double total) {
            claim(policy(use, age, power, years), total, claims);
            return this;
        }

        Statistics statistics() {
            return ledger.statistics(Plan.ALL).getOrDefault("t", Statistics.EMPTY);
        }

        private String policy(String use, int age, int power, double years) {
            String policy = "P" + ids++;
            Map<String, String> factors = Map.of("Use", use, "Age", "" + age, "Power", "" + power);
            ledger.add(new ExposureEvent(policy, "", 0, false, "t", factors, List.of(), null, null, years, null));
            return policy;
        }

        private void claim(String policy, double amount, int count) {
            long cents = Math.max(1, Math.round(100 * amount));
            ledger.add(new ClaimEvent(
                    "C" + ids++,
                    0,
                    policy,
                    null,
                    null,
                    null,
                    null,
                    null,
                    ClaimStatus.CLOSED,
                    List.of(),
                    cents,
                    null,
                    count));
        }
    }
}
