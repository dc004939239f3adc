package io.ratestream.actuarial.rating;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.actuarial.inference.Seeds;
import io.ratestream.actuarial.model.Business;
import io.ratestream.actuarial.plan.FrequencyFamily;
import io.ratestream.actuarial.table.Estimate;
import io.ratestream.actuarial.table.Relativity;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How often the defaults' 95% intervals hold the true frequency of a risk, on simulated books. */
class IntervalCoverageIT {
    private static final String PLAN = "factors: {Use: {levels: [x, y, z]}}\nfrequency: {}";
    private static final int MEDIAN_AGE = 50;
    private static final List<String> USES = List.of("x", "y", "z");
    private static final double[] RELATIVITIES = {1, 1.4, 0.8};

    /** How far a territory's own relativities lie from the book's, on the log scale. */
    private static final double OWN_RELATIVITY_SD = 0.05;

    /** Territories expect from {@code fewest} to {@code most} claims, evenly in the logarithm. */
    @ParameterizedTest
    @CsvSource({"50, 2, 2000, 0.15, 20", "50, 2, 2000, 0.4, 20", "2, 20, 3000, 0.1, 500"})
    void intervalsCoverAsStated(int territories, double fewest, double most, double levelSd, int books) {
        UniformRandomProvider random = Seeds.generator(territories);
        var normal = ZigguratSampler.NormalizedGaussian.of(random);
        double covered = 0;
        for (int b = 0; b < books; b++) {
            CellBook book = new CellBook(PLAN);
            double[][] truth = new double[territories][USES.size()];
            for (int t = 0; t < territories; t++) {
                double level = 0.1 * Math.exp(levelSd * normal.sample());
                double years = fewest * Math.pow(most / fewest, t / (territories - 1.0)) / 0.1 / USES.size();
                for (int use = 0; use < USES.size(); use++) {
                    truth[t][use] = level * RELATIVITIES[use] * Math.exp(OWN_RELATIVITY_SD * normal.sample());
                    book.add(
                            "T" + t,
                            USES.get(use),
                            years,
                            PoissonSampler.of(random, years * truth[t][use]).sample(),
                            1);
                }
            }
            Fitter fitter = book.fitter();
            for (int t = 0; t < territories; t++) {
                Fit fit = book.fit(fitter, "T" + t);
                for (int use = 0; use < USES.size(); use++) {
                    Estimate rate = CellBook.rates(fit, Business.of(book.cell(USES.get(use))))
                            .frequency();
                    covered += holds(rate, truth[t][use]);
                }
            }
        }
        double coverage = covered / books / territories / USES.size();

        System.out.println(territories + " territories that differ by " + levelSd + ": coverage " + coverage);
        assertThat(coverage).isBetween(0.93, 0.97);
    }

    /** The band of the relativities, and the interval of a quote, on about 500 or 10,000 claims in all. */
    @ParameterizedTest
    @CsvSource({"1, 80, 80", "1, 1600, 80", "4, 400, 40"})
    void aCurvesBandCoversOnAverage(int territories, double yearsByAge, int books) {
        UniformRandomProvider random = Seeds.generator(7);
        double inBand = 0;
        double inQuote = 0;
        for (int b = 0; b < books; b++) {
            CellBook book = new CellBook("factors: {Age: {curve: {from: 20, to: 80, step: 1}}}\nfrequency: {}");
            for (int t = 0; t < territories; t++) {
                for (int age = 20; age <= 80; age++) {
                    book.add(
                            "T" + t,
                            "" + age,
                            yearsByAge,
                            PoissonSampler.of(random, yearsByAge * SmoothedTest.dipping(age))
                                    .sample(),
                            1);
                }
            }
            Fit fit = book.fit("T0");
            List<Relativity> band = ModelAssembly.model(FrequencyFamily.POISSON, fit.frequency())
                    .relativities();
            for (int age : IntStream.rangeClosed(20, 80)
                    .filter(other -> other != MEDIAN_AGE)
                    .toArray()) {
                inBand += holds(
                        band.get(age - 20).relativity(), SmoothedTest.dipping(age) / SmoothedTest.dipping(MEDIAN_AGE));
                inQuote += holds(
                        CellBook.rates(fit, Business.of(book.cell("" + age))).frequency(), SmoothedTest.dipping(age));
            }
        }

        System.out.println("curve on " + territories + " x " + yearsByAge + ": coverage " + inBand / books / 60
                + ", quotes " + inQuote / books / 60);
        assertThat(inBand / books / 60).isBetween(0.92, 0.98);
        assertThat(inQuote / books / 60).isBetween(0.92, 0.98);
    }

    private static int holds(Estimate estimate, double truth) {
        return estimate.lower() <= truth && truth <= estimate.upper() ? 1 : 0;
    }
}
