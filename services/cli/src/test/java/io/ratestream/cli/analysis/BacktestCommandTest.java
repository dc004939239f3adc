package io.ratestream.cli.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.ratestream.cli.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BacktestCommandTest {
    private static final List<String> SHORT = List.of("--splits=2", "--min-claims=200");

    @TempDir
    Path folder;

    private List<Object> files = List.of();

    @BeforeEach
    void writeFiles() throws IOException {
        files = Regions.write(folder, "");
    }

    @Test
    void scoresEveryMethodThatCanForecastAtEverySizeThatFitsAndRepeatsItself() {
        JsonNode output = Cli.run("backtest", files, SHORT, "--format=json").json();

        JsonNode backtest = output.at("/backtests/0");
        assertThat(backtest.get("territories").valueStream().map(JsonNode::asText))
                .containsExactly("North", "South", Regions.EAST);
        assertThat(backtest.get("scores")
                        .valueStream()
                        .map(s -> s.get("claims").asInt())
                        .distinct())
                .containsExactly(0, 25, 100);
        for (String measure : List.of("frequency", "pure-premium")) {
            assertThat(methods(backtest, measure, 0))
                    .containsExactly("donors-alone", "half-power", "buhlmann-straub", "mixed-model", "learned");
            assertThat(methods(backtest, measure, 100))
                    .containsExactly(
                            "own-alone", "donors-alone", "half-power", "buhlmann-straub", "mixed-model", "learned");
        }
        assertThat(Cli.run("backtest", files, SHORT, "--format=json").json()).isEqualTo(output);
        assertThat(Cli.run("backtest", files, SHORT, "--format=json", "--seed=2")
                        .json()
                        .at("/backtests/0/scores"))
                .isNotEqualTo(backtest.get("scores"));
    }

    @Test
    void leavesBuhlmannStraubOutWithOneDonor() {
        JsonNode output = Cli.run("backtest", files, SHORT, "--sizes=25", "--donors=largest", "--format=json")
                .json();

        assertThat(methods(output.at("/backtests/0"), "frequency", 25))
                .containsExactly("own-alone", "donors-alone", "half-power", "learned");
    }

    @Test
    void printsTablesAndWritesAReportThatNeedsNothingElse() throws IOException {
        Path report = folder.resolve("backtest.html");

        Cli.Result result = Cli.run("backtest", files, SHORT, "--sizes=0,25", "--report", report);

        assertThat(result.ok().out())
                .containsSubsequence("3 territories", "Frequency", "Learned powers", "Pure premium", "Learned powers");
        assertThat(Files.readString(report))
                .contains(
                        "There is no row for Own data alone at 0 claims",
                        "<svg",
                        "Held-out deviance",
                        "Coverage of 90% intervals",
                        "&lt;i&gt;East")
                .doesNotContain(Regions.EAST, "NaN", "src=", "<link");
    }

    @Test
    void aBookOfSmallTerritoriesIsStillTestedAsLaunches() {
        JsonNode backtest = Cli.run("backtest", files, "--min-claims=5000", "--format=json")
                .json()
                .at("/backtests/0");

        assertThat(backtest.get("scores")).isEmpty();
        assertThat(backtest.at("/smallLaunches/claims").asInt()).isEqualTo(1_233);
        assertThat(backtest.at("/smallLaunches/scores").findValuesAsText("method"))
                .contains("mixed-model", "learned");
    }

    /** Half of the territories of each size have under 400 claims, because they are cheap. */
    @Test
    void smallTerritoriesAreChosenByExposureSoThatFairRatesBalance() throws IOException {
        StringBuilder rows = new StringBuilder("territory,years,claims\n");
        for (int t = 0; t < 16; t++) {
            int years = t < 8 ? 3900 + t : 4100;
            rows.append("T" + t + "," + years + "," + years * (t % 8 < 4 ? 7 : 13) / 100 + "\n");
        }
        String plan = "frequency: {}\ncolumns: {exposures: {territory: territory, exposure: years, claims: claims}}";

        JsonNode small = Book.write(folder, plan, rows.toString(), "")
                .json("backtest", "--splits=2", "--sizes=0")
                .at("/backtests/0/smallLaunches");

        assertThat(small.get("territories").asInt()).isEqualTo(8);
        assertThat(small.get("scores").findValues("balance"))
                .isNotEmpty()
                .allSatisfy(balance -> assertThat(balance.asDouble()).isCloseTo(1, within(0.01)));
    }

    @ParameterizedTest
    @CsvSource({
        "--splits=1, --splits must be",
        "--sizes=-5, each of --sizes",
        "--sizes=5000, nothing to test",
        "--coverage=fire, no coverage 'fire'",
        "--report=., is a folder"
    })
    void refusesBadUsage(String argument, String message) {
        assertThat(Cli.run("backtest", files, argument).exits(2).err()).contains(message);
    }

    private static List<String> methods(JsonNode backtest, String measure, int claims) {
        return backtest.get("scores")
                .valueStream()
                .filter(s -> s.get("measure").asText().equals(measure)
                        && s.get("claims").asInt() == claims)
                .map(s -> s.get("method").asText())
                .toList();
    }
}
