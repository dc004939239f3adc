package io.ratestream.cli.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.ratestream.avro.RateTable;
import io.ratestream.client.Quoter;
import io.ratestream.schemas.AvroJson;
import io.ratestream.server.testing.Shared;
import io.ratestream.server.testing.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The defaults on public books of many small territories. */
class BookModelIT {
    private static final String TARIFF = """
            factors:
              pol_coverage: {levels: [Maxi, Median1, Median2, Mini]}
              pol_usage: {levels: [WorkPrivate, Retired, Professional, AllTrips]}
              vh_fuel: {levels: [Diesel, Gasoline, Hybrid]}
              drv_age1: {bands: [18, 30, 45, 60, 75]}
            frequency: {family: poisson}
            """;

    @TempDir
    Path folder;

    /** The cap is the one that {@code init} drafts. */
    @Test
    void theDepartementsBalance() throws IOException {
        assertThat(smallDepartementsLosses("6800")).isCloseTo(1, within(0.03));
    }

    /**
     * Uncapped, four claims make the dispersion so large that a département's own amounts earn little credibility. The
     * reference is that of mgcv's bam, with s(Departement, bs = "re") in a Poisson and a gamma model of these factors.
     */
    @Test
    void withoutACapTheSmallDepartementsArePricedAsByAMixedModel() throws IOException {
        assertThat(smallDepartementsLosses("none")).isCloseTo(1.0502, within(0.005));
    }

    /** Expected over actual. The book, and the small ones' claims, must balance whatever the cap. */
    private double smallDepartementsLosses(String cap) throws IOException {
        JsonNode tables = shared(
                        TARIFF + "severity: {factors: [pol_coverage, drv_age1], cap: " + cap + "}\n" + """
                        columns:
                          exposures: {policy: id_policy, territory: Departement}
                          claims: {policy: id_policy, amount: claim_amount}
                        """,
                        "pg17trainpol")
                .json("fit", "--claims", Shared.data("pg17trainclaim"))
                .path("tables");
        List<JsonNode> all = tables.valueStream().toList();
        List<JsonNode> small = all.stream()
                .filter(table -> table.path("stage").asText().equals("BLENDED"))
                .toList();

        assertThat(small).hasSize(75);
        assertThat(overActual(all, "frequency", "claims")).isCloseTo(1, within(0.01));
        assertThat(overActual(all, "purePremium", "losses")).isCloseTo(1, within(0.01));
        assertThat(overActual(small, "frequency", "claims")).isCloseTo(1, within(0.03));
        return overActual(small, "purePremium", "losses");
    }

    @Test
    void launchesBalanceOverFourTurns() throws IOException {
        PolicyRows game = PolicyRows.pricingGame();
        List<String> names = game.rows().stream()
                .map(row -> game.value(row, "Departement"))
                .distinct()
                .sorted()
                .toList();
        double expected = 0;
        for (int turn = 0; turn < 4; turn++) {
            int hidden = turn;
            Predicate<List<String>> isHidden = row -> names.indexOf(game.value(row, "Departement")) % 4 == hidden;
            JsonNode launch = Book.write(
                            folder,
                            TARIFF
                                    + "territories: [Launch]\ncolumns: {exposures: {territory: Departement, claims: claims}}",
                            game.where(isHidden.negate())
                                    .csv("Departement", "pol_coverage", "pol_usage", "vh_fuel", "drv_age1", "claims"),
                            "")
                    .json("fit", "--territory", "Launch")
                    .at("/tables/0");
            Quoter quoter = Quoter.of(AvroJson.fromJson(launch, RateTable.class));
            expected += game.where(isHidden).rows().stream()
                    .mapToDouble(row -> quoter.point(game.risk(row)).frequency())
                    .sum();
        }

        System.out.println("launches over actual: " + expected / 12_391);
        assertThat(expected).isCloseTo(12_391, withinPercentage(3));
    }

    @Test
    void gotlandsIntervalHoldsTheRuralRate() throws IOException {
        JsonNode gotland = Tables.find(shared("""
                                frequency: {family: poisson}
                                severity: {family: gamma}
                                columns: {exposures: {territory: Area, exposure: Exposure, claims: ClaimNb, losses: ClaimAmount}}
                                """, "swmotorcycle").json("fit"), "Gotland (Sweden's largest island)");

        // The small towns, the countryside and the north have 223 claims of 4,167,413 in 37,011 years.
        assertThat(223 / 37_011.0)
                .isBetween(
                        gotland.at("/overall/frequency/lower").asDouble(),
                        gotland.at("/overall/frequency/upper").asDouble());
        assertThat(4_167_413 / 37_011.0)
                .isBetween(
                        gotland.at("/overall/purePremium/lower").asDouble(),
                        gotland.at("/overall/purePremium/upper").asDouble());
    }

    private Book shared(String plan, String data) throws IOException {
        Path file = Files.writeString(folder.resolve("plan.yaml"), "name: test\ncurrency: EUR\n" + plan);
        return new Book(List.of("--plan", file, "--exposures", Shared.data(data)));
    }

    private static double overActual(List<JsonNode> tables, String rate, String actual) {
        return tables.stream()
                        .mapToDouble(
                                table -> table.at("/overall/" + rate + "/mean").asDouble()
                                        * table.at("/experience/exposure").asDouble())
                        .sum()
                / tables.stream()
                        .mapToDouble(table -> table.at("/experience/" + actual).asDouble())
                        .sum();
    }
}
