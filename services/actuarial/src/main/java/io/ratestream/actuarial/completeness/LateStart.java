package io.ratestream.actuarial.completeness;

import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Exclusions;
import io.ratestream.actuarial.rating.BookStatistics;
import io.ratestream.actuarial.statistics.Days;
import io.ratestream.actuarial.statistics.Entry;
import io.ratestream.actuarial.statistics.Statistics;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Cover at the start of a book that has far too few claims, as when the claims extract goes back less far than the
 * policies. The evidence is the likelihood ratio of the days with claims before and after, so one storm weighs no
 * more than one claim, and a few strays, such as late reports of old losses, do not hide it.
 *
 * @param from the first day of cover
 * @param through the last day before the claims begin; the end of a month where no claim says otherwise
 * @param expected the claims that those days would have at the later rate
 */
public record LateStart(LocalDate from, LocalDate through, long claims, double expected) {
    /** The negative log of the chance below which a start is implausible: about one in a million. */
    private static final double SURPRISE = 14;

    /** The share of the expected claims that may fall before the start. */
    private static final double STRAYS = 0.1;

    /** A territory without claims is doubted if, at the book's rate, it would have had so many. */
    private static final int MANY_CLAIMS = 40;

    private static final int EXAMPLES = 3;

    /** The late start of all coverages and territories together, or null. */
    public static @Nullable LateStart ofBook(BookStatistics book) {
        List<Statistics> all = book.plan().coverages().stream()
                .flatMap(coverage -> book.statistics(coverage).values().stream())
                .toList();
        return new Timeline(all, book.plan().coverages().get(0).experience().exclusions(), Days.of(book.asOf()))
                .lateStart(SURPRISE);
    }

    /** Tells of each coverage whose claims begin late, or else of its territories whose claims do, or never come. */
    public static List<String> warnings(BookStatistics book) {
        List<String> warnings = new ArrayList<>();
        int lastDay = Days.of(book.asOf());
        for (Coverage coverage : book.plan().coverages()) {
            String under = book.plan().coverages().size() > 1 ? " under " + Spelling.quote(coverage.name()) : "";
            Exclusions exclusions = coverage.experience().exclusions();
            SortedMap<String, Statistics> territories = book.statistics(coverage);
            Timeline whole = new Timeline(territories.values(), exclusions, lastDay);
            LateStart late = whole.lateStart(SURPRISE);
            if (late != null) {
                warnings.add("the cover" + under + " " + late.describe()
                        + ", so rates are likely too low. If the claims do not go back so far, add experience: {exclude: {dates: [{from: "
                        + late.from + ", through: " + late.through + "}]}} to the plan.");
            } else if (territories.size() > 1) {
                List<String> found = new ArrayList<>();
                territories.forEach((territory, own) -> {
                    Timeline part = new Timeline(List.of(own), exclusions, lastDay);
                    LateStart start = part.lateStart(SURPRISE + Math.log(territories.size()));
                    double expected = (double) whole.claims * part.earned() / whole.earned();
                    if (start != null) {
                        found.add(Spelling.quote(territory) + " " + start.describe());
                    } else if (part.claims == 0 && expected >= MANY_CLAIMS) {
                        found.add(Spelling.quote(territory) + " has no claims, where the book's rate gives about "
                                + Numbers.count(Math.round(expected)));
                    }
                });
                if (!found.isEmpty()) {
                    warnings.add("claims" + under + " seem to be missing in "
                            + (found.size() == 1 ? "a territory" : found.size() + " territories") + ": "
                            + String.join("; ", found.subList(0, Math.min(EXAMPLES, found.size()))) + ".");
                }
            }
        }
        return warnings;
    }

    private String describe() {
        return "from " + from + " through " + through + " has " + Numbers.count(claims, "claim") + ", where about "
                + Numbers.count(Math.round(expected)) + " were to be expected";
    }

    /** The claims by the first day on which each can have happened, beside the exposure. */
    private static final class Timeline {
        private final EarnedExposure exposure;
        private final int lastDay;
        private final NavigableMap<Integer, Day> days = new TreeMap<>();
        private long claims;

        /** Claims that are known only to lie within {@code span} days may have as many days between them. */
        private record Day(long claims, int span) {
            long withClaims() {
                return Math.min(claims, span);
            }
        }

        Timeline(Collection<Statistics> book, Exclusions exclusions, int lastDay) {
            this.lastDay = lastDay;
            exposure = new EarnedExposure(book, exclusions, lastDay);
            for (Statistics statistics : book) {
                statistics.forEachClaim((group, weight) -> {
                    if (group.exposedFrom() != Days.UNKNOWN && !exclusions.coversDay(group.exposedFrom())) {
                        add(group, weight * group.occurrence().count());
                    }
                });
            }
        }

        private void add(Entry.Claims group, long count) {
            int reported = group.occurrence().reportDay();
            boolean byReport = group.occurrence().lossDay() == Days.UNKNOWN
                    && reported >= group.exposedFrom()
                    && reported < group.exposedUntil();
            if (!group.incurred().isVoid() && group.countsFrom() <= lastDay) {
                claims += count;
                days.merge(
                        byReport ? reported : group.exposedFrom(),
                        new Day(count, byReport ? 1 : group.exposedUntil() - group.exposedFrom()),
                        (a, b) -> new Day(a.claims + b.claims, Math.max(a.span, b.span)));
            }
        }

        double earned() {
            return exposure.between(Days.UNKNOWN, lastDay);
        }

        @Nullable
        LateStart lateStart(double leastSurprise) {
            double all =
                    (double) days.values().stream().mapToLong(Day::withClaims).sum();
            double strongest = leastSurprise;
            LateStart found = null;
            double daysBefore = 0;
            long claimsBefore = 0;
            for (Map.Entry<Integer, Day> day : days.entrySet()) {
                double share = exposure.between(Days.UNKNOWN, day.getKey() - 1) / earned();
                double expected = (double) (claims - claimsBefore) * share / (1 - share);
                double surprise = logRatio(daysBefore, all * share) + logRatio(all - daysBefore, all * (1 - share));
                if (share < 1
                        && surprise > strongest
                        && daysBefore < all * share
                        && (double) claimsBefore <= STRAYS * expected) {
                    strongest = surprise;
                    LocalDate first = LocalDate.ofEpochDay(day.getKey());
                    int month = Days.of(first.withDayOfMonth(1));
                    // The start of the month is the likelier cut, unless the days since should have had claims too.
                    boolean round = month > exposure.firstDay()
                            && (all - daysBefore) * exposure.between(month - 1, day.getKey() - 1)
                                    < 3 * (1 - share) * earned();
                    found = new LateStart(
                            LocalDate.ofEpochDay(exposure.firstDay()),
                            LocalDate.ofEpochDay((round ? month : day.getKey()) - 1L),
                            claimsBefore,
                            expected);
                }
                daysBefore += (double) day.getValue().withClaims();
                claimsBefore += day.getValue().claims;
            }
            return found;
        }

        private static double logRatio(double seen, double expected) {
            return seen == 0 ? 0 : seen * Math.log(seen / expected);
        }
    }
}
