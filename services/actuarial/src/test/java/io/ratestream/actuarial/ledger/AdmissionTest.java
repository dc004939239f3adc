package io.ratestream.actuarial.ledger;

import static io.ratestream.actuarial.ledger.Events.claim;
import static io.ratestream.actuarial.ledger.Events.segment;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.event.InvalidEvent;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class AdmissionTest {
    private final Admission admission = new Admission(Events.PLAN);

    static Stream<Arguments> invalid() {
        return Stream.of(
                arguments("policy", segment(" ", "north").earned(1, null).event()),
                arguments(
                        "policy",
                        segment("x".repeat(1_001), "north").earned(1, null).event()),
                arguments("territory", segment("P", "").earned(1, null).event()),
                arguments(
                        "Age",
                        segment("P", "north").factors(Map.of()).earned(1, null).event()),
                arguments(
                        "Age",
                        segment("P", "north")
                                .factors(Map.of("Age", "17"))
                                .earned(1, null)
                                .event()),
                arguments(
                        "Age",
                        segment("P", "north")
                                .factors(Map.of("Age", "NaN"))
                                .earned(1, null)
                                .event()),
                arguments(
                        "coverages",
                        segment("P", "north").carrying("theft").earned(1, null).event()),
                arguments("start", segment("P", "north").event()),
                arguments("end", segment("P", "north").from("2024-01-01", null).event()),
                arguments(
                        "end",
                        segment("P", "north").from("2024-01-02", "2024-01-01").event()),
                arguments(
                        "start",
                        segment("P", "north").from("0024-01-01", "2024-01-01").event()),
                arguments(
                        "exposure",
                        segment("P", "north").earned(Double.NaN, null).event()),
                arguments(
                        "exposure",
                        segment("P", "north")
                                .earned(Double.POSITIVE_INFINITY, null)
                                .event()),
                arguments("exposure", segment("P", "north").earned(-0.1, null).event()),
                arguments(
                        "exposure",
                        segment("P", "north")
                                .from("2024-01-01", "2025-01-01")
                                .earned(1, null)
                                .event()),
                arguments("period", segment("P", "north").earned(1, "2024-13").event()),
                arguments("claim", claim("", "P").event()),
                arguments("coverage", claim("C", "P").under(null).event()),
                arguments("coverage", claim("C", "P").under("theft").event()),
                arguments("currency", claim("C", "P").currency("USD").event()),
                arguments("count", claim("C", "P").count(0).event()),
                arguments("amount", claim("C", "P").amount(Long.MIN_VALUE).event()),
                arguments(
                        "tags",
                        claim("C", "P").tags(Collections.nCopies(33, "storm")).event()),
                arguments(
                        "reportDate",
                        claim("C", "P")
                                .lost("2024-02-02")
                                .reported("2024-02-01")
                                .event()));
    }

    @ParameterizedTest(name = "{index}: {0}")
    @MethodSource("invalid")
    void anEventThatCanNeverBeValidIsRejectedByField(String field, Event event) {
        Ledger ledger = new Ledger(Events.PLAN);

        assertThatThrownBy(() -> ledger.add(event))
                .isInstanceOfSatisfying(
                        InvalidEvent.class,
                        invalid -> assertThat(invalid.field()).isEqualTo(field));
        assertThat(ledger.tally()).isEqualTo(new Tally(1, 0, 0, 0, 1, 0, 0, 0));
        assertThat(ledger.statistics()).isEmpty();
    }

    @Test
    void anUnnamedSegmentIsNamedByItsStartOrPeriod() {
        assertThat(admission
                        .admit(segment("P", "north")
                                .from("2024-03-01", "9999-12-31")
                                .event())
                        .id())
                .isEqualTo("2024-03-01");
        assertThat(admission
                        .admit(segment("P", "north").earned(1, "2024q2").event())
                        .id())
                .isEqualTo("2024-Q2");
    }

    @Test
    void theOrderOfFactorsCoveragesAndTagsMakesNoConflict() {
        Map<String, String> factors = new LinkedHashMap<>();
        factors.put("Use", "private");
        factors.put("Age", "40");

        assertThat(admission.admit(segment("P", "north")
                        .factors(factors)
                        .carrying("glass", "liability")
                        .earned(1, null)
                        .event()))
                .isEqualTo(admission.admit(segment("P", "north")
                        .factors(new TreeMap<>(factors))
                        .carrying("liability", "glass")
                        .earned(1, null)
                        .event()));
        assertThat(admission.admit(
                        claim("C", "P").tags(List.of("hail", "storm")).event()))
                .isEqualTo(admission.admit(
                        claim("C", "P").tags(List.of("storm", "hail")).event()));
    }
}
