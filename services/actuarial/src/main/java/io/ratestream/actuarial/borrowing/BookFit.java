package io.ratestream.actuarial.borrowing;

import io.ratestream.actuarial.model.Cholesky;
import io.ratestream.actuarial.model.Expansion;
import io.ratestream.actuarial.model.Family;
import io.ratestream.actuarial.model.LearnedPrior;
import io.ratestream.actuarial.model.Newton;
import io.ratestream.actuarial.model.Prior;
import io.ratestream.actuarial.model.Regression;
import io.ratestream.actuarial.model.Support;
import io.ratestream.actuarial.numerics.Matrices;
import io.ratestream.actuarial.plan.PriorKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The one model of a book: shared relativities, and a level for each territory that is a random effect. It learns the
 * prior {@code learned}, for borrowing and the map alike, and is what {@code donors: all} lends. Thread-safe.
 *
 * <p>Design. The {@link JointMode} alternates with what it depends on: the dispersion, the variance between levels and
 * the spread of each term. The number of rounds is fixed, so that the result moves smoothly with the data. A territory
 * borrows the book with its own part taken out. All that is kept of the territories is sums, so that part is worked
 * out again and subtracted, and one Newton step moves the mode. Only where the step is long are the others fitted anew.
 */
final class BookFit {
    private static final int ROUNDS = 3;

    /** The last step to a mode is within a hundredth of a standard deviation, and leaves about the square of that. */
    private static final double CLOSE = 1e-4;

    /** The root mean square move of the log rates beyond which one step is not enough. Its error is about its square. */
    private static final double LONG_STEP = 0.03;

    /** A trace of the initial prior, which keeps a matrix invertible where a level has no data. */
    private static final double RIDGE = 1e-6;

    private final List<Summary> territories;
    private final Map<String, Integer> positions = new HashMap<>();
    private final Regression regression;
    private final Prior initial;
    private final double dispersion;
    private final double levelPrecision;
    private final JointMode joint;
    private final double[] point;
    private final Once<Sums> sums;
    private final Once<RelativityEvidence> relativityEvidence;

    /** Fits territories that have at least one claim between them. */
    BookFit(Regression planned, List<Summary> territories, Support support) {
        this.territories = territories;
        territories.forEach(territory -> positions.put(territory.territory(), positions.size()));
        Family family = planned.family();
        LearnedPrior learned = planned.prior() == PriorKind.LEARNED ? LearnedPrior.before(family, support) : null;
        Regression fitted = learned == null ? planned : planned.with(learned);
        double[] start = planned.start(support);
        double[] at = Arrays.copyOf(start, start.length + territories.size());
        double scale = 1;
        if (family.isQuasi()) {
            double pearson = territories.stream()
                    .mapToDouble(territory -> territory.likelihood().pearson(start))
                    .sum();
            scale = Regression.dispersion(pearson, support.observations());
        }
        double precision = Grid.levelMedian(planned.part());
        for (int round = 0; round < ROUNDS; round++) {
            JointMode mode = new JointMode(territories, fitted.priorForMode(support), scale, precision);
            at = Newton.maximise(mode, at, CLOSE);
            Sums all = sum(fitted, mode, at, scale);
            precision = all.levels.precision();
            if (learned != null) {
                learned = learned.learnedFrom(mode.shared(at), all.donors.gradient, all.donors.information);
                fitted = planned.with(learned);
            }
            scale = all.donors.dispersion();
        }
        regression = fitted;
        initial = fitted.priorForMode(support);
        dispersion = scale;
        levelPrecision = precision;
        joint = new JointMode(territories, initial, dispersion, levelPrecision);
        point = Newton.maximise(joint, at, CLOSE);
        sums = new Once<>(() -> sum(regression, joint, point, dispersion));
        relativityEvidence = new Once<>(this::weighRelativities);
    }

    /** The regression with the prior that was learned, if the plan has that prior. */
    Regression regression() {
        return regression;
    }

    /** What the book lends to a territory, which is left out if it is a member. The others must have a claim. */
    Consensus consensusWithout(@Nullable Summary member) {
        Sums rest = sums.get();
        RelativityEvidence evidence = relativityEvidence.get();
        double[] shared = joint.shared(point);
        double[] mean = shared;
        if (member != null) {
            int position = Objects.requireNonNull(positions.get(member.territory()));
            Expansion own = joint.expansion(point, position);
            rest = rest.copy();
            rest.add(member, own, joint, point[shared.length + position], dispersion, -1);
            evidence = evidence.without(new Profile(own));
            mean = modeWithout(position, rest.donors);
        }
        DonorSums others = rest.donors;
        Consensus.Basis basis = others.basis(dispersion);
        double claimInformation = basis.claimInformation();
        double ownDifference = 1 + others.squaredClaims / (others.claims * others.claims);
        double claims = others.claims;
        Grid relativities = Grid.posterior(
                Grid.RELATIVITY_MEDIAN / claimInformation,
                evidence.logEvidence(initial, shared),
                k -> 1 / (ownDifference / k + 1 / claims));
        double[][] perClaim = perClaim(others, relativities.usual() / ownDifference);
        return new Consensus(
                regression,
                basis,
                others.direction(),
                mean,
                Matrices.scaled(perClaim, 1 / relativities.worth(relativities.usual())),
                rest.levels.grid(claimInformation),
                relativities,
                initial.precision(0));
    }

    /**
     * The information that the book lends on the relativities at the usual K. Its inverse adds the territory's own
     * difference to the error in the book's figures, which is large for a factor that varies little within territories.
     * It is the likelihood's alone: {@link Consensus} adds the initial prior, which must not count twice.
     */
    private double[][] perClaim(DonorSums others, double worth) {
        double[][] own = Matrices.scaled(withoutLevel(others.known), worth / others.claims);
        double[][] both = Matrices.plus(own, withoutLevel(others.information), 1);
        Matrices.add(both, initial.precision(0), RIDGE);
        return Matrices.plus(
                own, Matrices.sandwich(own, Prior.factorRelativities(both).inverse()), -1);
    }

    private double[] modeWithout(int position, DonorSums others) {
        double[] shared = joint.shared(point);
        Expansion prior = Expansion.of(joint.prior(), shared);
        double[] move = Cholesky.damped(Matrices.plus(others.information, prior.information(), 1))
                .solve(Matrices.plus(others.gradient, prior.gradient(), 1));
        if (Matrices.form(others.known, move) < LONG_STEP * LONG_STEP * others.known[0][0]) {
            return Matrices.plus(shared, move, 1);
        }
        List<Summary> rest = new ArrayList<>(territories);
        rest.remove(position);
        double[] start = IntStream.range(0, point.length)
                .filter(i -> i != shared.length + position)
                .mapToDouble(i -> point[i])
                .toArray();
        return joint.shared(Newton.maximise(new JointMode(rest, initial, dispersion, levelPrecision), start, CLOSE));
    }

    private RelativityEvidence weighRelativities() {
        DonorSums all = sums.get().donors;
        var evidence = new RelativityEvidence(
                initial.precision(0), Matrices.scaled(withoutLevel(all.known), 1 / all.claims), k -> k, dispersion);
        for (int j = 0; j < territories.size(); j++) {
            evidence.add(new Profile(joint.expansion(point, j)), 1);
        }
        return evidence;
    }

    private Sums sum(Regression fitted, JointMode mode, double[] at, double scale) {
        int size = fitted.family().dimension();
        Sums all = new Sums(new DonorSums(fitted, scale), new LevelEvidence(fitted.part()));
        for (int j = 0; j < territories.size(); j++) {
            all.add(territories.get(j), mode.expansion(at, j), mode, at[size + j], scale, 1);
        }
        return all;
    }

    /** The information about the relativities that is left when the intercept is free. */
    private static double[][] withoutLevel(double[][] information) {
        double[][] rest = Matrices.scaled(information, 1);
        Matrices.addOuter(rest, information[0], -1 / information[0][0]);
        for (int i = 0; i < rest.length; i++) {
            rest[0][i] = 0;
            rest[i][0] = 0;
        }
        return rest;
    }

    private record Sums(DonorSums donors, LevelEvidence levels) {
        Sums copy() {
            return new Sums(donors.copy(), levels.copy());
        }

        void add(Summary territory, Expansion at, JointMode mode, double level, double dispersion, int sign) {
            Profile profile = mode.profile(at, level);
            donors.add(territory, at, profile, sign);
            levels.add(level, at.gradient()[0] / dispersion, profile.levelInformation / dispersion, sign);
        }
    }
}
