package io.ratestream.systemtest.peers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ratestream.avro.RateTable;
import io.ratestream.cli.testing.Cli;
import io.ratestream.cli.testing.Spawned;
import io.ratestream.client.InvalidRiskException;
import io.ratestream.client.Quote;
import io.ratestream.client.Quoter;
import io.ratestream.client.Rate;
import io.ratestream.schemas.AvroJson;
import io.ratestream.server.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Holds the Python quoter and the Java client to the published vectors, and to each other on tables fitted now.
 * {@code -Dratestream.rewrite=true} writes the vectors anew from those tables.
 */
class PythonQuoterIT {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Path VECTORS = Shared.root("examples/python/vectors.json");
    private static final String FACTORS =
            "Fuel: {levels: [Petrol, Diesel, Gas, Hybrid], groups: {Other: [Gas, Hybrid]}}, Age: {bands: [18, 30]}, Power: {step: 0.1, log: true}";
    private static final Map<String, String> PLANS = new TreeMap<>(Map.of(
            "a cap, an interaction and loadings",
            """
                    factors: {%s}
                    frequency: {factors: [Fuel, Age, Power, 'Age:Power']}
                    severity: {family: gamma, factors: [Age], cap: 3000}
                    loadings: {fixedExpense: 20, variableExpense: 15%%, profit: 5%%, minimumPremium: 300}""".formatted(FACTORS),
            "a zero part",
            """
                    factors: {%s}
                    frequency: {family: zero-inflated-poisson, factors: [Age], zeroFactors: [Fuel]}
                    severity: {family: lognormal}""".formatted(FACTORS),
            "a curve and nested pooled factors",
            """
                    factors: {Age: {curve: {from: 20, to: 60, step: 10}}, Fuel: {pooled: true}, Power: {pooled: true, within: Fuel}}
                    frequency: {factors: [Age, Fuel, Power]}""",
            "frequency alone, on a slope",
            """
                    factors: {Age: {step: 5}}
                    frequency: {family: negative-binomial, factors: [Age]}"""));
    private static final List<Map<String, String>> RISKS = Stream.of(
                    "Petrol 18 1",
                    "Diesel 29.9 1.15",
                    "Hybrid 30 2.95",
                    "Other 42.5 5",
                    "Coal 40 1",
                    "Petrol 17 1",
                    "Petrol 9 1",
                    "Petrol 54 1",
                    "Petrol 55 1",
                    "Petrol 101 1",
                    "Petrol 400 1",
                    "Petrol old 1",
                    "Petrol 40 0.04",
                    "Petrol 40 900")
            .map(risk -> risk.split(" ", -1))
            .<Map<String, String>>map(
                    values -> new TreeMap<>(Map.of("Fuel", values[0], "Age", values[1], "Power", values[2])))
            .toList();

    @TempDir
    Path folder;

    @Test
    void bothQuotersGiveThePublishedVectors() throws IOException {
        JsonNode vectors = JSON.readTree(VECTORS.toFile());

        assertPythonGives(vectors);
        vectors.forEach(vector -> assertAgree(vector, javaQuotes(vector.get("table"), vector.get("risks"))));
    }

    @Test
    void pythonAgreesWithTheClientOnNewTables() throws IOException {
        Path book = book();
        ArrayNode vectors = JSON.createArrayNode();
        for (Map.Entry<String, String> plan : PLANS.entrySet()) {
            Path file = Files.writeString(
                    folder.resolve("plan.yaml"),
                    "name: x\ncurrency: EUR\nasOf: 2024-12-31\ncolumns: {exposures: {policy: Policy}, claims: {policy: Policy, amount: Amount}}\n"
                            + plan.getValue());
            JsonNode fitted = Cli.run(
                            "fit",
                            "--plan",
                            file,
                            "--exposures",
                            book,
                            "--claims",
                            book.resolveSibling("claims.csv"),
                            "--format",
                            "json")
                    .json();
            assertThat(fitted.get("withheld")).as(plan.getKey()).isEmpty();
            JsonNode table = fitted.at("/tables/0");
            ObjectNode vector = vectors.addObject().put("name", plan.getKey());
            vector.set("risks", JSON.valueToTree(RISKS));
            vector.set("quotes", javaQuotes(table, vector.get("risks")));
            vector.set("table", table);
        }

        assertPythonGives(vectors);
        if (Boolean.getBoolean("ratestream.rewrite")) {
            Files.writeString(
                    VECTORS,
                    vectors.valueStream().map(JsonNode::toString).collect(Collectors.joining(",\n", "[\n", "\n]\n")));
        }
    }

    private Path book() throws IOException {
        Random random = new Random(18);
        StringBuilder rows = new StringBuilder("Policy,Fuel,Age,Power\n");
        StringBuilder claims = new StringBuilder("Policy,Amount\n");
        for (int i = 0; i < 1_500; i++) {
            rows.append(i + "," + List.of("Petrol", "Diesel", "Gas", "Hybrid").get(i % 4) + ","
                    + (18 + 10 * random.nextInt(5)) + "," + (1 + random.nextInt(3)) + "\n");
            for (int chances = random.nextInt(10) < 7 ? 0 : 8 + 2 * (i % 4); chances > 0; chances--) {
                if (random.nextInt(10) == 0) {
                    claims.append(i + "," + Math.round(Math.exp(6.5 + random.nextGaussian())) + "\n");
                }
            }
        }
        Files.writeString(folder.resolve("claims.csv"), claims);
        return Files.writeString(folder.resolve("book.csv"), rows);
    }

    private static ArrayNode javaQuotes(JsonNode table, JsonNode risks) {
        Quoter quoter = Quoter.of(AvroJson.fromJson(table, RateTable.class));
        ArrayNode quotes = JSON.createArrayNode();
        for (JsonNode risk : risks) {
            ObjectNode answer = quotes.addObject();
            try {
                Quote quote = quoter.quote(risk.propertyStream()
                        .collect(Collectors.toMap(
                                Map.Entry::getKey, value -> value.getValue().asText())));
                put(answer, "frequency", quote.frequency());
                put(answer, "severity", quote.severity());
                put(answer, "purePremium", quote.purePremium());
                put(answer, "technicalPremium", quote.technicalPremium());
                quote.cautions().stream()
                        .filter(caution -> caution.contains(": "))
                        .forEach(
                                caution -> answer.withArray("marked").add(caution.substring(0, caution.indexOf(": "))));
            } catch (InvalidRiskException refused) {
                answer.put("refused", refused.factor());
            }
        }
        return quotes;
    }

    private static void put(ObjectNode answer, String name, Rate rate) {
        if (rate != null) {
            answer.putObject(name)
                    .put("mean", rate.mean())
                    .put("lower", rate.lower())
                    .put("upper", rate.upper());
        }
    }

    private void assertPythonGives(JsonNode vectors) throws IOException {
        Path input = Files.writeString(folder.resolve("vectors.json"), vectors.toString());
        JsonNode answers = Spawned.run(new ProcessBuilder(
                                "/usr/bin/python3",
                                VECTORS.resolveSibling("quoter.py").toString())
                        .redirectInput(input.toFile()))
                .json();
        assertThat(answers).hasSameSizeAs(vectors).isNotEmpty();
        IntStream.range(0, vectors.size()).forEach(i -> assertAgree(vectors.get(i), answers.get(i)));
    }

    private static void assertAgree(JsonNode vector, JsonNode answers) {
        boolean zeroPart =
                vector.at("/table/frequency/terms").findValuesAsText("zero").contains("true");
        for (int i = 0; i < vector.get("risks").size(); i++) {
            String place =
                    vector.get("name").asText() + ", " + vector.get("risks").get(i);
            JsonNode expected = vector.get("quotes").get(i);
            JsonNode answer = answers.get(i);
            assertThat(answer.fieldNames())
                    .toIterable()
                    .as(place)
                    .containsExactlyElementsOf(
                            expected.propertyStream().map(Map.Entry::getKey).toList());
            assertThat(answer.get("refused")).as(place).isEqualTo(expected.get("refused"));
            assertThat(answer.get("marked")).as(place).isEqualTo(expected.get("marked"));
            expected.forEachEntry((figure, rate) -> rate.forEachEntry((part, value) -> assertThat(
                            answer.get(figure).get(part).asDouble())
                    .as(place + ", " + figure + " " + part)
                    .isCloseTo(value.asDouble(), withinPercentage(!zeroPart ? 1e-4 : part.equals("mean") ? 1e-2 : 1))));
        }
    }
}
