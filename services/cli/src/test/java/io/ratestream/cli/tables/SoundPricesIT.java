package io.ratestream.cli.tables;

import static io.ratestream.cli.testing.Workbench.number;
import static io.ratestream.cli.testing.Workbench.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.ratestream.cli.testing.Cli;
import io.ratestream.cli.testing.Workbench;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small books on which a plausible price would be wrong. */
class SoundPricesIT {
    private static final String TOTALS = "columns: {exposures: {territory: territory, exposure: years, claims: n}}\n";
    private static final String LISTED =
            "columns: {exposures: {policy: id, exposure: years}, claims: {policy: id, amount: amount}}\n";

    private final Workbench bench;

    SoundPricesIT(@TempDir Path folder) {
        bench = new Workbench(folder);
    }

    @Test
    void aBookThatPoolsAtTheWrongLevelIsWarnedOf() {
        List<Object> book = bench.book(
                "frequency: {family: poisson}\nborrowing: {donors: [big], power: 1}\n" + TOTALS,
                "territory,years,n\nbig,10000,2000\nsmall,1500,150\n");
        // The small one gets the pooled 2150 / 11500, and the big one its own 0.2.
        double small = 1500 * 2150 / 11500.0;

        for (Cli.Result result : List.of(
                Cli.run("fit", book, "--format", "json"),
                Cli.run("explain", book, "--territory", "big", "--format", "json"))) {
            JsonNode balance = result.json().at("/balance/0");
            assertThat(balance.at("/book/claims/actual").asDouble()).isEqualTo(2150);
            assertThat(balance.at("/book/claims/expected").asDouble()).isCloseTo(2000 + small, withinPercentage(0.1));
            assertThat(balance.at("/stages/1/claims/expected").asDouble()).isCloseTo(small, withinPercentage(0.1));
            assertThat(result.err())
                    .contains("The book is out of balance", "6.1% above", "blended territories")
                    .doesNotContain("mature territories");
        }
    }

    /** Forty villages hold a tenth of the exposure, and half of them have a claim. */
    @ParameterizedTest
    @CsvSource({"5, 200, false", "50, 2000, true"})
    void smallTerritoriesThatDifferAsAClassAreWarnedOf(int villageYears, int cityYears, boolean warned) {
        StringBuilder rows = new StringBuilder("territory,years,n\n");
        IntStream.range(0, 40).forEach(t -> rows.append("village" + t + "," + villageYears + "," + t % 2 + "\n"));
        IntStream.range(0, 10).forEach(t -> rows.append("city" + t + "," + cityYears + "," + cityYears / 10 + "\n"));

        String err = Cli.run("fit", bench.book("frequency: {}\n" + TOTALS, rows.toString()))
                .ok()
                .err();

        assertThat(err.contains("The 40 smallest territories are out of balance"))
                .as(err)
                .isEqualTo(warned);
    }

    @Test
    void aJudgementOrBenchmarkInTheWrongUnitsIsWarnedOf() {
        String plan = """
                frequency: {}
                severity: {cap: 1000}
                territories:
                  Percent: {benchmark: {frequency: 8, worthClaims: 50, reason: r}}
                  Thousands: {benchmark: {severity: 1.9, worthClaims: 50, reason: r}}
                  Increase: {judgement: {frequency: 0.2, worthClaims: 50, reason: r}}
                  Sound: {benchmark: {frequency: 0.05, severity: 2800, worthClaims: 50, reason: r}}
                """;
        String claims = "id,amount\n" + "1,800\n1,1200\n".repeat(200);

        assertThat(Cli.run("fit", bench.book(plan + LISTED, "id,years\n1,4000\n", claims))
                        .ok()
                        .err())
                .contains(
                        "Percent: The benchmark puts frequency at 80 times",
                        "Thousands: The benchmark puts severity at 0.0019 times",
                        "Increase: The judgement puts frequency at 0.20 times")
                .doesNotContain("Sound");
    }

    @Test
    void recourseIsCreditedOnlyWhenThePlanAsks() {
        String claims = "id,amount\n" + "1,800\n1,1200\n".repeat(200) + "1,-500\n".repeat(80);
        String plan = "frequency: {family: poisson}\nseverity: {family: gamma, cap: 1000, recourse: %s}\n" + LISTED;
        Cli.Result gross =
                Cli.run("fit", bench.book(plan.formatted("ignore"), "id,years\n1,4000\n", claims), "--format", "json");
        Path net = bench.tables(bench.book(plan.formatted("credit"), "id,years\n1,4000\n", claims));

        assertThat(gross.json().at("/tables/0/overall/purePremium/mean").asDouble())
                .isCloseTo(100, withinPercentage(0.5));
        assertThat(gross.err())
                .contains("10.0% of the losses", "severity.recourse: credit")
                .doesNotContain("out of balance");
        Map<String, String> quote = rows(Cli.run("quote", "--tables", net, "--risks", bench.file("a,b\n1,2\n")))
                .get(0);
        assertThat(number(quote, "purePremium")).isCloseTo(90, withinPercentage(0.5));
        assertThat(number(quote, "frequency")).isCloseTo(0.1, withinPercentage(0.5));
        Cli.Result explained = Cli.run("explain", "--tables", net).ok();
        assertThat(explained.out()).contains("credit of 10.0%", "against 360,000");
        assertThat(explained.err()).isEmpty();
    }

    @Test
    void theRatesUnderOtherPowersAreNetOfRecourseToo() {
        String claims = "id,amount\n" + "1,800\n1,1200\n".repeat(200) + "1,-500\n".repeat(80);
        String plan =
                "frequency: {family: poisson}\nseverity: {family: gamma, recourse: credit}\nterritories: [Coast]\n"
                        + LISTED;
        JsonNode sensitivity = Cli.run(
                        "fit",
                        bench.book(plan, "id,years\n1,4000\n", claims),
                        "--territory",
                        "Coast",
                        "--format",
                        "json")
                .json()
                .at("/tables/0/severity/borrowing/sensitivity");

        assertThat(sensitivity)
                .isNotEmpty()
                .allSatisfy(at -> assertThat(at.path("rate").asDouble()).isCloseTo(900, withinPercentage(1)));
    }

    @Test
    void aTableSaysWhatItLeavesOutOfADominantClaim() {
        String claims = "id,amount\n1,4000000\n" + "1,900\n".repeat(9) + "2,400\n2,1600\n".repeat(45);
        String plan =
                "factors: {Use: {levels: [Private, Taxi]}}\nfrequency: {family: poisson}\nborrowing: {donors: none}\n"
                        + "severity: {family: gamma, prior: weak, factors: [Use]%s}\n" + LISTED;
        String policies = "id,years,Use\n1,40,Taxi\n2,360,Private\n";
        JsonNode uncapped = Cli.run("fit", bench.book(plan.formatted(""), policies, claims), "--format", "json")
                .json();
        JsonNode capped = Cli.run(
                        "fit", bench.book(plan.formatted(", cap: 5000"), policies, claims), "--format", "json")
                .json();

        assertThat(uncapped.at("/tables/0/notes").toString())
                .contains("The rates leave out", "One claim is 98%", "severity.cap");
        assertThat(capped.at("/balance/0/book/losses/gap").asDouble()).isCloseTo(0, within(0.02));
    }

    @Test
    void undatedExperienceIsTrendedFromTheValuationDate() {
        JsonNode overall = Cli.run(
                        "fit",
                        bench.book("""
                frequency: {family: poisson}
                severity: {family: gamma}
                experience: {trend: {frequency: -5%, severity: 10%, to: 2 years}}
                columns: {exposures: {exposure: years, claims: n, losses: paid}}
                """, "years,n,paid\n" + "1000,100,90000\n1000,100,110000\n".repeat(5)),
                        "--format",
                        "json")
                .json()
                .at("/tables/0/overall");

        assertThat(overall.at("/frequency/mean").asDouble()).isCloseTo(0.1 * 0.95 * 0.95, withinPercentage(0.2));
        assertThat(overall.at("/severity/mean").asDouble()).isCloseTo(1210, withinPercentage(0.2));
    }

    @Test
    void aFactorMayBeNamedLikeAColumnOfQuote() {
        for (String name : List.of("coverage", "frequency")) {
            String book = "territory," + name + ",years,n\nnorth,basic,4000,400\nnorth,full,4000,800\n";
            Path tables = bench.tables(bench.book(
                    "factors: {" + name + ": {levels: [basic, full]}}\nfrequency: {family: poisson}\n" + TOTALS, book));
            Map<String, String> full = rows(Cli.run("quote", "--tables", tables, "--risks", bench.file(book)))
                    .get(1);

            assertThat(full).containsEntry(name, "full");
            assertThat(number(full, name.equals("frequency") ? "(frequency)" : "frequency"))
                    .isCloseTo(0.2, withinPercentage(1));
        }
    }

    @Test
    void aValueBeyondTheBookIsMarkedAndOneFarBeyondItIsRefused() {
        Path tables = bench.tables(
                bench.book(
                        "factors: {Litres: {step: 0.1}, Age: {bands: [18, 25, 65]}}\nfrequency: {family: poisson}\n"
                                + TOTALS,
                        "territory,Litres,Age,years,n\na,1.0,20,1000,100\na,1.15,30,1000,110\na,2.0,70,1000,200\na,2.0,30,1000,200\n"));
        String heading = "territory,Litres,Age\n";

        Cli.Result marked = Cli.run(
                "quote",
                "--tables",
                tables,
                "--risks",
                bench.file(heading + "a,1.15,99\na,1.2,99\na,2.6,30\na,1.6,340\n"));
        List<Map<String, String>> quotes = rows(marked);
        assertThat(quotes.get(0))
                .containsEntry("caution", "")
                .containsEntry("frequency", quotes.get(1).get("frequency"));
        assertThat(quotes.get(2).get("caution")).contains("Litres", "from 1 to 2");
        assertThat(quotes.get(3).get("caution")).contains("Age", "priced as 65");
        assertThat(marked.err()).contains("2 prices with a caution");
        assertThat(Cli.run("quote", "--tables", tables, "--risks", bench.file(heading + "a,160,30\n"))
                        .exits(2)
                        .err())
                .contains(":2", "Litres: '160' is too far outside");
    }

    @Test
    void aLayerIsSetBesideItsBurningCost() {
        String claims = "id,amount\n" + "1,800\n1,1200\n".repeat(500) + "1,30000\n".repeat(4);
        JsonNode forecast = Cli.run(
                        "aggregate",
                        bench.book(
                                "frequency: {family: poisson}\nseverity: {family: gamma, dispersion: likelihood}\n"
                                        + LISTED,
                                "id,years\n1,10000\n",
                                claims),
                        "--years",
                        5000,
                        "--layer",
                        "10000xs15000",
                        "--layer",
                        "5000xs0",
                        "--format",
                        "json")
                .json()
                .at("/forecasts/0");

        assertThat(forecast.at("/losses/layers/0/burningCost").asDouble()).isCloseTo(4 * 10_000 / 2.0, within(1e-6));
        assertThat(forecast.at("/cautions"))
                .singleElement()
                .asString()
                .contains("10,000 xs 15,000", "well below", "4 past claims");
    }

    @Test
    void compareRecommendsOnlyWhatTheMapCanRun() {
        JsonNode found = Cli.run(
                        "compare",
                        bench.book(
                                "frequency: {family: poisson}\nmap: {spatial: independent}\n" + TOTALS,
                                "territory,years,n\n"
                                        + "a,1,0\nb,1,0\na,1,1\nb,1,0\na,1,9\nb,1,0\na,1,0\nb,1,7\n".repeat(10)),
                        "--frequency",
                        "poisson",
                        "--frequency",
                        "negative-binomial",
                        "--format",
                        "json")
                .json()
                .at("/coverages/0");

        assertThat(found.at("/frequency/recommended").asText()).isEqualTo("poisson");
        assertThat(found.at("/cautions").toString())
                .contains("negative-binomial fits best", "the map models frequency as poisson");
    }

    @Test
    void checkRefusesAModelTooLargeAndFitSaysThatItGaveNoTable() {
        String bands = IntStream.range(0, 30).boxed().toList().toString();
        List<Object> book = bench.book(
                "factors: {A: {bands: " + bands + "}, B: {bands: " + bands + "}}\nfrequency: {factors: ['A:B']}\n"
                        + TOTALS,
                "territory,A,B,years,n\na,1,1,100,10\n");

        assertThat(Cli.run("check", book.subList(0, 2)).exits(2).err()).contains("frequency", "842 coefficients");
        assertThat(Cli.run("fit", book, "--format", "json").ok().err())
                .contains("the fit gave no table", "842 coefficients");
    }

    @Test
    void anExportWithAThinBaseASlopeAndAnInteractionMultipliesOutToTheQuotes() {
        StringBuilder book = new StringBuilder("territory,Make,Fuel,Age,years,n\n");
        Random random = new Random(1);
        for (int i = 0; i < 120; i++) {
            int age = 20 + random.nextInt(50);
            String make = i == 0 ? "rare" : i % 3 == 0 ? "x" : "y";
            double rate = 0.2 * Math.exp((i % 2 == 0 ? -0.01 : -0.02) * (age - 20));
            book.append(
                    i == 0
                            ? "a,rare,P,40,1,0\n"
                            : "a," + make + (i % 2 == 0 ? ",P," : ",D,") + age + ",100,"
                                    + Math.round(100 * rate + random.nextGaussian()) + "\n");
        }
        Path tables = bench.tables(bench.book("""
                factors: {Make: {levels: [rare, x, y]}, Fuel: {levels: [P, D]}, Age: {step: 1}}
                frequency: {prior: weak, factors: [Make, Fuel, Age, 'Age:Fuel']}
                """ + TOTALS, book));
        Cli.Result export = Cli.run("export", "--tables", tables);
        Map<String, Double> lines = new HashMap<>();
        rows(export).forEach(row -> lines.put(row.get("factor") + "=" + row.get("level"), number(row, "relativity")));
        Map<String, String> base = rows(export).get(0);
        double baseAge =
                Double.parseDouble(Objects.requireNonNull(base.get("level")).replaceFirst(".*Age=", ""));

        for (Map<String, String> quote : rows(Cli.run("quote", "--tables", tables, "--risks", bench.file(book)))) {
            double perYear = lines.getOrDefault("Age=(per unit)", 0.0)
                    * lines.getOrDefault("Age:Fuel=" + quote.get("Fuel"), 0.0);
            double product = number(base, "relativity")
                    * lines.getOrDefault("Make=" + quote.get("Make"), 0.0)
                    * lines.getOrDefault("Fuel=" + quote.get("Fuel"), 0.0)
                    * Math.pow(perYear, number(quote, "Age") - baseAge);
            assertThat(product).isCloseTo(number(quote, "frequency"), withinPercentage(0.5));
        }
        assertThat(export.err()).contains("The largest error for one risk is 0.");
    }
}
