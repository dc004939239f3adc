package io.ratestream.actuarial.smoothing;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.latent.NoMode;
import io.ratestream.actuarial.model.Design;
import io.ratestream.actuarial.model.Part;
import io.ratestream.actuarial.model.Spread;
import io.ratestream.actuarial.model.Unfittable;
import io.ratestream.actuarial.numerics.Matrices;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Curve;
import io.ratestream.actuarial.plan.FrequencyFamily;
import io.ratestream.actuarial.plan.FrequencySpec;
import io.ratestream.actuarial.plan.LevelEffects;
import io.ratestream.actuarial.plan.Pooled;
import io.ratestream.actuarial.plan.SeveritySpec;
import io.ratestream.actuarial.plan.Smoothed;
import io.ratestream.actuarial.plan.Term;
import io.ratestream.actuarial.severity.Capping;
import io.ratestream.actuarial.sparse.TooDense;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Gives a coverage's curves and pooled factors the effects that a book shows. */
public final class Smoother {
    /** What the pooled levels of a table may take of its Kafka record, and what one takes beside its name. */
    private static final int POOLED_BYTES = 400_000;

    private static final int LEVEL_BYTES = 34;

    private Smoother() {}

    /**
     * The coverage with every smoothed factor learned. Without claims their effects are nil, and as unsure as the prior.
     *
     * @param book the territories' uncapped experience, in a fixed order
     * @throws Unfittable if the book cannot be fitted
     */
    public static Coverage learn(Coverage coverage, List<Experience> book) {
        if (coverage.smoothed().isEmpty()) {
            return coverage;
        }
        List<Smoothed> known = withLevels(coverage.smoothed(), book);
        Coverage listed = coverage.with(known, known);
        FrequencySpec counts = listed.frequency();
        SeveritySpec amounts = listed.severity();
        return listed.with(
                learn(
                        Part.FREQUENCY,
                        counts.terms(),
                        counts.family() != FrequencyFamily.POISSON,
                        book,
                        Smoother::counts),
                amounts == null
                        ? List.of()
                        : learn(Part.SEVERITY, amounts.terms(), true, book, own -> amounts(own, amounts)));
    }

    private static List<Smoothed> learn(
            Part part,
            List<Term> terms,
            boolean dispersed,
            List<Experience> book,
            Function<Experience, Stream<TariffModel.Row>> reader) {
        Design design = Design.of(terms);
        if (design.smoothed().isEmpty()) {
            return List.of();
        }
        List<Supplier<Stream<TariffModel.Row>>> rows = book.stream()
                .<Supplier<Stream<TariffModel.Row>>>map(own ->
                        () -> reader.apply(own).filter(row -> row.size() > 0 && row.weight() > 0))
                .filter(own -> own.get().findAny().isPresent())
                .toList();
        if (rows.stream().flatMap(Supplier::get).noneMatch(row -> row.count() > 0)) {
            return design.smoothed().keySet().stream().map(Smoother::unknown).toList();
        }
        try {
            return new TariffModel(part, design, rows, dispersed).fit();
        } catch (NoMode e) {
            throw Unfittable.failure(
                    part.key() + ": the curves and pooled factors could not be fitted, as " + e.getMessage());
        } catch (TooDense e) {
            throw new Unfittable(part.key() + ": the pooled factors and territories have too many levels between them"
                    + " to be fitted; drop a pooled factor, or merge territories");
        }
    }

    private static Stream<TariffModel.Row> counts(Experience own) {
        return own.cells().stream().map(cell -> new TariffModel.Row(cell.cell(), cell.claims(), cell.exposure(), 1));
    }

    private static Stream<TariffModel.Row> amounts(Experience own, SeveritySpec spec) {
        return Capping.of(spec).apply(own.losses()).stream()
                .map(loss -> new TariffModel.Row(loss.cell(), loss.claims(), loss.amount(), loss.weight()));
    }

    private static Smoothed unknown(Smoothed factor) {
        double[] variances = new double[factor.size()];
        Arrays.fill(variances, Spread.WITHOUT_DATA * Spread.WITHOUT_DATA);
        return factor.with(new LevelEffects(new double[variances.length], variances, variances, false));
    }

    /** Pooled factors with the book's levels. If a table cannot hold them all, those with the least exposure are left out. */
    private static List<Smoothed> withLevels(List<Smoothed> factors, List<Experience> book) {
        record Level(Pooled factor, String name, double exposure) {}
        List<Level> levels = new ArrayList<>();
        for (Smoothed factor : factors) {
            if (factor instanceof Pooled pooled) {
                Map<String, Double> years = new TreeMap<>();
                pooled.levels().forEach(listed -> years.put(listed, 0.0));
                for (Experience own : book) {
                    own.cells()
                            .forEach(cell ->
                                    years.merge(cell.cell().name(pooled.index()), cell.exposure(), Double::sum));
                }
                years.forEach((name, exposure) -> levels.add(new Level(pooled, name, exposure)));
            }
        }
        levels.sort(Comparator.comparingDouble(level -> -level.exposure()));
        Map<Smoothed, List<String>> kept = new HashMap<>();
        int bytes = 0;
        for (int i = 0; i < levels.size() && bytes < POOLED_BYTES; i++) {
            Level level = levels.get(i);
            bytes += LEVEL_BYTES + level.name().getBytes(StandardCharsets.UTF_8).length;
            kept.computeIfAbsent(level.factor(), key -> new ArrayList<>()).add(level.name());
        }
        return factors.stream()
                .map(factor -> factor instanceof Pooled pooled
                        ? pooled.knowing(kept.getOrDefault(pooled, List.of()).stream()
                                .sorted()
                                .toList())
                        : basedOnMedian((Curve) factor, book))
                .toList();
    }

    /** A curve is least sure at its ends, and a base there would put that doubt into every relativity. */
    private static Curve basedOnMedian(Curve curve, List<Experience> book) {
        double[] years = new double[curve.size()];
        book.forEach(own -> own.cells().forEach(cell -> years[cell.cell().code(curve.index())] += cell.exposure()));
        int point = 0;
        for (double left = Matrices.total(years) / 2; left > years[point]; point++) {
            left -= years[point];
        }
        return curve.basedOn(point);
    }
}
