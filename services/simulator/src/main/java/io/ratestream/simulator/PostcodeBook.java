package io.ratestream.simulator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;

/**
 * A seeded book of postcodes on a map, summarised by postcode, year and rating cell, whose true effects are known.
 *
 * <p>Postcodes lie on a grid cut into triangles, so most have about six neighbours, as on a real map. They vary widely
 * in size, and one in ten has no business. Frequency has a spatial, a category and a period effect, and noise. Severity
 * has a weaker spatial effect and a stronger period effect. Each kind of effect sums to zero.
 */
public final class PostcodeBook {
    /** The last year of experience. */
    public static final int LAST_YEAR = 2024;

    private static final List<String> AGES = List.of("18", "25", "40", "65");
    private static final List<String> FUELS = List.of("Petrol", "Diesel");
    private static final double[] AGE_SHARES = {0.1, 0.3, 0.4, 0.2};
    private static final double[] AGE_EFFECTS = {0, -0.5, -0.7, -0.6};
    private static final double DIESEL_EFFECT = 0.15;
    private static final double BASE_FREQUENCY = 0.15;
    private static final double BASE_SEVERITY = 2000;
    private static final double SHAPE = 1.2;
    private static final double NOISE_SD = 0.08;
    private static final int GIBBS_SWEEPS = 200;

    /** The exposure of one postcode, year and cell, with its claims and their total. */
    public record Row(String postcode, int year, String age, String fuel, double exposure, int claims, double losses) {}

    /** True effects on the log scale, by postcode and by year. */
    public record Truth(List<Double> spatial, List<Double> periods) {}

    private final UniformRandomProvider random;
    private final int years;
    private final int[][] neighbours;
    private final int[] category;
    private final double[] categoryEffects;
    private final Truth frequency;
    private final Truth severity;
    private final List<Row> rows = new ArrayList<>();

    /**
     * Draws a book.
     *
     * @param typicalExposure the median of a postcode's policy-years in a year
     */
    public PostcodeBook(long seed, int postcodes, int categories, int years, double typicalExposure) {
        this.random = RandomSource.XO_SHI_RO_256_PP.create(seed);
        this.years = years;
        neighbours = triangulatedGrid(postcodes);
        category = random.ints(postcodes, 0, categories).toArray();
        categoryEffects = centred(
                IntStream.range(0, categories).mapToDouble(c -> normal(0.15)).toArray());
        frequency = new Truth(spatialEffects(0.35), periodEffects(0.05));
        severity = new Truth(spatialEffects(0.12), periodEffects(0.08));
        for (int postcode = 0; postcode < postcodes; postcode++) {
            double size = typicalExposure * Math.exp(normal(1));
            boolean written = random.nextInt(10) > 0;
            for (int year = 0; written && year < years; year++) {
                addYear(postcode, year, size);
            }
        }
    }

    /** A postcode's name. Names sort in the order of their numbers. */
    public static String name(int postcode) {
        return String.format(Locale.ROOT, "P%05d", postcode);
    }

    public List<Row> rows() {
        return List.copyOf(rows);
    }

    public Truth frequency() {
        return frequency;
    }

    public Truth severity() {
        return severity;
    }

    /**
     * A plan for the book, with the map written out. The map comes last, so that its other keys can be appended.
     *
     * @param withSeverity whether severity is rated as well as frequency
     */
    public String plan(String name, boolean withSeverity) {
        StringBuilder plan = new StringBuilder("name: " + name + "\n");
        plan.append("""
                currency: EUR
                factors:
                  Age: {bands: [18, 25, 40, 65]}
                  Fuel: {levels: [Petrol, Diesel]}
                frequency: {family: poisson, factors: [Age, Fuel]}
                """);
        plan.append(withSeverity ? "severity: {family: gamma, factors: [Fuel]}\n" : "");
        plan.append("asOf: " + LAST_YEAR + "-12-31\n");
        plan.append("""
                columns:
                  exposures: {territory: Postcode, period: Year, exposure: Exposure, claims: Claims, losses: Losses}
                map:
                  neighbours:
                """);
        for (int postcode = 0; postcode < neighbours.length; postcode++) {
            plan.append("    " + name(postcode) + ": " + list(IntStream.of(neighbours[postcode])) + "\n");
        }
        plan.append("  categories:\n");
        for (int c = 0; c < categoryEffects.length; c++) {
            int wanted = c;
            IntPredicate member = postcode -> category[postcode] == wanted;
            plan.append("    C" + (c + 1) + ": "
                    + list(IntStream.range(0, category.length).filter(member)) + "\n");
        }
        return plan.toString();
    }

    /** The rows, under the columns that {@link #plan} names. */
    public String csv() {
        return rows.stream()
                .map(row -> String.format(
                        Locale.ROOT,
                        "%s,%d,%s,%s,%.4f,%d,%.2f\n",
                        row.postcode,
                        row.year,
                        row.age,
                        row.fuel,
                        row.exposure,
                        row.claims,
                        row.losses))
                .collect(Collectors.joining("", "Postcode,Year,Age,Fuel,Exposure,Claims,Losses\n", ""));
    }

    private static String list(IntStream postcodes) {
        return postcodes.mapToObj(PostcodeBook::name).collect(Collectors.joining(", ", "[", "]"));
    }

    private void addYear(int postcode, int year, double size) {
        double level = frequency.spatial.get(postcode)
                + categoryEffects[category[postcode]]
                + frequency.periods.get(year)
                + normal(NOISE_SD);
        double cost = BASE_SEVERITY * Math.exp(severity.spatial.get(postcode) + severity.periods.get(year));
        for (int age = 0; age < AGES.size(); age++) {
            for (int fuel = 0; fuel < FUELS.size(); fuel++) {
                double exposure = size * AGE_SHARES[age] / FUELS.size();
                double expected = exposure * BASE_FREQUENCY * Math.exp(level + AGE_EFFECTS[age] + fuel * DIESEL_EFFECT);
                int claims =
                        PoissonDistribution.of(expected).createSampler(random).sample();
                double losses = claims == 0
                        ? 0
                        : GammaDistribution.of(claims * SHAPE, cost / SHAPE)
                                .createSampler(random)
                                .sample();
                rows.add(new Row(
                        name(postcode),
                        LAST_YEAR - years + 1 + year,
                        AGES.get(age),
                        FUELS.get(fuel),
                        exposure,
                        claims,
                        claims == 0 ? 0 : Math.max(0.01, losses)));
            }
        }
    }

    private int[][] triangulatedGrid(int postcodes) {
        int width = (int) Math.ceil(Math.sqrt(postcodes));
        List<List<Integer>> linked = IntStream.range(0, postcodes)
                .<List<Integer>>mapToObj(postcode -> new ArrayList<>())
                .toList();
        for (int at = 0; at < postcodes; at++) {
            link(linked, at, at + width);
            if ((at + 1) % width != 0) {
                link(linked, at, at + 1);
                int lean = random.nextInt(2);
                link(linked, at + lean, at + width + 1 - lean);
            }
        }
        return linked.stream()
                .map(list -> list.stream().mapToInt(i -> i).toArray())
                .toArray(int[][]::new);
    }

    private static void link(List<List<Integer>> linked, int from, int to) {
        if (to < linked.size()) {
            linked.get(from).add(to);
            linked.get(to).add(from);
        }
    }

    /** A proper CAR with φ = 0.95, drawn by Gibbs sampling. */
    private List<Double> spatialEffects(double tau) {
        double[] effects = new double[neighbours.length];
        for (int sweep = 0; sweep < GIBBS_SWEEPS; sweep++) {
            for (int at = 0; at < effects.length; at++) {
                double sum = 0;
                for (int other : neighbours[at]) {
                    sum += effects[other];
                }
                int count = Math.max(1, neighbours[at].length);
                effects[at] = 0.95 * sum / count + normal(tau / Math.sqrt(count));
            }
        }
        return Arrays.stream(centred(effects)).boxed().toList();
    }

    /** A random walk. */
    private List<Double> periodEffects(double stepSd) {
        double[] effects = new double[years];
        for (int year = 1; year < years; year++) {
            effects[year] = effects[year - 1] + normal(stepSd);
        }
        return Arrays.stream(centred(effects)).boxed().toList();
    }

    private double normal(double sd) {
        return NormalDistribution.of(0, sd).createSampler(random).sample();
    }

    private static double[] centred(double[] values) {
        double mean = Arrays.stream(values).average().orElse(0);
        return Arrays.stream(values).map(value -> value - mean).toArray();
    }
}
