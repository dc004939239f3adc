package io.ratestream.actuarial.backtest;

import io.ratestream.actuarial.experience.Valuation;
import io.ratestream.actuarial.messages.Feedback;
import io.ratestream.actuarial.messages.Progress;
import io.ratestream.actuarial.model.Unfittable;
import io.ratestream.actuarial.plan.Borrowing;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.rating.Fitter;
import io.ratestream.actuarial.rating.Models;
import io.ratestream.actuarial.rating.Territory;
import io.ratestream.actuarial.statistics.Statistics;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs a {@link Protocol} on one coverage, with the plan's factors, families and initial priors. The plan's own
 * borrowing is set aside, except for the claims that make a territory mature. Thread-safe.
 */
public final class Backtest {
    private static final double HELD_OUT = 0.5;

    private final Protocol protocol;
    private final int matureAt;
    private final Valuation valuation;
    private final Coverage coverage;

    /** With flat curves and pooled factors. Each launch learns its own, without the hidden territories. */
    private final Models models;

    private final Map<String, Policies> policies;
    private final List<Territory> largestFirst;
    private final Map<String, Statistics> book;

    /** Takes the same book twice: as statistics, and by policy. */
    public Backtest(
            Plan plan,
            Coverage coverage,
            Map<String, Statistics> book,
            Map<String, Policies> policies,
            LocalDate asOf,
            Protocol protocol) {
        this.protocol = protocol;
        this.policies = policies;
        matureAt = plan.borrowing().matureAt();
        valuation = Valuation.of(plan, coverage, book, asOf);
        this.coverage = coverage;
        models = Models.of(coverage, List.of());
        largestFirst = book.entrySet().stream()
                .map(entry -> reduce(entry.getKey(), entry.getValue()))
                .sorted(Comparator.comparingLong((Territory t) -> -claims(t)).thenComparing(Territory::name))
                .toList();
        this.book = book;
    }

    /** The territories that are large enough to test and have a donor, largest first. */
    public List<String> territories() {
        return largestFirst.stream()
                .filter(t -> claims(t) >= protocol.fewestClaims()
                        && !lenders(Set.of(t.name())).isEmpty())
                .map(Territory::name)
                .toList();
    }

    /** The trials of every territory. One whose donors cannot be fitted is left out, with a warning. */
    public List<Trial> run(String label, Feedback feedback) {
        List<String> territories = territories();
        try (Progress progress = feedback.progress(label, (long) territories.size() * protocol.splits())) {
            return territories.parallelStream()
                    .flatMap(territory -> {
                        try {
                            return run(territory, () -> progress.add(1)).stream();
                        } catch (Unfittable e) {
                            feedback.warn(
                                    territory + " is left out, because its donors cannot be fitted: " + e.getMessage());
                            return Stream.empty();
                        }
                    })
                    .toList();
        }
    }

    /**
     * All the trials of one territory.
     *
     * @param splitDone is told after each split
     * @throws Unfittable if its donors cannot be fitted
     */
    public List<Trial> run(String territory, Runnable splitDone) {
        Launch launch = launch(Set.of(territory));
        long claims = largestFirst.stream()
                .filter(t -> t.name().equals(territory))
                .mapToLong(Backtest::claims)
                .sum();
        List<Trial> trials = new ArrayList<>();
        for (int split = 0; split < protocol.splits(); split++) {
            trials.addAll(split(territory, claims, launch, split));
            splitDone.run();
        }
        return trials;
    }

    private List<Trial> split(String territory, long claims, Launch launch, int split) {
        Policies own = Objects.requireNonNull(policies.get(territory));
        long seed = (protocol.seed() << 20) + split;
        Territory rest = reduce(territory, own.between(seed, 0, HELD_OUT));
        if (!rest.frequency().support().hasClaims()) {
            return List.of();
        }
        HeldOut heldOut = new HeldOut(launch.models(), Launch.capped(rest));
        List<Trial> trials = new ArrayList<>();
        for (int size : protocol.sizes()) {
            // A share of the policies, not the policies up to the nth claim: stopping at a claim would bias the rate.
            double end = HELD_OUT + (double) size / claims;
            if (end <= 1) {
                Territory young =
                        launch.models().reduce(territory, "", valuation.value(own.between(seed, HELD_OUT, end)));
                scores(launch, young, heldOut)
                        .forEach((measure, scores) -> trials.add(new Trial(territory, split, size, measure, scores)));
            }
        }
        return trials;
    }

    private static Map<Measure, Map<Contender, Score>> scores(Launch launch, Territory young, HeldOut heldOut) {
        Map<Measure, Map<Contender, Score>> scores = new EnumMap<>(Measure.class);
        for (Contender contender : Contender.values()) {
            Optional<Forecast> forecast = launch.forecast(contender, young);
            forecast.map(heldOut::score).orElse(Map.of()).forEach((measure, score) -> {
                if (Double.isFinite(score.deviance() + score.squaredError())) {
                    scores.computeIfAbsent(measure, unused -> new EnumMap<>(Contender.class))
                            .put(contender, score);
                }
            });
        }
        return scores;
    }

    /**
     * Those whose exposure would give fewer than the protocol's claims at the book's frequency, largest first. Their own
     * claims must not choose them: that would pick the cheap and the lucky, and every method would seem to overprice.
     */
    private List<Territory> small() {
        double frequency = largestFirst.stream().mapToDouble(Backtest::claims).sum()
                / largestFirst.stream().mapToDouble(Backtest::exposure).sum();
        return largestFirst.stream()
                .filter(t -> exposure(t) * frequency < protocol.fewestClaims())
                .sorted(Comparator.comparingDouble((Territory t) -> -exposure(t))
                        .thenComparing(Territory::name))
                .toList();
    }

    /** The small territories as launches; absent unless there is one for each turn. */
    public Optional<SmallLaunches> launchSmall(Feedback feedback) {
        List<Territory> small = small();
        if (small.size() < SmallLaunches.TURNS) {
            return Optional.empty();
        }
        List<Map<Measure, Map<Contender, Score>>> turns = new ArrayList<>();
        for (int turn = 0; turn < SmallLaunches.TURNS; turn++) {
            Set<String> hidden = IntStream.iterate(turn, i -> i < small.size(), i -> i + SmallLaunches.TURNS)
                    .mapToObj(i -> small.get(i).name())
                    .collect(Collectors.toCollection(TreeSet::new));
            Territory together = reduce(
                    "",
                    Statistics.sum(hidden.stream()
                            .map(name -> book.getOrDefault(name, Statistics.EMPTY))
                            .toList()));
            if (lenders(hidden).isEmpty() || !together.frequency().support().hasClaims()) {
                return Optional.empty();
            }
            try {
                Launch launch = launch(hidden);
                turns.add(
                        scores(launch, empty(launch.models()), new HeldOut(launch.models(), Launch.capped(together))));
            } catch (Unfittable e) {
                feedback.warn(
                        "the small territories are left out, because their donors cannot be fitted: " + e.getMessage());
                return Optional.empty();
            }
        }
        return Optional.of(SmallLaunches.of(
                small.size(), small.stream().mapToLong(Backtest::claims).sum(), turns));
    }

    /** Nothing of the hidden territories reaches the donors, nor the priors that the book teaches. */
    private Launch launch(Set<String> hidden) {
        List<Territory> lenders = lenders(hidden);
        Borrowing.Donors donors = switch (protocol.donors()) {
            case ALL -> new Borrowing.All();
            case MATURE -> new Borrowing.Mature();
            case LARGEST -> new Borrowing.Listed(List.of(lenders.get(0).name()));
        };
        List<Territory> others =
                largestFirst.stream().filter(t -> !hidden.contains(t.name())).toList();
        Models learned =
                Models.of(coverage, others.stream().map(Territory::experience).toList());
        Fitter fitter = coverage.smoothed().isEmpty()
                ? new Fitter(models, others)
                : new Fitter(
                        learned,
                        others.stream()
                                .map(t -> learned.reduce(t.name(), "", t.experience()))
                                .toList());
        return new Launch(fitter, empty(fitter.models()), donors, matureAt, lenders);
    }

    private Territory empty(Models of) {
        return of.reduce("", "", valuation.value(Statistics.EMPTY));
    }

    private List<Territory> lenders(Set<String> hidden) {
        int fewest = switch (protocol.donors()) {
            case ALL -> 0;
            case MATURE -> Math.max(1, matureAt);
            case LARGEST -> 1;
        };
        List<Territory> lenders = largestFirst.stream()
                .filter(t -> !hidden.contains(t.name())
                        && claims(t) >= fewest
                        && !t.experience().cells().isEmpty())
                .limit(protocol.donors() == Protocol.Donors.LARGEST ? 1 : Long.MAX_VALUE)
                .toList();
        return lenders.stream().anyMatch(t -> claims(t) > 0) ? lenders : List.of();
    }

    private Territory reduce(String territory, Statistics statistics) {
        return models.reduce(territory, "", valuation.value(statistics));
    }

    private static long claims(Territory territory) {
        return territory.experience().totals().claims();
    }

    private static double exposure(Territory territory) {
        return territory.experience().totals().exposure();
    }
}
