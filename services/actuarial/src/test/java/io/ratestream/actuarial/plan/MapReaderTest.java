package io.ratestream.actuarial.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MapReaderTest {
    private static Plan plan(String family, String map) {
        return PlanReader.read(
                "name: m\ncurrency: EUR\nfrequency: {family: " + family + "}\nmap: {" + map + "}", "m.yaml");
    }

    private static Plan plan(String map) {
        return plan("poisson", map);
    }

    @Test
    void everyTermIsOnByDefault() {
        Plan plan = plan("neighbours: {A: [B]}");

        assertThat(plan.map().frequency()).isEqualTo(new MapTerms(null, List.of(), SpatialKind.BYM2, true, 12, true));
        assertThat(plan.map().severity()).isEqualTo(plan.map().frequency());
        assertThat(plan.bookRefresh()).isEqualTo(plan.donorRefresh());
    }

    @Test
    void aPartOverridesTheMapsTermsKeyByKey() {
        MapSpec map =
                plan("neighbours: {A: [B]}, period: quarter, spatial: car, frequency: {spatial: false}, severity: false")
                        .map();

        assertThat(map.frequency()).isEqualTo(new MapTerms(null, List.of(), SpatialKind.NONE, true, 3, true));
        assertThat(map.severity()).isNull();
    }

    @Test
    void theDigestFollowsTheMapsContentAndNotItsLayoutOrTimer() {
        Plan plan = plan("neighbours: {A: [B], B: [C]}");
        Plan relaid = plan("neighbours: {C: [B, C], B: [A, C]}, refresh: 10m, spatial: bym2");

        assertThat(relaid.bookRefresh()).isEqualTo(Duration.ofMinutes(10));
        assertThat(relaid.digest()).isEqualTo(plan.digest());
        for (String other : List.of(
                "neighbours: {A: [B, C]}",
                "neighbours: {A: [B], B: [C], D: []}",
                "neighbours: {A: [B], B: [C]}, noise: false",
                "neighbours: {A: [B], B: [C]}, categories: {X: [A]}",
                "neighbours: {A: [B], B: [C]}, priors: {coefficientSd: 2}")) {
            assertThat(plan(other).digest()).isNotEqualTo(plan.digest());
            assertThat(plan(other).generation()).isEqualTo(plan.generation());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            poisson           | neighbors: {A: [B]}                               | Did you mean 'neighbours'?
            poisson           | noise: true                                       | the map has no territories
            poisson           | neighbours: {A: [B]}, spatial: bym3               | unknown value 'bym3'
            poisson           | neighbours: {A: [B]}, period: week                | unknown value 'week'
            poisson           | neighbours: {A: [B]}, attributes: [Density]       | as in territories: postcodes.csv
            poisson           | neighbours: {A: [B]}, categories: {X: [A], Y: [A]} | 'A' is listed twice
            poisson           | neighbours: {A: [B]}, severity: true              | no coverage has that family
            poisson           | neighbours: edges.csv                             | not read from a file
            negative-binomial | neighbours: {A: [B]}                              | add frequency: false
            """)
    void aMistakeIsReportedOnItsLineWithAFix(String family, String map, String message) {
        assertThatThrownBy(() -> plan(family, map))
                .isInstanceOf(PlanException.class)
                .hasMessageStartingWith("m.yaml:4: map")
                .hasMessageContaining(message);
    }
}
