package io.ratestream.actuarial.maturity;

import io.ratestream.actuarial.table.Development;
import io.ratestream.actuarial.table.PatternPoint;
import io.ratestream.actuarial.table.PatternSource;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The factor that brings an open claim to its final cost, by days since it was reported.
 *
 * <p>Design. A chain ladder on all claims would give factors for open and closed claims together, which are too low
 * for the open ones alone; and the ratio of final cost to reserve among closed claims sees only those that settle
 * quickly. So the factor is built backwards over steps of 30 days. Claims open at the start of step k stood at O; at
 * its end those that had closed stood at C, and those still open at P. Then {@code G(k) = (C + P G(k+1)) / O}. Every
 * claim serves for as long as it has been watched, which makes this the Aalen-Johansen estimator with money in place
 * of heads. Between steps the factor is interpolated.
 *
 * <p>A step with fewer than ten open claims is taken to bring no change, so the factor ends at one. Each step's error
 * has the variance of a ratio estimator, and reaches younger claims in proportion to what stays open, P / O.
 */
public final class DevelopmentPattern {
    /** Open claims are taken at their stated amounts. */
    public static final DevelopmentPattern NONE =
            new DevelopmentPattern(PatternSource.NONE, 0, 0, age -> 1, new double[0], new double[0]);

    /** With fewer claims that were revised at a later date, nothing is learned. */
    public static final int FEWEST_REVISED = 30;

    private static final int FEWEST_IN_STEP = 10;

    /** Keeps a developed amount above zero even if every claim of some age closed at nil. */
    private static final double SMALLEST_FACTOR = 0.01;

    private static final double MOST_LEFT_OPEN = 0.15;

    private final PatternSource source;
    private final long claims;
    private final int lastAge;
    private final IntToDoubleFunction factorByAge;
    private final double[] stepVariances;
    private final double[] staysOpen;

    private DevelopmentPattern(
            PatternSource source,
            long claims,
            int lastAge,
            IntToDoubleFunction factorByAge,
            double[] stepVariances,
            double[] staysOpen) {
        this.source = source;
        this.claims = claims;
        this.lastAge = lastAge;
        this.factorByAge = factorByAge;
        this.stepVariances = stepVariances;
        this.staysOpen = staysOpen;
    }

    /** A pattern that is taken as certain, and stays level from {@code lastAge} on. */
    public static DevelopmentPattern stated(IntToDoubleFunction factorByAge, int lastAge) {
        return new DevelopmentPattern(PatternSource.PLAN, 0, lastAge, factorByAge, new double[0], new double[0]);
    }

    /** Learns from the territories' movements, which must come in a fixed order. */
    public static DevelopmentPattern learn(Iterable<Movements> book) {
        Movements all = Movements.sum(book);
        List<Movements.Step> steps = all.steps();
        int length = steps.size();
        while (length > 0 && !isCredible(steps.get(length - 1))) {
            length--;
        }
        if (length == 0 || all.revisedClaims() < FEWEST_REVISED) {
            return NONE;
        }
        double[] factors = new double[length + 1];
        double[] variances = new double[length];
        double[] staysOpen = new double[length];
        factors[length] = 1;
        for (int k = length - 1; k >= 0; k--) {
            Movements.Step step = steps.get(k);
            if (isCredible(step)) {
                factors[k] = Math.max(SMALLEST_FACTOR, (step.c + step.p * factors[k + 1]) / step.o);
                variances[k] = step.squaredResiduals(factors[k], factors[k + 1]) / (step.o * step.o);
                staysOpen[k] = step.p / step.o;
            } else {
                factors[k] = factors[k + 1];
                staysOpen[k] = 1;
            }
        }
        return new DevelopmentPattern(
                PatternSource.LEARNED,
                all.revisedClaims(),
                length * Movements.STEP_DAYS,
                age -> between(factors, age),
                variances,
                staysOpen);
    }

    private static boolean isCredible(Movements.Step step) {
        return step.claims >= FEWEST_IN_STEP && step.o > 0;
    }

    private static double between(double[] factors, int age) {
        int step = age / Movements.STEP_DAYS;
        if (step >= factors.length - 1) {
            return 1;
        }
        return factors[step] + (factors[step + 1] - factors[step]) * Movements.partOfStep(age);
    }

    /** Whether both give the same factor at every age. */
    public boolean agreesWith(DevelopmentPattern other) {
        return IntStream.rangeClosed(0, Math.max(lastAge, other.lastAge))
                .allMatch(age -> factor(age) == other.factor(age));
    }

    public PatternSource source() {
        return source;
    }

    /** Whether it was learned from a book in which much of the money is still open at the oldest age seen. */
    public boolean isCutShort() {
        return source == PatternSource.LEARNED
                && Arrays.stream(staysOpen).reduce(1, (a, b) -> a * b) > MOST_LEFT_OPEN * factor(0);
    }

    /** The pattern as a table shows it. */
    public Development summary() {
        List<PatternPoint> points = source == PatternSource.NONE
                ? List.of()
                : Grain.DAY.landmarks(lastAge).mapToObj(this::point).toList();
        return new Development(source, claims, points);
    }

    private PatternPoint point(int age) {
        OpenAmounts one = new OpenAmounts();
        one.add(age, 1);
        return new PatternPoint(age, factor(age), standardError(one));
    }

    public double factor(int age) {
        return factorByAge.applyAsDouble(age);
    }

    /** The standard error that the factors give to the developed total of these claims. */
    public double standardError(OpenAmounts open) {
        double reaching = 0;
        double variance = 0;
        for (int step = 0; step < stepVariances.length; step++) {
            reaching += open.atStep(step);
            variance += reaching * reaching * stepVariances[step];
            reaching *= staysOpen[step];
        }
        return Math.sqrt(variance);
    }
}
