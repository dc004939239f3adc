package io.ratestream.cli.tables;

import static io.ratestream.cli.testing.Workbench.number;
import static io.ratestream.cli.testing.Workbench.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.ratestream.cli.testing.Cli;
import io.ratestream.cli.testing.Workbench;
import io.ratestream.server.testing.Shared;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TariffIT {
    private static final String SELECTIONS = "factor,level,value,reason\n";
    private static final String CURRENT = "factor,level,from,value\n(base rate),,,200\nAge,,18,1.5\nAge,,30,1\n";

    private final Workbench bench;
    private final Path tables;
    private final Path policies;

    /** Two territories and a launch, with levels that a spreadsheet would mangle, bands, a slope and an interaction. */
    TariffIT(@TempDir Path folder) {
        bench = new Workbench(folder);
        StringBuilder book = new StringBuilder("territory,Make,Age,Litres,years,n,paid\n");
        Random random = new Random(2);
        for (int i = 0; i < 400; i++) {
            int age = 18 + random.nextInt(50);
            int make = random.nextInt(3);
            double litres = (10 + random.nextInt(16)) / 10.0;
            long claims = Math.round(
                    (i % 4 == 0 ? 15 : 10) * (age < 25 ? 2 : 1) * (1 + 0.2 * make) * Math.exp(0.3 * (litres - 1))
                            + random.nextGaussian());
            book.append(String.join(
                            ",",
                            i % 4 == 0 ? "south" : "north",
                            List.of("01", "=A1", "<b>").get(make),
                            "" + age,
                            "" + litres,
                            "100",
                            "" + claims,
                            "" + claims * (900 + random.nextInt(200)))
                    + "\n");
        }
        policies = bench.file(book);
        tables = bench.tables(bench.book("""
                factors: {Make: {levels: ['01', '=A1', '<b>']}, Age: {bands: [18, 25, 50]}, Litres: {step: 0.1}}
                frequency: {factors: [Make, Age, Litres, 'Age:Make']}
                severity: {family: gamma}
                territories: [coast]
                loadings: {fixedExpense: 20, variableExpense: 20%, profit: 5%, minimumPremium: 180}
                columns: {exposures: {territory: territory, exposure: years, claims: n, losses: paid}}
                """, book));
    }

    private Cli.Result tariff(Object... options) {
        return Cli.run("tariff", "--tables", tables, List.of(options));
    }

    private List<Map<String, String>> quotes(String option, Path source) {
        return rows(Cli.run("quote", option, source, "--risks", policies));
    }

    private static double total(List<Map<String, String>> rows, String column) {
        return rows.stream().mapToDouble(row -> number(row, column)).sum();
    }

    @Test
    void quoteAgreesWithTheWorkbookToTheCentAndSelectionsKeepTheTotal() throws IOException {
        Path workbook = bench.folder().resolve("selected.xlsx");
        Path exhibit = bench.folder().resolve("exhibit.html");
        Path selections =
                bench.file(SELECTIONS + "Age,25,0.7,<script>market</script>\n(territory),south,1.2,phased in\n");
        tariff(
                        "--selections",
                        selections,
                        "--decimals",
                        2,
                        "--policies",
                        policies,
                        "--output",
                        workbook,
                        "--report",
                        exhibit)
                .ok();
        List<Map<String, String>> quoted = quotes("--tariff", workbook);

        assertThat(total(quoted, "purePremium"))
                .isCloseTo(total(quotes("--tables", tables), "purePremium"), withinPercentage(0.01));
        try (ReadableWorkbook sheets = new ReadableWorkbook(workbook.toFile())) {
            List<Row> lines = sheets.getFirstSheet().read();
            for (Map<String, String> risk : quoted) {
                assertThat(risk).containsEntry("premium", premium(lines, risk).toPlainString());
            }
            assertThat(value(lines, "Age", "25")).isEqualByComparingTo("0.7");
            assertThat(value(lines, "Age", "50").stripTrailingZeros().scale()).isLessThanOrEqualTo(2);
        }
        assertThat(quoted).extracting(risk -> risk.get("premium")).contains("180.00");
        assertThat(Files.readString(exhibit))
                .contains("phased in", "&lt;script&gt;market", "<svg")
                .doesNotContain("<script", "<b>");
    }

    /** As an engine would work it out from the cells. */
    private static BigDecimal premium(List<Row> lines, Map<String, String> risk) {
        String make = risk.getOrDefault("Make", "").replace("'", "");
        String age = band(lines, "Age", risk);
        BigDecimal pure = value(lines, "(base rate)", "")
                .multiply(value(lines, "(territory)", risk.getOrDefault("territory", "")))
                .multiply(value(lines, "Make", make))
                .multiply(value(lines, "Age", age))
                .multiply(value(lines, "Litres", band(lines, "Litres", risk)))
                .multiply(value(lines, "Age:Make", age + ":" + make));
        return pure.add(new BigDecimal(20))
                .divide(new BigDecimal("0.75"), 2, RoundingMode.HALF_UP)
                .max(new BigDecimal("180.00"));
    }

    private static String band(List<Row> lines, String factor, Map<String, String> risk) {
        BigDecimal number = new BigDecimal(risk.getOrDefault(factor, ""));
        return lines.stream()
                .filter(line -> line.getCellText(2).equals(factor)
                        && line.getCell(4).asNumber().compareTo(number) <= 0
                        && line.getCellAsNumber(5)
                                .map(below -> number.compareTo(below) < 0)
                                .orElse(true))
                .findFirst()
                .orElseThrow()
                .getCellText(3);
    }

    private static BigDecimal value(List<Row> lines, String factor, String level) {
        return lines.stream()
                .filter(line -> line.getCellText(2).equals(factor)
                        && line.getCellText(3).equals(level))
                .findFirst()
                .orElseThrow()
                .getCell(6)
                .asNumber();
    }

    @Test
    void aTariffForEachTerritoryIsCloseToEveryQuoteAndPricesALaunch() {
        Path file = bench.folder().resolve("each.csv");
        tariff("--by-territory", "--output", file).ok();
        List<Map<String, String>> expected = quotes("--tables", tables);
        List<Map<String, String>> quoted = quotes("--tariff", file);

        for (int i = 0; i < expected.size(); i++) {
            assertThat(number(quoted.get(i), "premium"))
                    .isCloseTo(number(expected.get(i), "technicalPremium"), withinPercentage(0.5));
        }
        Path launch = bench.file("territory,Make,Age,Litres\ncoast,1,30,1.6\n");
        assertThat(total(rows(Cli.run("quote", "--tariff", file, "--risks", launch)), "purePremium"))
                .isCloseTo(
                        total(rows(Cli.run("quote", "--tables", tables, "--risks", launch)), "purePremium"),
                        withinPercentage(0.5));
        assertThat(Cli.run(
                                "quote",
                                "--tariff",
                                file,
                                "--risks",
                                bench.file("territory,Make,Age,Litres\nnorth,01,30,160\n"))
                        .exits(2)
                        .err())
                .contains(":2", "Litres: '160'");
    }

    @Test
    void curvesAndPooledFactorsArePricedAsTheTablesPriceThem() {
        StringBuilder book = new StringBuilder("territory,Make,Model,Age,years,n,paid\n");
        Random random = new Random(6);
        for (int i = 0; i < 400; i++) {
            int make = random.nextInt(6);
            int model = random.nextInt(3);
            int age = 18 + random.nextInt(60);
            long claims = Math.round(20 * (1 + 0.2 * make) * (1 + 0.3 * ((make + model) % 3)) * (1 + 20.0 / age)
                    + 3 * random.nextGaussian());
            book.append(String.join(
                            ",",
                            i % 2 == 0 ? "north" : "south",
                            "make" + make,
                            "m" + model,
                            "" + age,
                            "200",
                            "" + claims,
                            "" + claims * (900 + random.nextInt(200)))
                    + "\n");
        }
        Path smooth = bench.tables(bench.book("""
                factors: {Make: {pooled: true}, Model: {pooled: true, within: Make}, Age: {curve: {from: 20, to: 70, step: 1}}}
                frequency: {family: poisson}
                severity: {family: gamma}
                columns: {exposures: {territory: territory, exposure: years, claims: n, losses: paid}}
                """, book));
        Path file = bench.folder().resolve("smooth.xlsx");
        Cli.run("tariff", "--tables", smooth, "--by-territory", "--output", file)
                .ok();
        Path risks = bench.file(
                book
                        + "north,make1,new,16,1,0,0\nsouth,new,m1,99,1,0,0\nsouth,make1,m1,400,1,0,0\nsouth,make1,m1,-400,1,0,0\n");
        List<Map<String, String>> expected = rows(Cli.run("quote", "--tables", smooth, "--risks", risks));
        List<Map<String, String>> quoted = rows(Cli.run("quote", "--tariff", file, "--risks", risks));

        for (int i = 0; i < expected.size(); i++) {
            assertThat(number(quoted.get(i), "premium"))
                    .as("%s", expected.get(i))
                    .isCloseTo(number(expected.get(i), "purePremium"), withinPercentage(0.5));
        }
        int added = expected.size() - 4;
        assertThat(quoted.subList(0, added)).allSatisfy(row -> assertThat(row).containsEntry("caution", ""));
        assertThat(quoted.get(added))
                .containsEntry("caution", "Model: 'new' is not in the tariff, so it is priced as (other)");
        assertThat(quoted.get(added + 1).get("caution")).contains("Make: 'new'", "Model: 'm1'");
        assertThat(expected.get(added + 1).get("caution")).doesNotContain("Age");
        assertThat(expected.get(added + 2))
                .containsEntry("caution", "Age: '400' is far beyond the curve's end, and is priced as 70");
        assertThat(expected.get(added + 3).get("caution")).contains("Age: '-400'", "priced as 20");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "curve: {from: 18, to: 84, step: 1}|17 14 88 105|-5 12 150 250",
                "curve: {from: 50, to: 150, step: 1}|45 180|0.9 230",
                "curve: {from: 0, to: 30, step: 1}|-1 45|-2 99",
                "curve: {from: -20, to: 40, step: 5}|-50 70|-70 90",
                "curve: {from: 10, to: 9000, step: 1, log: true}|3 25000|0 -1 90000",
                "bands: [18, 25, 35, 45, 55, 65, 75]|18 105|130",
                "bands: [18, 25, 65]|99|160"
            })
    void aNumberFarOutIsMarkedAlikeByTheTablesAndTheirTariff(String factor, String plain, String marked) {
        Path own = smallTables(factor);
        Path file = bench.folder().resolve("open.csv");
        Cli.run("tariff", "--tables", own, "--output", file).ok();
        Path risks = bench.file("X,note\n" + (plain + " " + marked + " ").replace(" ", ",a\n"));
        List<Map<String, String>> quoted = rows(Cli.run("quote", "--tables", own, "--risks", risks));

        assertThat(quoted)
                .filteredOn(row -> !"".equals(row.get("caution")))
                .extracting(row -> row.get("X"))
                .containsExactly(marked.split(" ", -1));
        assertThat(rows(Cli.run("quote", "--tariff", file, "--risks", risks)))
                .extracting(row -> row.get("caution"))
                .isEqualTo(quoted.stream().map(row -> row.get("caution")).toList());
    }

    private Path smallTables(String factor) {
        return bench.tables(bench.book(
                "factors: {X: {" + factor + "}}\nfrequency: {family: poisson}\nseverity: {family: gamma}\n"
                        + "columns: {exposures: {exposure: years, claims: n, losses: paid}}\n",
                "X,years,n,paid\n"
                        + "20,900,120,99000\n28,900,100,110000\n55,900,80,81000\n80,900,90,85000\n".repeat(3)));
    }

    @Test
    void thePlansFillStandsInForAMissingNumberAndIsToldOf() {
        Path plan = bench.file(
                "name: motor\ncurrency: EUR\nfactors: {Age: {bands: [18, 25]}}\nfrequency: {family: poisson}\nfiles: {fill: {Age: 47}}\n");
        Path risks = bench.file("territory,Make,Age,Litres\nnorth,01,,1.5\nnorth,01,NA,1.5\nnorth,01,47,1.5\n");
        Path file = bench.folder().resolve("filled.csv");
        String told = "Age: the number is missing, and 47 stands in for it (files.fill)";

        assertThat(tariff("--policies", risks, "--plan", plan, "--current", bench.file(CURRENT), "--output", file)
                        .ok()
                        .err())
                .contains("2 rows: " + told)
                .containsOnlyOnce(told);
        for (List<Object> source : List.of(List.<Object>of("--tables", tables), List.<Object>of("--tariff", file))) {
            List<Map<String, String>> quoted = rows(Cli.run("quote", source, "--risks", risks, "--plan", plan));
            assertThat(quoted).extracting(row -> row.get("caution")).containsExactly(told, told, "");
            assertThat(quoted)
                    .extracting(row -> row.get("purePremium"))
                    .containsOnly(quoted.get(2).get("purePremium"));
            assertThat(Cli.run("quote", source, "--risks", risks).exits(2).err())
                    .contains("the number is missing");
        }
    }

    @Test
    void selectionsNameThingsInAnyCase() {
        String heading = "coverage,territory,factor,level,value,reason\n";
        String exact = "all,south,Make,<b>,1.7,a\n,,Age:Make,25:<b>,1.1,b\n,,Make,01,0.9,c\n";
        String loose = "ALL,South,make,<B>,1.7,a\n,,age:make,25:<B>,1.1,b\n,,MAKE,1,0.9,c\n";

        assertThat(tariff("--by-territory", "--selections", bench.file(heading + loose), "--format", "json")
                        .json())
                .isEqualTo(tariff("--by-territory", "--selections", bench.file(heading + exact), "--format", "json")
                        .json());
        assertThat(tariff("--selections", bench.file(SELECTIONS + "Make,<b>,1,a\nMake,<B>,2,b\n"))
                        .exits(2)
                        .err())
                .contains("line 2 already gives");
    }

    @Test
    void pooledLevelsInFilesHaveAnyCaseAndSpacingAsListedOnesDo() {
        Path book = bench.file("""
Make,Model,years,n
FORD,KA,100,30
Ford,Ka,1000,300
Ford,Ka,1000,300
Ford,Grand Tour,1000,100
Fiat,Uno,1000,50
""");
        Path plan = bench.file("""
name: makes
currency: EUR
factors: {Make: {pooled: true}, Model: {pooled: true, within: Make}}
frequency: {}
severity: {}
columns: {exposures: {exposure: years, claims: n, losses: years}}
""");
        Cli.Result fit = Cli.run("fit", "--plan", plan, "--exposures", book, "--format", "json");
        assertThat(fit.err()).contains("'FORD' as 'Ford'", "'KA' as 'Ka'");
        assertThat(fit.out()).contains("Ford / Ka").doesNotContain("FORD");
        Path tables = bench.file(fit.out());
        Path tariff = bench.folder().resolve("makes.csv");
        Cli.run("tariff", "--tables", tables, "--output", tariff).ok();
        Path risks = bench.file("Make,Model\nFord,Grand Tour\nfORD,grand  tour\nFord,Puma\n");

        for (List<?> source : List.of(List.of("--tables", tables), List.of("--tariff", tariff))) {
            List<Map<String, String>> quoted = rows(Cli.run("quote", source, "--risks", risks));
            assertThat(quoted.get(1))
                    .containsEntry("purePremium", quoted.get(0).get("purePremium"))
                    .containsEntry("caution", "");
            assertThat(quoted.get(2).get("caution")).contains("Puma");
        }
    }

    @Test
    void capsHoldEachRenewalAndTheirCostAddsUp() throws IOException {
        Path file = bench.folder().resolve("renewals.csv");
        JsonNode book = tariff(
                        "--current",
                        bench.file(CURRENT),
                        "--policies",
                        policies,
                        "--max-rise",
                        "15%",
                        "--max-fall",
                        "0.1",
                        "--dislocation",
                        file,
                        "--format",
                        "json")
                .json()
                .at("/dislocation/book");
        List<Map<String, String>> renewals = rows(Files.readString(file));

        double forgone = 0;
        double retained = 0;
        for (Map<String, String> renewal : renewals) {
            double current = number(renewal, "Age") < 30 ? 300 : 200;
            double proposed = number(renewal, "proposedPremium");
            assertThat(number(renewal, "currentPremium")).isEqualTo(current);
            assertThat(number(renewal, "cappedPremium"))
                    .isCloseTo(Math.max(0.9 * current, Math.min(1.15 * current, proposed)), within(1e-9));
            forgone += Math.max(0, proposed - 1.15 * current);
            retained += Math.max(0, 0.9 * current - proposed);
        }
        assertThat(renewals).hasSize(400);
        assertThat(book.at("/forgone").asDouble()).isPositive().isCloseTo(forgone, within(1e-6));
        assertThat(book.at("/retained").asDouble()).isPositive().isCloseTo(retained, within(1e-6));
        assertThat(book.at("/capped").asDouble()).isCloseTo(total(renewals, "cappedPremium"), within(1e-6));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "Agee,25,1,why|Did you mean 'Age'",
                "Age,26,1,why|Age has no level '26'",
                "Age,25,1,|needs its reason",
                "Age,25,0,why|cannot be 0",
                "(profit),,5,why|such as 0.2 or 20%"
            })
    void aBadSelectionIsRefusedAtItsLine(String line, String cause) {
        assertThat(tariff("--selections", bench.file(SELECTIONS + line + "\n"))
                        .exits(2)
                        .err())
                .contains(":2", cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "Age,,30,2|line 4 already gives",
                "(format),,,2|format 2",
                "(currency),USD,,|is in USD",
                "(territory),north,,1|no table has this territory",
                "Make,01,,1|unknown level"
            })
    void aCurrentTariffThatCannotPriceThePoliciesIsRefusedAndNothingIsWritten(String line, String cause) {
        Path output = bench.folder().resolve("never.csv");
        assertThat(tariff("--current", bench.file(CURRENT + line + "\n"), "--policies", policies, "--output", output)
                        .exits(2)
                        .err())
                .contains(cause);
        assertThat(output).doesNotExist();
    }

    /** The committed sample of format 1, priced by hand: (100 × 1.2 × 0.5 × 1.1 × 0.9 + 10) / 0.7. */
    @Test
    void aTariffOfTheFirstFormatStillPrices() {
        Path sample = Shared.root("services/cli/src/test/resources/stored/tariff-1.csv");
        assertThat(rows(Cli.run(
                                "quote",
                                "--tariff",
                                sample,
                                "--risks",
                                bench.file("territory,Age,Make\nsouth,25,Riley\n")))
                        .get(0))
                .containsEntry("premium", "99.14");
    }
}
