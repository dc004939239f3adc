package io.ratestream.intake.draft;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Finds a column that was filled in after the claims, and so seems to foretell them.
 *
 * <p>A real factor sets the rate of claims, and chance still decides who has one. Of n rows with m claims on average,
 * about n exp(-m) have none, and differences of risk or exposure among them only add to that. So a group of rows leaks
 * when most have a claim, in a book where few do, and far fewer are free of claims than its own average allows.
 * Fleets and grouped rows pass, because their average is high.
 */
final class Leakage {
    private static final int RANGES = 10;

    /** The claim-free rows must be under this share of those expected, and short by so many standard deviations. */
    private static final double SHARE_OF_EXPECTED = 0.75;

    private static final double DEVIATIONS = 4;

    /** The share of rows with a claim must be this many times that of the other rows. */
    private static final double CONTRAST = 3;

    private Leakage() {}

    private record Group(double rows, double withClaims, double claims) {
        static final Group EMPTY = new Group(0, 0, 0);

        Group plus(Group other) {
            return new Group(rows + other.rows, withClaims + other.withClaims, claims + other.claims);
        }

        Group minus(Group other) {
            return new Group(rows - other.rows, withClaims - other.withClaims, claims - other.claims);
        }

        boolean leaksBeside(Group rest) {
            if (2 * withClaims <= rows || withClaims * rest.rows <= CONTRAST * rest.withClaims * rows) {
                return false;
            }
            double chance = Math.exp(-claims / rows);
            double expected = rows * chance;
            double free = rows - withClaims;
            return free < SHARE_OF_EXPECTED * expected
                    && expected - free > DEVIATIONS * Math.sqrt(expected * (1 - chance));
        }
    }

    /** Tries each level, and all but each level. The column holds codes from 0 to {@code levels - 1}. */
    static boolean inLevels(double[] column, int levels, double[] claims) {
        Group[] groups = groups(levels, row -> (int) column[row], claims);
        Group book = total(groups);
        return Arrays.stream(groups).anyMatch(group -> splits(group, book));
    }

    /** Cuts at the deciles of the rows with claims, and tries each range, each tail and the missing numbers. */
    static boolean inNumbers(double[] column, double[] claims) {
        double[] claimed = IntStream.range(0, column.length)
                .filter(row -> claims[row] > 0 && !Double.isNaN(column[row]))
                .mapToDouble(row -> column[row])
                .sorted()
                .toArray();
        double[] cuts = IntStream.rangeClosed(0, claimed.length == 0 ? -1 : RANGES)
                .mapToDouble(i -> claimed[(claimed.length - 1) * i / RANGES])
                .distinct()
                .toArray();
        int missing = 2 * cuts.length + 1;
        Group[] groups =
                groups(missing + 1, row -> Double.isNaN(column[row]) ? missing : range(cuts, column[row]), claims);
        Group book = total(groups);
        Group tail = Group.EMPTY;
        for (Group group : groups) {
            tail = tail.plus(group);
            if (splits(group, book) || splits(tail, book)) {
                return true;
            }
        }
        return false;
    }

    /** A value on a cut has a range of its own, as a zero or a stand-in may hold most of the book. */
    private static int range(double[] cuts, double value) {
        int found = Arrays.binarySearch(cuts, value);
        return found >= 0 ? 2 * found + 1 : 2 * (-found - 1);
    }

    private static boolean splits(Group group, Group book) {
        Group rest = book.minus(group);
        return 2 * book.withClaims() < book.rows() && (group.leaksBeside(rest) || rest.leaksBeside(group));
    }

    private static Group[] groups(int size, IntUnaryOperator groupOfRow, double[] claims) {
        Group[] groups = new Group[size];
        Arrays.fill(groups, Group.EMPTY);
        for (int row = 0; row < claims.length; row++) {
            int group = groupOfRow.applyAsInt(row);
            groups[group] = groups[group].plus(new Group(1, claims[row] > 0 ? 1 : 0, claims[row]));
        }
        return groups;
    }

    private static Group total(Group[] groups) {
        return Arrays.stream(groups).reduce(Group.EMPTY, Group::plus);
    }
}
