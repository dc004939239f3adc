package io.ratestream.cli.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.cli.testing.Cli;
import io.ratestream.server.testing.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExplainCommandTest {
    @TempDir
    Path folder;

    @Test
    void drawsACurveWithItsBandAndTheExperience(@TempDir Path files) throws IOException {
        StringBuilder rows = new StringBuilder("Age,Sum,Years,Claims\n");
        for (int age = 20; age < 60; age++) {
            for (int sum = 1; sum <= 2; sum++) {
                rows.append(age + "," + sum + "0000,1000," + Math.round(100 * Math.pow(1.09, sum) * (age < 30 ? 2 : 1))
                        + "\n");
            }
        }
        Book book = Book.write(files, """
factors: {Age: {curve: {from: 20, to: 59, step: 1}}, Sum: {step: 10000}}
frequency: {}
columns: {exposures: {exposure: Years, claims: Claims}}
""", rows.toString(), "");
        Path report = files.resolve("explain.html");

        String text = book.run("explain", "--report", report.toString()).ok().out();

        List<String[]> lines = text.lines()
                .filter(line -> line.matches(" +[25]\\d to [25]\\d .*"))
                .map(line -> line.strip().split(" {2,}"))
                .toList();
        String[] young = lines.get(0);
        String[] old = lines.get(lines.size() - 1);
        assertThat(Double.parseDouble(young[3]) / Double.parseDouble(old[3]))
                .as("observed")
                .isCloseTo(2, within(0.02));
        assertThat(Double.parseDouble(young[1]) / Double.parseDouble(old[1]))
                .as("fitted")
                .isCloseTo(2, within(0.2));
        assertThat(report).content().contains("Frequency by Age", "class=\"band\"", "Observed");
        assertThat(book.run("fit").ok().out()).containsPattern("per 10,000 units +1\\.09");
    }

    @Test
    void saysInWordsWhatTheTableOfFitHolds() throws IOException {
        List<Object> files = Regions.write(folder, "");
        JsonNode table = Tables.find(Cli.run("fit", files, "--format", "json").json(), "Coast");
        JsonNode level = table.at("/frequency/borrowing/level");

        String words = words(Cli.run("explain", files, "--territory", "Coast"));

        assertThat(words)
                .contains(
                        "is not yet mature",
                        "It borrows from 3 donors, at powers learned from the data",
                        "For the overall level they are worth "
                                + Math.round(level.get("worthClaims").asDouble()) + " claims, or "
                                + Math.round(level.get("worthYears").asDouble()) + " exposure years",
                        "a credibility of "
                                + Numbers.percent(level.get("credibility").asDouble(), 0),
                        "CONFLICT",
                        "0.00 (own data alone)",
                        "1.00 (pooled)",
                        "learned (this table)",
                        "importance sampling")
                .containsSubsequence("Possible donors", "South", "North", Regions.EAST);
        assertThat(Tables.find(
                        Cli.run("explain", files, "--territory", "Coast", "--format", "json")
                                .json(),
                        "Coast"))
                .isEqualTo(table);
    }

    @Test
    void explainsSavedTablesInTheSameWords() throws IOException {
        List<Object> files = Regions.write(folder, "territories: {Isle: {donors: none}}");
        Path saved = Files.writeString(
                folder.resolve("tables.json"),
                Cli.run("fit", files, "--format", "json").ok().out());

        for (String territory : List.of("Coast", "Isle")) {
            assertThat(words(Cli.run("explain", "--tables", saved, "--territory", territory)))
                    .isEqualTo(words(Cli.run("explain", files, "--territory", territory)));
        }
        assertThat(Cli.run("explain", "--tables", saved, "--mcmc").exits(2).err())
                .contains("--mcmc is for rating files");
        assertThat(Cli.run("explain").exits(2).err()).contains("--plan and --exposures, or --tables");
    }

    @Test
    void explainsFixedPowersAndATerritoryWithoutEvents() throws IOException {
        List<Object> files = Regions.write(folder, "territories: {Isle: {power: 0.5, maxClaims: 100}}");

        assertThat(words(Cli.run("explain", files, "--territory", "Isle")))
                .contains("borrowed in full", "powers that the plan fixes", "worth 100 claims");
    }

    @Test
    void exportsDrawsThatAgreeWithTheCoefficients() throws IOException {
        Path file = folder.resolve("draws.csv");

        JsonNode table = Tables.find(
                Cli.run("explain", Regions.write(folder, ""), "--territory=Coast", "--format=json", "--draws", file)
                        .json(),
                "Coast");

        List<String> lines = Files.readAllLines(file);
        assertThat(lines)
                .hasSize(4001)
                .startsWith("chain,draw,frequency.Intercept,frequency.Use=business,severity.Intercept");
        List<String> columns =
                List.of("/frequency/coefficients/0", "/frequency/coefficients/1", "/severity/coefficients/0");
        for (int i = 0; i < columns.size(); i++) {
            int column = i + 2;
            JsonNode coefficient = table.at(columns.get(i));
            assertThat(lines.stream()
                                    .skip(1)
                                    .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[column]))
                                    .sum()
                            / 4000)
                    .isCloseTo(
                            coefficient.get("mean").asDouble(),
                            within(0.06 * coefficient.get("sd").asDouble()));
        }
    }

    @Test
    void showsTheChainsDiagnosticsOnRequest() throws IOException {
        assertThat(words(Cli.run("explain", Regions.write(folder, ""), "--territory", "Coast", "--mcmc")))
                .contains("MCMC, with 10,000 draws", "R-hat Effective draws Monte Carlo error", "Heidelberger-Welch")
                .containsPattern("Use=business 1\\.00\\d .* passed");
    }

    @Test
    void saysWhyATableIsWithheld() throws IOException {
        List<Object> files = Regions.write(folder, "territories: {Isle: {donors: none}}");

        assertThat(words(Cli.run("explain", files, "--territory", "Isle"))).contains("withheld", "gives it no donor");
        Cli.run("explain", files, "--territory", "Isle", "--draws", folder.resolve("draws.csv"))
                .exits(1);
    }

    @Test
    void refusesBadUsageWithTheLikelyFix() throws IOException {
        List<Object> files = Regions.write(folder, "");
        Path nowhere = folder.resolve("absent/draws.csv");

        assertThat(Cli.run("explain", files).exits(2).err()).contains("--territory");
        assertThat(Cli.run("explain", files, "--territory", "Cost").exits(2).err())
                .contains("'Coast'");
        assertThat(Cli.run("explain", files, "--territory", "Coast", "--draws", nowhere)
                        .exits(2)
                        .err())
                .contains("draws.csv: no such file or folder");
    }

    private static String words(Cli.Result result) {
        return result.ok().out().replaceAll("\\s+", " ");
    }

    @Test
    void saysThatTheFixedPowersLeaveOutAJudgement() throws IOException {
        List<Object> files = Regions.write(
                folder, "territories: {Coast: {judgement: {frequency: 1.2, worthClaims: 50, reason: Storms}}}");

        assertThat(words(Cli.run("explain", files, "--territory", "Coast")))
                .containsSubsequence("Were the power", "The rows at fixed powers leave out the judgement.");
    }

    @Test
    void listsTheExtremeAndTheMostExposedLevelsOfAPooledFactor(@TempDir Path files) throws IOException {
        StringBuilder rows = new StringBuilder("Make,Years,Claims\n");
        for (int make = 10; make < 40; make++) {
            int size = make >= 20 && make < 25 ? 2 : 1;
            rows.append("M" + make + "," + 10_000 * size + "," + 50 * make * size + "\n");
        }
        Book book = Book.write(files, """
                factors: {Make: {pooled: true}}
                frequency: {}
                columns: {exposures: {exposure: Years, claims: Claims}}
                """, rows.toString(), "");
        Path report = files.resolve("explain.html");

        String text = book.run("explain", "--report", report.toString()).ok().out();

        assertThat(text).contains("Make has 30 levels");
        assertThat(text.lines().map(String::strip).filter(line -> line.matches("M\\d\\d .*")))
                .extracting(line -> line.substring(0, 3))
                .containsExactly("M39", "M38", "M37", "M24", "M23", "M22", "M21", "M20", "M12", "M11", "M10");
        assertThat(report).content().contains("the pooled levels of Make", "M39");
    }

    @Test
    void fitWarnsOfALevelThatIsAbsurdOnManyClaims(@TempDir Path files) throws IOException {
        Book book = Book.write(files, """
                factors: {Handling: {levels: [A, B, C]}}
                frequency: {}
                columns: {exposures: {exposure: Years, claims: Claims}}
                """, "Handling,Years,Claims\nA,20000,600\nB,1000,300\nC,1000,1100\n", "");

        assertThat(book.run("fit").ok().err())
                .contains("level 'C' of 'Handling' is over 20-fold")
                .doesNotContain("level 'B'");
    }
}
