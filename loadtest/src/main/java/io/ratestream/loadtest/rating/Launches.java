package io.ratestream.loadtest.rating;

import io.ratestream.actuarial.inference.Seeds;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.posterior.Sampler;
import io.ratestream.actuarial.rating.Rating;
import io.ratestream.actuarial.statistics.Statistics;
import io.ratestream.actuarial.table.Conflict;
import io.ratestream.actuarial.table.Diagnostics;
import io.ratestream.actuarial.table.Estimate;
import io.ratestream.actuarial.table.RateModel;
import io.ratestream.actuarial.table.RateTable;
import io.ratestream.simulator.Amounts;
import io.ratestream.simulator.Territory;
import io.ratestream.simulator.TrueRate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Simulated launches under the default plan, each in a book of its own, with the truth beside each table. */
final class Launches {
    static final List<Integer> DONORS = List.of(1, 4, 12);
    static final List<Integer> CLAIMS = List.of(0, 25, 100, 400);

    private static final int DONOR_CLAIMS = 1000;
    private static final int DOUBLED_CLAIMS = 200;
    private static final String NEW = "new";

    /** A launch that was expected to have this many claims of its own. */
    record Launch(int donors, int claims, Territory truth, RateTable table) {
        boolean coversOverall() {
            return covers(table.overall().purePremium(), KnownBook.truth(truth, TrueRate::purePremium));
        }

        boolean coversFrequency() {
            return covers(table.overall().frequency(), KnownBook.truth(truth, TrueRate::frequency));
        }

        boolean coversSeverity() {
            return covers(
                    table.overall().severity(),
                    KnownBook.truth(truth, TrueRate::purePremium) / KnownBook.truth(truth, TrueRate::frequency));
        }

        boolean coversBaseRisk() {
            return covers(
                    table.base().purePremium(),
                    truth.truth(KnownBook.baseRisk()).purePremium());
        }

        double premiumOverTruth() {
            return Objects.requireNonNull(table.overall().purePremium()).mean()
                    / KnownBook.truth(truth, TrueRate::purePremium);
        }

        double frequencyOverTruth() {
            return table.overall().frequency().mean() / KnownBook.truth(truth, TrueRate::frequency);
        }

        boolean flagged() {
            Conflict conflict = table.frequency().borrowing().conflict();
            return conflict != null && conflict.flagged();
        }

        boolean flaggedAndWithinAFifth() {
            return flagged() && Math.abs(frequencyOverTruth() - 1) <= 0.2;
        }

        boolean neededLongSample() {
            return diagnostics().anyMatch(part -> part.draws() >= Sampler.LONG_DRAWS);
        }

        boolean neededMcmc() {
            return diagnostics().anyMatch(part -> !part.chains().isEmpty());
        }

        private Stream<Diagnostics> diagnostics() {
            return Stream.of(table.frequency(), Objects.requireNonNull(table.severity()))
                    .map(RateModel::diagnostics);
        }

        private static boolean covers(@Nullable Estimate estimate, double truth) {
            return estimate != null && estimate.lower() <= truth && truth <= estimate.upper();
        }
    }

    private Launches() {}

    /** Launches drawn like their donors, taking every pair of {@link #DONORS} and {@link #CLAIMS} in turn. */
    static List<Launch> alike(Amounts amounts, int count, long seed) {
        Plan plan = KnownBook.plan(amounts);
        return IntStream.range(0, count)
                .parallel()
                .mapToObj(i -> launch(
                        new KnownBook(plan, amounts, Seeds.generator((seed << 32) + i)),
                        DONORS.get(i % DONORS.size()),
                        CLAIMS.get(i / DONORS.size() % CLAIMS.size()),
                        false))
                .toList();
    }

    /** Launches with 200 claims whose true frequency is twice their donors' average. */
    static List<Launch> doubled(int count, long seed) {
        Plan plan = KnownBook.plan(Amounts.LIGHT);
        return IntStream.range(0, count)
                .parallel()
                .mapToObj(i -> launch(
                        new KnownBook(plan, Amounts.LIGHT, Seeds.generator((seed << 32) + i)),
                        DONORS.get(i % DONORS.size()),
                        DOUBLED_CLAIMS,
                        true))
                .toList();
    }

    static double share(List<Launch> launches, Predicate<Launch> test) {
        return (double) launches.stream().filter(test).count() / launches.size();
    }

    private static Launch launch(KnownBook known, int donors, int claims, boolean doubled) {
        Map<String, Statistics> book = new HashMap<>();
        double donorsFrequency = 0;
        for (int j = 0; j < donors; j++) {
            Territory donor = known.scattered("donor " + j);
            book.put(donor.name(), known.experience(donor, DONOR_CLAIMS));
            donorsFrequency += KnownBook.truth(donor, TrueRate::frequency) / donors;
        }
        Territory truth = known.scattered(NEW);
        if (doubled) {
            double multiple = 2 * donorsFrequency / KnownBook.truth(truth, TrueRate::frequency);
            truth = truth.withLevels(multiple * truth.frequencyLevel(), truth.severityLevel());
        }
        Statistics own = known.experience(truth, claims);
        book.put(NEW, own);
        Rating rating = known.book(book).rate(NEW, own);
        if (rating instanceof Rating.Rated rated) {
            return new Launch(donors, claims, truth, rated.table());
        }
        throw new IllegalStateException("A launch got no table: " + rating);
    }
}
