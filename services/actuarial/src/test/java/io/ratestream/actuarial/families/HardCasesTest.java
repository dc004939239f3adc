package io.ratestream.actuarial.families;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratestream.actuarial.rating.Rating;
import io.ratestream.actuarial.table.Estimate;
import io.ratestream.actuarial.table.RateTable;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Data on which a maximum likelihood does not exist must still end in an answer or a plain message. */
class HardCasesTest {

    /** Every family at least once. */
    private static final List<String> MODELS = List.of(
            "frequency: {family: poisson, prior: %1$s}\nseverity: {family: gamma, factors: [Use], dispersion: likelihood, prior: %1$s}\n",
            "frequency: {family: negative-binomial, prior: %1$s}\nseverity: {family: lognormal, factors: [Use], prior: %1$s}\n",
            "frequency: {family: zero-inflated-poisson, zeroFactors: [Use], prior: %1$s}\nseverity: {family: pareto, factors: [Use], limit: 100000, prior: %1$s}\n",
            "frequency: {family: zero-inflated-negative-binomial, zeroFactors: [Use], prior: %1$s}\nseverity: {family: gamma, cap: 1500, limit: 100000, tail: pareto, prior: %1$s}\n");

    enum Hard {
        NO_CLAIMS("there are no claims"),
        ONE_CLAIM("no claims at Use=business"),
        EQUAL_AMOUNTS(""),
        LEVEL_WITHOUT_CLAIMS("no claims at Use=business"),
        ALIASED_FACTORS("Power is aliased with Use=business");

        /** Part of the reason for which the flat prior gives no table; empty when it gives one. */
        private final String refusal;

        Hard(String refusal) {
            this.refusal = refusal;
        }

        List<Policy> policies() {
            return IntStream.range(0, 60).mapToObj(this::policy).toList();
        }

        private Policy policy(int i) {
            boolean business = i % 2 == 1;
            boolean claimed = switch (this) {
                case NO_CLAIMS -> false;
                case ONE_CLAIM -> i == 4;
                case LEVEL_WITHOUT_CLAIMS -> i % 5 < 2 && !business;
                default -> i % 5 < 2;
            };
            double amount = this == EQUAL_AMOUNTS ? 1200 : 1000 + i * i;
            return new Policy(
                    business, this == ALIASED_FACTORS ? i % 2 : i % 3, 1, claimed ? List.of(amount) : List.of());
        }
    }

    static Stream<Arguments> cases() {
        return Stream.of(Hard.values()).flatMap(hard -> MODELS.stream().map(models -> Arguments.of(hard, models)));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theWeakPriorGivesFiniteRatesNearTheExperience(Hard hard, String models) {
        Books books = new Books(models.formatted("weak")).with("t", hard.policies());
        if (hard == Hard.NO_CLAIMS && !models.contains("family: poisson")) {
            assertThat(books.rating("t"))
                    .isInstanceOfSatisfying(
                            Rating.Withheld.class,
                            none -> assertThat(none.reason()).contains("no claims yet", "add a donor"));
        } else {
            assertSound(hard, books.table("t"));
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theFlatPriorGivesFiniteRatesOrNamesWhatIsMissing(Hard hard, String models) {
        Books books = new Books(models.formatted("flat")).with("t", hard.policies());
        if (hard.refusal.isEmpty()) {
            assertSound(hard, books.table("t"));
        } else {
            assertThat(books.rating("t"))
                    .isInstanceOfSatisfying(
                            Rating.Withheld.class,
                            none -> assertThat(none.reason()).contains(hard.refusal, "prior: weak"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"weak", "flat"})
    void aZeroPartThatVanishesAndAShapeThatRunsAwayLeaveThePoissonsRate(String prior) {
        List<Policy> even = policies(300, i -> Collections.nCopies(i % 10 == 0 ? 0 : 1 + i % 3, 1.0));
        RateTable table = new Books(
                        "frequency: {family: zero-inflated-negative-binomial, factors: [Use], zeroFactors: [Use], prior: "
                                + prior + "}")
                .with("t", even)
                .table("t");
        assertThat(table.overall().frequency().mean()).isCloseTo(1.8, within(0.03));
        assertThat(String.join(" ", table.notes()))
                .contains("the zero part may vanish", "only the prior keeps the shape finite");
    }

    @Test
    void anInfiniteParetoMeanGivesPercentilesAndItsProbabilityUntilThereIsALimit() {
        List<Policy> heavy = policies(100, i -> List.of(1000 * Math.pow((i + 0.5) / 100, -1 / 0.6)));
        RateTable open = new Books("frequency: {factors: []}\nseverity: {family: pareto}")
                .with("t", heavy)
                .table("t");
        assertThat(open.overall().purePremium()).isNull();
        assertThat(Objects.requireNonNull(open.annualLoss()).mean()).isNull();
        assertThat(open.annualLoss().p995())
                .isFinite()
                .isGreaterThan(open.annualLoss().p50());
        assertThat(String.join(" ", open.notes())).contains("Set severity.limit", "shape is 1 or less is 100.0%");

        RateTable limited = new Books("frequency: {factors: []}\nseverity: {family: pareto, limit: 100000}")
                .with("t", heavy)
                .table("t");
        double limitedMean = 1000 + 1000 * (Math.pow(100, 0.4) - 1) / 0.4;
        assertThat(Objects.requireNonNull(limited.overall().severity()).mean())
                .isCloseTo(limitedMean, within(0.05 * limitedMean));
    }

    private static List<Policy> policies(int count, IntFunction<List<Double>> amounts) {
        return IntStream.range(0, count)
                .mapToObj(i -> new Policy(i % 2 == 1, 0, 1, amounts.apply(i)))
                .toList();
    }

    private static void assertSound(Hard hard, RateTable table) {
        assertThat(table.toString()).doesNotContain("NaN", "Infinity");
        double claims = (double) table.experience().claims();
        assertThat(table.overall().frequency().mean()).isBetween(claims / 60 / 2, (claims + 1) / 60 * 2);
        if (hard != Hard.NO_CLAIMS) {
            double average = table.experience().losses() / claims;
            Estimate severity = Objects.requireNonNull(table.overall().severity());
            assertThat(List.of(average, severity.mean()))
                    .allSatisfy(
                            amount -> assertThat(amount).isBetween(0.99 * severity.lower(), 1.01 * severity.upper()));
        }
    }
}
