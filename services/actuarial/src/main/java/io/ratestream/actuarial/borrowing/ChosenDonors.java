package io.ratestream.actuarial.borrowing;

import io.ratestream.actuarial.model.Expansion;
import io.ratestream.actuarial.model.Newton;
import io.ratestream.actuarial.model.Prior;
import io.ratestream.actuarial.model.Regression;
import io.ratestream.actuarial.model.Support;
import io.ratestream.actuarial.numerics.Matrices;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Mature or listed donors, fitted together with free levels. Each counts once towards a borrower's level. Thread-safe.
 *
 * <p>It works on the same {@link JointMode} and sums as {@link BookFit}, whose levels are random effects instead. J
 * donors with n0 claims that are worth K give the level a variance of (1 + 1/J) / K + 1/n0, in units of one claim's
 * variance, and the relativities the information of 1 / (1/K + 1/n0) claims.
 */
final class ChosenDonors {
    /** Fewer say nothing about how far territories differ. */
    private static final int FEWEST_COMPARED = 3;

    private final Regression regression;
    private final Prior initial;
    private final double[] relativities;
    private final Map<String, Member> members = new HashMap<>();
    private final DonorSums sums;
    private final FreeLevels levels;
    private final RelativityEvidence evidence;

    private record Member(Summary donor, Expansion at) {}

    /** Fits donors that all have claims. */
    ChosenDonors(Regression regression, List<Summary> donors, Support support) {
        this.regression = regression;
        this.initial = regression.priorForMode(support);
        int size = regression.family().dimension();
        double[] point = Arrays.copyOf(regression.start(support), size + donors.size());
        point[0] = 0;
        for (int j = 0; j < donors.size(); j++) {
            point[size + j] = regression.start(donors.get(j).support())[0];
        }
        JointMode joint = new JointMode(donors, initial, 1, 0);
        point = Newton.maximise(joint, point);
        if (regression.family().isQuasi()) {
            double dispersion = sum(regression, expand(donors, joint, point)).dispersion();
            point = Newton.maximise(new JointMode(donors, initial, dispersion, 0), point);
        }
        relativities = joint.shared(point);
        List<Member> all = expand(donors, joint, point);
        sums = sum(regression, all);
        double dispersion = sums.dispersion();
        levels = new FreeLevels(size, dispersion, 1 / sums.basis(dispersion).claimInformation());
        evidence = new RelativityEvidence(initial.precision(0), perClaim(sums), k -> worth(k, sums), dispersion);
        for (Member member : all) {
            members.put(member.donor.territory(), member);
            Profile profile = new Profile(member.at);
            levels.add(member.at.point()[0], profile, 1);
            evidence.add(profile, 1);
        }
    }

    Consensus consensus() {
        return consensus(sums, levels, evidence, new double[relativities.length]);
    }

    /** What the other donors agree on, by one Newton step from the mode of all. */
    Consensus consensusWithout(String territory) {
        Member own = Objects.requireNonNull(members.get(territory));
        Profile profile = new Profile(own.at);
        DonorSums others = sums.copy();
        others.add(own.donor, own.at, profile, -1);
        FreeLevels otherLevels = levels.copy();
        otherLevels.add(own.at.point()[0], profile, -1);
        double dispersion = others.dispersion();
        double[][] precision = initial.precision(0);
        double[] gradient = Matrices.times(precision, Matrices.plus(initial.relativityMean(), relativities, -1));
        Matrices.add(gradient, others.gradient, 1 / dispersion);
        Matrices.add(precision, others.information, 1 / dispersion);
        return consensus(
                others,
                otherLevels,
                evidence.without(profile),
                Prior.factorRelativities(precision).solve(gradient));
    }

    private Consensus consensus(DonorSums donors, FreeLevels free, RelativityEvidence differences, double[] move) {
        Consensus.Basis basis = donors.basis(donors.dispersion());
        double[] mean = Matrices.plus(relativities, move, 1);
        mean[0] = free.logAverageRate(move);
        boolean compared = free.count() >= FEWEST_COMPARED;
        return new Consensus(
                regression,
                basis,
                donors.direction(),
                mean,
                perClaim(donors),
                Grid.posterior(
                        Grid.levelMedian(regression.part()) / basis.claimInformation(),
                        compared ? free.logEvidence() : new double[Grid.SIZE],
                        k -> 1 / ((1 + 1.0 / free.count()) / k + 1 / donors.claims)),
                Grid.posterior(
                        Grid.RELATIVITY_MEDIAN / basis.claimInformation(),
                        compared ? differences.logEvidenceAtMode() : new double[Grid.SIZE],
                        k -> worth(k, donors)),
                initial.precision(0));
    }

    private static double worth(double k, DonorSums donors) {
        return 1 / (1 / k + 1 / donors.claims);
    }

    private static double[][] perClaim(DonorSums donors) {
        return Matrices.scaled(donors.information, 1 / (donors.dispersion() * donors.claims));
    }

    private static List<Member> expand(List<Summary> donors, JointMode joint, double[] point) {
        return IntStream.range(0, donors.size())
                .mapToObj(j -> new Member(donors.get(j), joint.expansion(point, j)))
                .toList();
    }

    private static DonorSums sum(Regression regression, List<Member> members) {
        DonorSums sums = new DonorSums(regression, 1);
        members.forEach(member -> sums.add(member.donor, member.at, new Profile(member.at), 1));
        return sums;
    }
}
