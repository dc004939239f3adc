package io.ratestream.actuarial.completeness;

import io.ratestream.actuarial.plan.ExperienceSpec;
import io.ratestream.actuarial.statistics.ReportDays;
import io.ratestream.actuarial.statistics.Statistics;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the stretches in which a coverage has far too few claims for the exposure that it earned. Not thread-safe.
 *
 * <p>Design. A stretch is measured in exposure, so a book that grows or runs off is judged fairly. With n claims on
 * exposure e in the year before it, the chance of none on a further exposure s is {@code (e / (e + s))^n}: the Poisson
 * probability with the rate's own uncertainty, which is why a small book may be quiet for months. Feeds also pause
 * for weekends, month ends and seasons, so a stretch must be half as long again as the book's usual long gap. A few
 * stray claims, such as mistyped ones, do not end a silence.
 */
final class ClaimFeed {
    /** A long weekend. */
    static final int USUAL_SILENCE = 3;

    /** Where claims stand on their loss dates, the last weeks always look thin. */
    private static final int USUAL_SILENCE_BY_LOSS_DATE = 30;

    /** The negative log of the chance below which a silence is implausible: 6 in a million. */
    private static final double SURPRISE = 12;

    /** A gap in the past is the longest of very many, so it takes more. */
    private static final double SURPRISE_OF_A_HOLE = 20;

    /** The share of the expected claims that may come during a silence. */
    private static final double STRAYS = 0.05;

    private static final double MARGIN = 1.5;
    private static final int FEWEST_DAYS = 10;
    private static final int YEAR = 365;
    private static final int YEARS_OF_GAPS = 3;

    /** The days after {@code after} and through {@code through}, with the claims that they have and should have. */
    record Silence(int after, int through, long claims, double expected, double surprise) {}

    private final Collection<Statistics> book;
    private final ExperienceSpec spec;
    private final int lastDay;
    private final int[] days;
    private final long[] claimsBefore;
    private final boolean judgeable;
    private final int longestSilence;
    private @Nullable EarnedExposure exposure;

    /** Looks at the claims known by the end of {@code lastDay}. */
    ClaimFeed(Collection<Statistics> book, ExperienceSpec spec, int lastDay) {
        this.book = book;
        this.spec = spec;
        this.lastDay = lastDay;
        Map<Integer, Long> byDay = new HashMap<>();
        ReportDays reports = ReportDays.sum(book);
        reports.forEach((day, claims, yearLate) -> byDay.put(day, (long) claims));
        long dated = byDay.values().stream().mapToLong(claims -> claims).sum();
        days = byDay.keySet().stream()
                .mapToInt(day -> day)
                .filter(day -> day <= lastDay)
                .sorted()
                .toArray();
        long[] counts = Arrays.stream(days)
                .mapToLong(day -> byDay.getOrDefault(day, 0L))
                .toArray();
        // One storm must not set the pace for the whole year.
        long most = counts.length == 0 ? 0 : Arrays.stream(counts).sorted().toArray()[counts.length * 9 / 10];
        claimsBefore = new long[days.length + 1];
        for (int i = 0; i < days.length; i++) {
            claimsBefore[i + 1] = claimsBefore[i] + Math.min(most, counts[i]);
        }
        judgeable = days.length >= FEWEST_DAYS && reports.undated() <= STRAYS * (double) dated;
        longestSilence = Objects.requireNonNullElse(
                spec.longestSilenceDays(),
                2 * reports.withoutReportDate() > dated ? USUAL_SILENCE_BY_LOSS_DATE : USUAL_SILENCE);
    }

    /** The implausible silence that lasts through the last day, if there is one. */
    Optional<Silence> finalSilence() {
        // Reading all the exposure is slow, and needless while claims come at half their usual pace.
        int[] starts = IntStream.range(FEWEST_DAYS - 1, days.length)
                .filter(this::isThinAfter)
                .toArray();
        if (!judgeable || starts.length == 0 || lastDay - days[starts[0]] <= longestSilence) {
            return Optional.empty();
        }
        return Arrays.stream(starts)
                .mapToObj(i -> silence(i, lastDay, claims(i + 1, days.length)))
                .max(Comparator.comparingDouble(Silence::surprise))
                .filter(silence -> silence.surprise > SURPRISE
                        && silence.claims <= STRAYS * silence.expected
                        && lastDay - silence.after > longestSilence
                        && exposure().between(silence.after, lastDay)
                                > MARGIN * secondLongestGap(firstAfter(silence.after) - 1));
    }

    private boolean isThinAfter(int i) {
        int first = firstAfter(days[i] - YEAR);
        double daily = (double) claims(first, i + 1) / (days[i] - days[first] + 1);
        return 2.0 * (double) claims(i + 1, days.length) <= daily * (lastDay - days[i]);
    }

    /** The implausible gap after which claims came again, if there is one. */
    Optional<Silence> hole() {
        int longestDays = 0;
        for (int i = FEWEST_DAYS - 1; i + 1 < days.length; i++) {
            longestDays = Math.max(longestDays, days[i + 1] - days[i] - 1);
        }
        if (!judgeable || longestDays <= longestSilence) {
            return Optional.empty();
        }
        int longest = 0;
        double next = 0;
        for (int i = 1; i + 1 < days.length; i++) {
            next = Math.max(next, Math.min(gap(i), gap(longest)));
            longest = gap(i) > gap(longest) ? i : longest;
        }
        Silence silence = silence(longest, days[longest + 1] - 1, 0);
        return silence.through - silence.after > longestSilence
                        && silence.surprise > SURPRISE_OF_A_HOLE
                        && gap(longest) > 2 * MARGIN * next
                ? Optional.of(silence)
                : Optional.empty();
    }

    /** From after the i-th day with claims. The pace is the past year's or the whole past's, whichever is slower. */
    private Silence silence(int i, int through, long strays) {
        double silent = exposure().between(days[i], through);
        double expected = Double.POSITIVE_INFINITY;
        double surprise = Double.POSITIVE_INFINITY;
        for (int first : new int[] {0, firstAfter(days[i] - YEAR)}) {
            double claims = (double) claims(first, i + 1);
            double earned = exposure().between(first == 0 ? days[0] - 1 : days[first - 1], days[i]);
            if (earned > 0) {
                expected = Math.min(expected, claims * silent / earned);
                surprise = Math.min(surprise, claims * Math.log1p(silent / earned));
            }
        }
        return Double.isFinite(expected)
                ? new Silence(days[i], through, strays, expected, surprise + (double) strays * Math.log(STRAYS))
                : new Silence(days[i], through, strays, 0, 0);
    }

    /** The longest gap may itself have been an outage, so the next one stands for what is usual. */
    private double secondLongestGap(int until) {
        double longest = 0;
        double second = 0;
        for (int i = firstAfter(days[until] - YEARS_OF_GAPS * YEAR); i < until; i++) {
            second = Math.max(second, Math.min(longest, gap(i)));
            longest = Math.max(longest, gap(i));
        }
        return second;
    }

    /** The exposure between the i-th day with claims and the next. */
    private double gap(int i) {
        return exposure().between(days[i], days[i + 1] - 1);
    }

    private long claims(int from, int until) {
        return claimsBefore[until] - claimsBefore[from];
    }

    private int firstAfter(int day) {
        int found = Arrays.binarySearch(days, day);
        return found >= 0 ? found + 1 : -found - 1;
    }

    private EarnedExposure exposure() {
        if (exposure == null) {
            exposure = new EarnedExposure(book, spec.exclusions(), lastDay);
        }
        return exposure;
    }
}
