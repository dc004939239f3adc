package io.ratestream.actuarial.completeness;

import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.plan.AsOf;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.statistics.Days;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.statistics.StatisticsKey;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * The date at which a book is valued: the one that the plan asks for, or the last through which its claims are known.
 *
 * @param held whether the date has stood still for longer than the plan allows, while cover runs on
 * @param problems why the date is held, or which days seem to lack their claims. None changes merely as days pass
 */
public record ValuationDate(LocalDate date, boolean held, List<String> problems) {
    /**
     * Chooses the date. One that the plan states is never moved.
     *
     * @param completeThrough by source, the last day for which it has said that all its events are sent
     */
    public static ValuationDate of(
            Plan plan,
            AsOf asOf,
            Map<StatisticsKey, Statistics> book,
            LocalDate today,
            Map<String, LocalDate> completeThrough) {
        Choice choice = new Choice(plan, asOf, book, Days.of(today));
        if (completeThrough.isEmpty()) {
            choice.stopAtSilence();
        } else {
            choice.stopAtWatermarks(completeThrough);
        }
        choice.lookForHoles();
        return new ValuationDate(date(choice.day), choice.held, List.copyOf(choice.problems));
    }

    private static LocalDate date(int day) {
        return LocalDate.ofEpochDay(day);
    }

    private static final class Choice {
        private final Plan plan;
        private final AsOf asOf;
        private final Map<StatisticsKey, Statistics> book;
        private final List<String> problems = new ArrayList<>();
        private final Map<Map.Entry<String, Integer>, ClaimFeed> feeds = new HashMap<>();
        private int day;
        private boolean held;

        Choice(Plan plan, AsOf asOf, Map<StatisticsKey, Statistics> book, int today) {
            this.plan = plan;
            this.asOf = asOf;
            this.book = book;
            day = asOf instanceof AsOf.On on ? Days.of(on.date()) : today;
            if (asOf instanceof AsOf.LatestEvent) {
                LatestReport latest = LatestReport.of(book.values());
                day = latest.believed() == Days.UNKNOWN ? today : latest.believed();
                if (latest.stated() != latest.believed()) {
                    problems.add("The report date " + date(latest.stated()) + " is implausible beside the others, so"
                            + " the book is valued at " + date(day) + ". Claims reported later do not count yet:"
                            + " correct their dates, or state asOf.");
                }
            }
        }

        void stopAtSilence() {
            int asked = day;
            for (Coverage coverage : plan.coverages()) {
                feed(coverage, asked).finalSilence().ifPresent(silence -> {
                    String quiet = (silence.claims() == 0 ? "No claim" : "Hardly a claim") + of(coverage)
                            + " is known after " + date(silence.after())
                            + ", which is implausible for the cover in force. ";
                    problems.add(quiet + stopAt(silence.after())
                            + " Send the missing claims, or raise experience.longestSilence if there are none.");
                });
            }
        }

        void stopAtWatermarks(Map<String, LocalDate> completeThrough) {
            int asked = day;
            int allowed = asOf instanceof AsOf.On
                    ? 0
                    : plan.coverages().stream()
                            .mapToInt(coverage -> Objects.requireNonNullElse(
                                    coverage.experience().longestSilenceDays(), ClaimFeed.USUAL_SILENCE))
                            .max()
                            .orElseThrow();
            new TreeMap<>(completeThrough).forEach((source, date) -> {
                int through = Days.of(date);
                if (asked - through > allowed) {
                    problems.add("The source " + Spelling.quote(source) + " is complete only through " + date + ". "
                            + stopAt(through));
                } else if (!(asOf instanceof AsOf.On)) {
                    day = Math.min(day, through);
                }
            });
        }

        void lookForHoles() {
            for (Coverage coverage : plan.coverages()) {
                feed(coverage, day)
                        .hole()
                        .ifPresent(hole -> problems.add("No claim" + of(coverage) + " is known from "
                                + date(hole.after() + 1) + " through " + date(hole.through()) + ", where about "
                                + Numbers.count(Math.round(hole.expected())) + " were to be expected, so rates are"
                                + " likely too low. Send the missing claims, or list those days under"
                                + " experience.exclude.dates."));
            }
        }

        /** Returns the consequence, in a sentence. */
        private String stopAt(int last) {
            if (asOf instanceof AsOf.On) {
                return "The cover from then to the valuation date counts as free of claims, so rates are likely too low.";
            }
            day = Math.min(day, last);
            held = true;
            return "The valuation date is held, so that later cover does not count as free of claims.";
        }

        private ClaimFeed feed(Coverage coverage, int lastDay) {
            return feeds.computeIfAbsent(Map.entry(coverage.name(), lastDay), unused -> read(coverage, lastDay));
        }

        private ClaimFeed read(Coverage coverage, int lastDay) {
            List<Statistics> own = book.entrySet().stream()
                    .filter(entry -> entry.getKey().coverage().equals(coverage.name()))
                    .sorted(Map.Entry.comparingByKey())
                    .map(Map.Entry::getValue)
                    .toList();
            return new ClaimFeed(own, coverage.experience(), lastDay);
        }

        private String of(Coverage coverage) {
            return plan.coverages().size() > 1 ? " of the coverage " + Spelling.quote(coverage.name()) : "";
        }
    }
}
