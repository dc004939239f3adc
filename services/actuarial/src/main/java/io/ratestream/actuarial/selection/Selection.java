package io.ratestream.actuarial.selection;

import io.ratestream.actuarial.numerics.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiPredicate;

/**
 * Builds up a multiplicative model of claim counts, taking at each step the term that gains most beside those it has.
 * Not thread-safe.
 *
 * <p>Design. The model is fitted by backfitting, so it is only an expected count for each row. A term is judged on top
 * of those counts: fitted to four fifths of the rows, scored by Poisson deviance on the other fifth, in turn, under the
 * best of a few penalties. That needs only sums by fold and bin, which is one pass over the rows. A column that repeats
 * what the model has gains nothing, however well it would do alone. At the end each term must earn its place again,
 * beside all the others, and the nearest misses are tried with the others free to move.
 */
public final class Selection {
    public static final int FOLDS = 5;

    /** In deviance, on counts as variable as Poisson ones. A column of noise passes it about one time in twenty. */
    private static final double LEAST_GAIN = 2;

    /** Pairs are many, so that one of them often gains a little by luck. */
    private static final double LEAST_GAIN_OF_A_PAIR = 10;

    private static final int MOST_PAIRS = 3;
    private static final int NEAREST_MISSES = 12;
    private static final int SWEEPS = 2;
    /** The last leave a curve straight on a large book, where a slight trend would not pay for needless bends. */
    private static final double[] PENALTIES = {1, 4, 16, 64, 256, 1_024, 4_096, 65_536, 1_048_576};

    private record Trial(Feature feature, double gain, double penalty) {}

    private static final class Fitted {
        final double penalty;
        final double[] logs;

        Fitted(double penalty, double[] logs) {
            this.penalty = penalty;
            this.logs = logs;
        }
    }

    private final double[] claims;
    private final int[] folds;
    private final double[] expected;
    private final Map<Feature, Fitted> model = new LinkedHashMap<>();

    /**
     * Starts from one rate, or from one for each level of the features that are given.
     *
     * @param folds for each row, a number below {@link #FOLDS} that all the rows of its policy share
     */
    public Selection(double[] years, double[] claims, int[] folds, List<Feature> given) {
        this.claims = claims;
        this.folds = folds;
        double exposure = Matrices.total(years);
        expected = Matrices.scaled(years, exposure > 0 ? Matrices.total(claims) / exposure : 0);
        given.forEach(feature -> add(judge(feature)));
    }

    /** Up to so many of the candidates, the greatest gain first. They stay in the model. */
    public List<Feature> chooseFactors(List<Feature> candidates, int most) {
        List<Feature> kept = grow(candidates, most, LEAST_GAIN);
        List<Trial> choices = new ArrayList<>();
        for (int i = kept.size() - 1; i >= 0; i--) {
            remove(kept.get(i));
            backfit();
            Trial again = judge(kept.get(i));
            if (again.gain > LEAST_GAIN * dispersion()) {
                add(again);
                choices.add(again);
            }
        }
        List<Trial> misses = candidates.stream()
                .filter(feature -> !model.containsKey(feature))
                .map(this::judge)
                .sorted(Comparator.comparingDouble(Trial::gain).reversed())
                .limit(NEAREST_MISSES)
                .toList();
        for (int i = 0; i < misses.size() && choices.size() < most; i++) {
            Trial joint = judgeJointly(misses.get(i));
            if (joint.gain > LEAST_GAIN * dispersion()) {
                add(joint);
                choices.add(joint);
            }
        }
        return choices.stream()
                .sorted(Comparator.comparingDouble(Trial::gain).reversed())
                .map(Trial::feature)
                .toList();
    }

    /** The interactions that gain, among those pairs of the factors that are allowed. */
    public List<Feature> chooseInteractions(List<Feature> factors, BiPredicate<Feature, Feature> allowed) {
        List<Feature> pairs = new ArrayList<>();
        for (int i = 0; i < factors.size(); i++) {
            for (Feature second : factors.subList(i + 1, factors.size())) {
                if (allowed.test(factors.get(i), second)) {
                    pairs.add(asLevels(factors.get(i)).crossedWith(asLevels(second)));
                }
            }
        }
        return grow(pairs, MOST_PAIRS, LEAST_GAIN_OF_A_PAIR);
    }

    /** In an interaction a curve only differs in strength, which shows between its dear and its cheap half. */
    private Feature asLevels(Feature feature) {
        if (!feature.isCurve()) {
            return feature;
        }
        double[] logs = Objects.requireNonNull(model.get(feature)).logs;
        double sum = 0;
        for (int row = 0; row < claims.length; row++) {
            sum += expected[row] * logs[feature.bin(row)];
        }
        return feature.halved(logs, sum / Matrices.total(expected));
    }

    /** What a feature would gain beside the model as it stands. */
    public double gain(Feature feature) {
        return judge(feature).gain;
    }

    private List<Feature> grow(List<Feature> candidates, int most, double leastGain) {
        List<Feature> left = new ArrayList<>(candidates);
        List<Feature> taken = new ArrayList<>();
        while (taken.size() < most && !left.isEmpty()) {
            Trial best = left.parallelStream().map(this::judge).toList().stream()
                    .max(Comparator.comparingDouble(Trial::gain))
                    .orElseThrow();
            if (!(best.gain > leastGain * dispersion())) {
                break;
            }
            left.remove(best.feature);
            taken.add(best.feature);
            add(best);
        }
        return taken;
    }

    private Trial judge(Feature feature) {
        double[][] means = new double[FOLDS][feature.size()];
        double[][] counts = new double[FOLDS][feature.size()];
        for (int row = 0; row < claims.length; row++) {
            means[folds[row]][feature.bin(row)] += expected[row];
            counts[folds[row]][feature.bin(row)] += claims[row];
        }
        double[] allMeans = new double[feature.size()];
        double[] allCounts = new double[feature.size()];
        for (int fold = 0; fold < FOLDS; fold++) {
            Matrices.add(allMeans, means[fold], 1);
            Matrices.add(allCounts, counts[fold], 1);
        }
        Trial best = new Trial(feature, Double.NEGATIVE_INFINITY, PENALTIES[PENALTIES.length - 1]);
        for (double penalty : PENALTIES) {
            double gain = 0;
            for (int fold = 0; fold < FOLDS; fold++) {
                double[] logs = feature.fit(
                        Matrices.plus(allMeans, means[fold], -1), Matrices.plus(allCounts, counts[fold], -1), penalty);
                // The model's level rests on all the rows, so a fold's surplus is the others' shortfall.
                double shift = level(logs, allMeans);
                for (int bin = 0; bin < logs.length; bin++) {
                    double log = logs[bin] - shift;
                    gain += 2 * (counts[fold][bin] * log - means[fold][bin] * Math.expm1(log));
                }
            }
            best = gain > best.gain ? new Trial(feature, gain, penalty) : best;
        }
        return best;
    }

    /**
     * A term that the model partly stands in for, as "retired" does for age, shows only part of its gain on top of it.
     * So it is fitted with the others, judged on top of them as they then stand, and charged what their move costs alone.
     */
    private Trial judgeJointly(Trial trial) {
        backfit();
        double[] counts = expected.clone();
        Map<Feature, Fitted> terms = new LinkedHashMap<>(model);
        double before = deviance();
        add(trial);
        backfit();
        remove(trial.feature);
        Trial again = judge(trial.feature);
        double cost = deviance() - before;
        System.arraycopy(counts, 0, expected, 0, counts.length);
        model.putAll(terms);
        return new Trial(trial.feature, again.gain - cost, again.penalty);
    }

    /** The logarithm of the mean relativity. */
    private static double level(double[] logs, double[] weights) {
        double sum = 0;
        for (int bin = 0; bin < logs.length; bin++) {
            sum += weights[bin] * Math.exp(logs[bin]);
        }
        return sum > 0 ? Math.log(sum / Matrices.total(weights)) : 0;
    }

    private void add(Trial trial) {
        model.put(trial.feature, new Fitted(trial.penalty, new double[trial.feature.size()]));
        refit(trial.feature, trial.penalty);
        backfit();
    }

    private void remove(Feature feature) {
        Fitted fitted = model.remove(feature);
        if (fitted != null) {
            scale(feature, Matrices.scaled(fitted.logs, -1));
            double balance = Matrices.total(claims) / Matrices.total(expected);
            Matrices.add(expected, expected, balance - 1);
        }
    }

    private void backfit() {
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            new LinkedHashMap<>(model).forEach((feature, fitted) -> refit(feature, fitted.penalty));
        }
    }

    private void refit(Feature feature, double penalty) {
        double[] before = Objects.requireNonNull(model.get(feature)).logs;
        double[] means = new double[feature.size()];
        double[] counts = new double[feature.size()];
        for (int row = 0; row < claims.length; row++) {
            means[feature.bin(row)] += expected[row];
            counts[feature.bin(row)] += claims[row];
        }
        Arrays.setAll(means, bin -> means[bin] * Math.exp(-before[bin]));
        double[] after = feature.fit(means, counts, penalty);
        model.put(feature, new Fitted(penalty, after));
        double[] change = Matrices.plus(after, before, -1);
        double total = Matrices.total(counts);
        double excess = total > 0 ? level(after, means) + Math.log(Matrices.total(means) / total) : 0;
        Arrays.setAll(change, bin -> change[bin] - excess);
        scale(feature, change);
    }

    private void scale(Feature feature, double[] logs) {
        double[] relativities = Arrays.stream(logs).map(Math::exp).toArray();
        for (int row = 0; row < claims.length; row++) {
            expected[row] *= relativities[feature.bin(row)];
        }
    }

    /** Rows that sum up whole classes vary more than Poisson counts, and so do the gains that luck gives on them. */
    private double dispersion() {
        return Math.max(1, deviance() / claims.length);
    }

    private double deviance() {
        double deviance = 0;
        for (int row = 0; row < claims.length; row++) {
            if (expected[row] > 0) {
                deviance += expected[row] - claims[row];
                deviance += claims[row] > 0 ? claims[row] * Math.log(claims[row] / expected[row]) : 0;
            }
        }
        return 2 * deviance;
    }
}
