package io.ratestream.cli.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.ratestream.actuarial.backtest.BuhlmannStraub;
import io.ratestream.actuarial.backtest.BuhlmannStraub.Observed;
import io.ratestream.cli.testing.Cli;
import io.ratestream.server.testing.Shared;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BacktestIT {
    @ParameterizedTest
    @CsvSource({"all, 5", "largest, 3"})
    void learnedPowersWinOnTheFrenchBookWithHonestIntervals(String donors, int rivals) {
        JsonNode backtest = Cli.run(
                        "backtest",
                        List.of("--plan", Shared.plan("french-book")),
                        List.of("--exposures", Shared.data("freMTPL2freq"), "--claims", Shared.data("freMTPL2sev")),
                        List.of("--donors", donors, "--splits=10", "--sizes=25,100,400", "--format=json"))
                .json()
                .at("/backtests/0");

        assertThat(backtest.get("territories")).hasSize(12);
        if (donors.equals("all")) {
            assertSmallRegionsAreLaunchedAsByAMixedModel(backtest.get("smallLaunches"));
        }
        List<JsonNode> scores = backtest.get("scores")
                .valueStream()
                .filter(score -> score.get("measure").asText().equals("frequency"))
                .toList();
        assertThat(scores)
                .filteredOn(score -> !isLearned(score))
                .hasSize(3 * rivals)
                .allSatisfy(rival -> {
                    double allowance = rival.get("claims").asInt() == 25
                            ? 2 * rival.at("/devianceOverLearned/standardError").asDouble()
                            : 0;
                    assertThat(rival.at("/devianceOverLearned/mean").asDouble()).isGreaterThan(-allowance);
                });
        double held = 0;
        double trials = 0;
        for (JsonNode score : scores.stream().filter(BacktestIT::isLearned).toList()) {
            held += score.at("/intervalCoverage/mean").asDouble()
                    * score.get("trials").asInt();
            trials += score.get("trials").asInt();
        }
        assertThat(held / trials).isBetween(0.85, 0.97);
    }

    /** The mixed model shares no code with the book model, and the small regions' 1,556 claims have a standard error of 2.5%. */
    private static void assertSmallRegionsAreLaunchedAsByAMixedModel(JsonNode small) {
        assertThat(small.get("territories").asInt()).isEqualTo(9);
        Map<String, Double> balance = small.get("scores")
                .valueStream()
                .filter(score -> score.get("measure").asText().equals("frequency"))
                .collect(Collectors.toMap(
                        score -> score.get("method").asText(),
                        score -> score.get("balance").asDouble()));
        assertThat(balance.get("learned"))
                .isCloseTo(balance.get("mixed-model"), within(0.01))
                .isCloseTo(1, within(0.025));
    }

    /** The figures are those of the R package actuar. */
    @Test
    void buhlmannStraubMatchesHachemeister() throws IOException {
        List<List<Observed>> states;
        try (InputStream file = new GZIPInputStream(Files.newInputStream(Shared.data("hachemeister")))) {
            states = new String(file.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .skip(1)
                    .map(line -> quarters(line.split(",", -1)))
                    .toList();
        }

        BuhlmannStraub model = BuhlmannStraub.ofPeriods(states);

        List<Observed> totals = states.stream().map(Observed::total).toList();
        assertThat(totals.stream()
                        .mapToDouble(state -> model.credibility(state.weight()))
                        .toArray())
                .containsExactly(new double[] {0.98474, 0.92764, 0.89848, 0.72791, 0.95879}, within(5e-6));
        assertThat(totals.stream().mapToDouble(model::premium).toArray())
                .containsExactly(new double[] {2055.165, 1523.706, 1793.444, 1442.967, 1603.285}, within(5e-4));
    }

    private static List<Observed> quarters(String[] row) {
        return IntStream.rangeClosed(1, 12)
                .mapToObj(q -> new Observed(Double.parseDouble(row[12 + q]), Double.parseDouble(row[q])))
                .toList();
    }

    private static boolean isLearned(JsonNode score) {
        return score.get("method").asText().equals("learned");
    }
}
