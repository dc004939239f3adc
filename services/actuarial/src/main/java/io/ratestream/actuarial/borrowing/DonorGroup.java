package io.ratestream.actuarial.borrowing;

import io.ratestream.actuarial.experience.Experience;
import io.ratestream.actuarial.model.Expansion;
import io.ratestream.actuarial.model.Likelihood;
import io.ratestream.actuarial.model.Part;
import io.ratestream.actuarial.model.Regression;
import io.ratestream.actuarial.model.Support;
import io.ratestream.actuarial.model.WeightedSum;
import io.ratestream.actuarial.statistics.Cell;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A set of territories that lend together, summed and fitted once for all their borrowers. Thread-safe.
 *
 * <p>Design. A member that borrows from the group must not lend to itself, yet fitting the others afresh for each
 * member would make the work grow with the square of their number. Sums are therefore corrected by subtraction, which
 * is exact. The whole book takes a member out by {@link BookFit}. The fit of {@link ChosenDonors} is repeated only for members that hold more than a 32nd of the claims, of which there are
 * fewer than 32; any other is taken out by one Newton step, whose error is of the order of its share squared.
 */
final class DonorGroup {
    private static final double REFIT_SHARE = 1.0 / 32;

    private final Regression regression;
    private final Supplier<Regression> learned;
    private final List<Summary> members;
    private final Map<String, Summary> byTerritory = new HashMap<>();
    private final Support support;
    private final long digest;
    private final long cellCount;
    private final Once<Likelihood> likelihood;
    private final Once<Expansion> atMode;
    private final Once<List<Experience.CellCount>> cells;
    private final Once<ChosenDonors> joint;
    private final Once<Consensus> consensus;
    private final @Nullable Supplier<BookFit> book;
    private final Map<String, Once<Consensus>> refitted = new ConcurrentHashMap<>();

    /**
     * Sums a group.
     *
     * @param learned gives the regression with the prior that the book has learned
     * @param book gives the fit of these members, if they are the whole book
     */
    DonorGroup(
            Regression regression,
            List<Summary> members,
            Supplier<Regression> learned,
            @Nullable Supplier<BookFit> book) {
        this.regression = regression;
        this.learned = learned;
        this.book = book;
        this.members = members.stream()
                .sorted(Comparator.comparingDouble(
                                (Summary member) -> -member.support().claims())
                        .thenComparing(Summary::territory))
                .toList();
        Support total = Support.empty(regression.design());
        long digests = 0;
        for (Summary member : this.members) {
            byTerritory.put(member.territory(), member);
            total = total.plus(member.support(), 1);
            digests += digestOf(member);
        }
        support = total;
        digest = digests;
        cellCount = members.stream()
                .mapToLong(member -> member.experience().cells().size())
                .sum();
        cells = new Once<>(this::mergeCells);
        likelihood = new Once<>(this::mergeLikelihoods);
        atMode = new Once<>(this::expandAtMode);
        joint = new Once<>(() -> new ChosenDonors(learned.get(), this.members, support));
        consensus = new Once<>(
                () -> book == null ? joint.get().consensus() : book.get().consensusWithout(null));
    }

    /** The group as one territory sees it: without itself. */
    Donors seenBy(String territory) {
        return new Donors(this, byTerritory.get(territory));
    }

    /** Largest first. */
    List<Summary> members() {
        return members;
    }

    /** The sum of the members' numbers of cells. */
    long cellCount() {
        return cellCount;
    }

    Support support() {
        return support;
    }

    Likelihood likelihood() {
        return likelihood.get();
    }

    /** The members' pooled likelihood about its mode. */
    Expansion atMode() {
        return atMode.get();
    }

    private Expansion expandAtMode() {
        WeightedSum pooled =
                WeightedSum.ofAll(members.stream().map(Summary::likelihood).toList());
        return Expansion.of(pooled, regression.roughMode(pooled, support, regression.start(support)));
    }

    List<Experience.CellCount> cells() {
        return cells.get();
    }

    long digestWithout(@Nullable Summary member) {
        return member == null ? digest : digest - digestOf(member);
    }

    Consensus consensusWithout(@Nullable Summary member) {
        if (member == null) {
            return consensus.get();
        }
        if (book != null) {
            return book.get().consensusWithout(member);
        }
        if (member.support().claims() <= REFIT_SHARE * support.claims()) {
            return joint.get().consensusWithout(member.territory());
        }
        return refitted.computeIfAbsent(member.territory(), name -> new Once<>(() -> refitWithout(member)))
                .get();
    }

    private Consensus refitWithout(Summary member) {
        List<Summary> others = members.stream()
                .filter(other -> !other.territory().equals(member.territory()))
                .toList();
        return new ChosenDonors(learned.get(), others, support.plus(member.support(), -1)).consensus();
    }

    private List<Experience.CellCount> mergeCells() {
        Map<Cell, Experience.CellCount> merged = new LinkedHashMap<>();
        for (Experience.CellCount cell : all(Experience::cells)) {
            merged.merge(
                    cell.cell(),
                    cell,
                    (a, b) -> new Experience.CellCount(a.cell(), a.exposure() + b.exposure(), a.claims() + b.claims()));
        }
        return List.copyOf(merged.values());
    }

    private Likelihood mergeLikelihoods() {
        if (members.size() == 1) {
            return members.get(0).likelihood();
        }
        var totals = new Experience.Totals(
                support.exposure(), Math.round(support.claims()), support.amount(), 0, 0, 0, 0, 0);
        return regression
                .family()
                .likelihood(new Experience(
                        totals,
                        regression.part() == Part.FREQUENCY ? cells() : List.of(),
                        all(Experience::segments),
                        all(Experience::losses),
                        List.of()));
    }

    private <T> List<T> all(Function<Experience, List<T>> list) {
        return members.stream()
                .flatMap(member -> list.apply(member.experience()).stream())
                .toList();
    }

    /** Sixty-four bits of a member's digest. Their sum identifies a set, and a member can be subtracted from it. */
    private static long digestOf(Summary member) {
        String hex = member.digest();
        return hex.isEmpty() ? 0 : Long.parseUnsignedLong(hex.substring(0, 16), 16);
    }
}
