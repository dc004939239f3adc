package io.ratestream.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.actuarial.plan.Columns;
import io.ratestream.actuarial.plan.Columns.Field;
import io.ratestream.actuarial.plan.FileSettings;
import io.ratestream.actuarial.plan.Levels;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.cli.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InitCommandTest {
    private static final String NOT_RUNNING = "does not run";

    @TempDir
    Path folder;

    private Cli.Result init(String exposures, String claims, Object... more) throws IOException {
        return Cli.run(
                "init",
                "--exposures",
                Files.writeString(folder.resolve("Motor Book.csv"), exposures),
                claims.isEmpty() ? List.of() : List.of("--claims", Files.writeString(folder.resolve("c.csv"), claims)),
                List.of(more));
    }

    private static Plan plan(Cli.Result result) {
        assertThat(result.ok().err()).doesNotContain(NOT_RUNNING).contains("Events:");
        return PlanReader.read(result.out(), "draft");
    }

    private static List<String> levels(Plan plan, String factor) {
        return ((Levels) plan.factor(factor).orElseThrow()).levels();
    }

    @Test
    void draftsFromASpreadsheetsExtracts() throws IOException {
        Cli.Result result = init("""
                Motor extract
                Policy No.;Postcode;Inception Date;Expiry Date;Fuel;Garage;Class;Premium (£);Note
                P1;01000;01/02/2024;31/01/2025;Diesel;NO;02;100,5;a
                P2;01000;15/03/2024;14/03/2025;Petrol;YES;01;200,5;
                P3;02000;15/03/2024;14/03/2025;petrol ;NO;02;300,5;b
                P4;02000;15/03/2024;14/03/2025;Petrol;NO;02;300,5;b
                Total;;;;;;;902;
                """, """
                Claim Ref;Policy No.;Date of Loss;Notified;Status;Paid;Total Incurred
                1;P1;20/05/2024;21/05/2024;Open;£10,00;£1.234,00
                1;P2;20/06/2024;21/06/2024;Settled;£10,00;£90,00
                """);
        Plan plan = plan(result);

        assertThat(plan.name()).isEqualTo("motor-book");
        assertThat(plan.currency().getCurrencyCode()).isEqualTo("GBP");
        assertThat(plan.columns().exposures())
                .isEqualTo(Map.of(
                        Field.POLICY,
                        List.of("Policy No."),
                        Field.TERRITORY,
                        List.of("Postcode"),
                        Field.START,
                        List.of("Inception Date"),
                        Field.LAST_DAY,
                        List.of("Expiry Date")));
        assertThat(plan.columns().claims())
                .isEqualTo(Map.of(
                        Field.CLAIM,
                        List.of("Claim Ref", "Policy No."),
                        Field.POLICY,
                        List.of("Policy No."),
                        Field.LOSS_DATE,
                        List.of("Date of Loss"),
                        Field.REPORT_DATE,
                        List.of("Notified"),
                        Field.STATUS,
                        List.of("Status"),
                        Field.AMOUNT,
                        List.of("Total Incurred")));
        assertThat(plan.factors()).hasSize(3);
        assertThat(levels(plan, "Fuel")).containsExactly("Petrol", "Diesel");
        assertThat(levels(plan, "Garage")).containsExactly("NO", "YES");
        assertThat(levels(plan, "Class")).containsExactly("02", "01");
        assertThat(plan.coverages().get(0).severity()).extracting("cap").isEqualTo(1_300.0);
        assertThat(result.out()).contains("# Not Note: it seems to be free text");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            Policy Number;Postcode Area;Inception Date;Expiry Date;GWP      | Claim Ref;Policy No.;Date of Loss;Date Notified;Gross Claim Amount
            POL_NUM;TERR;POL_EFF_DT;POL_EXP_DT;WRITTEN_PREM                 | CLM_NUM;POL_NUM;LOSS_DT;RPT_DT;INCURRED_LOSS
            Vertragsnummer;Bundesland;Vertragsbeginn;Vertragsende;Beitrag   | Schadennummer;Vertragsnummer;Schadendatum;Meldedatum;Schadenaufwand
            N° de contrat;Région;Date d'effet;Date de fin;Prime             | N° de sinistre;N° de contrat;Date de survenance;Date de déclaration;Coût total
            Policy;Sales region;On risk;Off risk;Annual premium             | Claim;Policy;Event occurred;First advised;Quantum
            """)
    void findsTheColumnsUnderTheHeadingsThatSystemsGiveThem(String policies, String claims) throws IOException {
        Cli.Result result = init(
                policies + "\n1;a;2024-01-01;2025-01-01;100\n2;b;2024-02-01;2025-02-01;200",
                claims + "\n7;1;2024-05-20;2024-05-21;10,50\n8;2;2024-06-20;2024-06-21;90,25");
        Plan plan = plan(result);

        assertThat(Stream.of(Field.POLICY, Field.TERRITORY, Field.START, Field.END)
                        .flatMap(field -> plan.columns().exposures().getOrDefault(field, List.of()).stream()))
                .containsExactly(Arrays.copyOf(policies.split(";", -1), 4));
        assertThat(Stream.of(Field.CLAIM, Field.POLICY, Field.LOSS_DATE, Field.REPORT_DATE, Field.AMOUNT)
                        .flatMap(field -> plan.columns().claims().getOrDefault(field, List.of()).stream()))
                .containsExactly(claims.split(";", -1));
        assertThat(plan.factors()).as("a premium is no factor").isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"Exposure (days),730.5", "Earned months,24", "Exposure,2"})
    void takesExposureInTheUnitThatItsHeadingGives(String heading, String twoYears) throws IOException {
        assertThat(init(heading + ",Claims\n" + twoYears + ",1", "").ok().err()).contains("1 row, 2.00 years");
    }

    @Test
    void addsTheReserveToWhatIsPaidAndGivesEmptyCellsALevel() throws IOException {
        Cli.Result result = init(
                "Policy,Fuel\n1,Petrol\n2,Petrol\n3,",
                "Policy,Paid to Date,Outstanding Reserve\n1,100,-\n2,,50\n3,7,3\n3,NA,NA");

        assertThat(levels(plan(result), "Fuel")).containsExactly("Petrol", "Unknown");
        assertThat(result.err()).contains("4 claims, 160.00 EUR").containsPattern("without an amount +1");
    }

    @Test
    void draftsACurveFillsAGapAndCapsRowsOfSingleClaims() throws IOException {
        String rows = IntStream.range(0, 100)
                .mapToObj(i -> i + ",1,1," + (400 + i) + "\n")
                .collect(Collectors.joining());

        Cli.Result result = init("Age,Exposure,Claims,Losses\n" + rows + ",1,0,0\n", "");

        assertThat(result.out()).contains("Age: {curve: {from: 0, to: 99, step: 1}}", "fill: {Age: 49}", "cap: 500");
        assertThat(result.err()).contains("1 row had no 'Age', and 49 stands in for it");
        assertThat(plan(result).columns().summaries()).containsExactly(new Columns.Summary(null, "Claims", "Losses"));
    }

    @Test
    void leavesTotalsOfSeveralClaimsUncapped() throws IOException {
        Plan plan = plan(init("Exposure,Claims,Losses\n50,1,500\n90,7,3000\n80,5,2000\n", ""));

        assertThat(plan.coverages().get(0).severity()).extracting("cap").isNull();
    }

    @Test
    void choosesFactorsTogetherAndFindsTheirInteraction() throws IOException {
        Random random = new Random(1);
        StringBuilder rows = new StringBuilder("Use,Garage,Colour,Age,Born,Exposure,Claims\n");
        for (int i = 0; i < 12_000; i++) {
            boolean business = random.nextBoolean();
            boolean street = random.nextBoolean();
            int age = 18 + random.nextInt(60);
            double rate = (business && street ? 0.3 : 0.1) * (age < 30 ? 2 : 1);
            rows.append("%s,%s,%s,%d,%d,1,%d\n"
                    .formatted(
                            business ? "business" : "private",
                            street ? "street" : "locked",
                            "rgb".charAt(random.nextInt(3)),
                            age,
                            2024 - age + random.nextInt(15),
                            random.nextDouble() < rate ? 1 : 0));
        }

        Plan plan = plan(init(rows.toString(), ""));

        assertThat(plan.factors())
                .extracting("name")
                .as("Born only repeats Age")
                .containsExactlyInAnyOrder("Use", "Garage", "Age");
        assertThat(plan.coverages().get(0).frequency().terms())
                .filteredOn(term -> term.name().contains(":"))
                .singleElement()
                .satisfies(term -> assertThat(term.name()).isIn("Use:Garage", "Garage:Use"));
    }

    @Test
    void noTextInAFileCanBecomeYamlSyntax() throws IOException {
        List<String> awkward = List.of("a, b", "a: b", "#1", "[x]", "*y", "\\n", "say \"hi\"", "- z", "~", "😀");
        String rows = awkward.stream()
                .map(level -> '"' + level.replace("\"", "\"\"") + "\",1,x\n")
                .collect(Collectors.joining());

        Plan plan = plan(init("{Kind} #,Claims,\"two\nlines\"\n" + rows, ""));

        assertThat(levels(plan, "{Kind} #")).containsExactlyInAnyOrderElementsOf(awkward);
    }

    @Test
    void anAmbiguityNamesTheOptionWhichThenGoesIntoThePlan() throws IOException {
        String exposures = "Policy,Start,End,Claims\nA,03/04/2024,03/04/2025,1";

        assertThat(init(exposures, "").exits(2).err()).contains("03/04/2024", "--dates", "files.dates");
        assertThat(plan(init(exposures, "", "--dates", "day-first")).files().dates())
                .isEqualTo(FileSettings.DateOrder.DAY_FIRST);
        assertThat(init(exposures, "", "--dates", "dmy").exits(2).err()).contains("--dates: unknown value 'dmy'");
    }

    @Test
    void saysWhenTheFilesHaveRowsThatNoPlanCouldRead() throws IOException {
        assertThat(init("Policy,Exposure,Claims\nA,1,1\nB,-1,0", "").ok().err())
                .contains(NOT_RUNNING, "Motor Book.csv:3");
    }

    @Test
    void linksTheFilesByASharedHeadingOrSaysThatItCannot() throws IOException {
        assertThat(plan(init("Risk,Use\nA,x\nB,y", "Risk,Sum\nA,10")).columns().claims())
                .isEqualTo(Map.of(Field.POLICY, List.of("Risk"), Field.AMOUNT, List.of("Sum")));
        assertThat(init("Risk,Use\nA,x", "Other,Sum\nA,10").exits(2).err()).contains("no column seems to link");
    }

    @Test
    void neverOverwritesAPlan() throws IOException {
        Path output = folder.resolve("plan.yaml");

        init("Claims\n1", "", "--output", output).ok();

        assertThat(init("Claims\n2", "", "--output", output).exits(2).err()).contains("already exists");
    }

    @Test
    void columnsThatChangeTheFiguresAreUsedOrPointedOut() throws IOException {
        String exposures = "Policy,PolicyStatus\nA,active\nB,void";

        assertThat(plan(init(exposures, "Policy,Amount\nA,10")).columns().exposures())
                .containsEntry(Field.STATUS, List.of("PolicyStatus"));
        assertThat(init(exposures, "Policy,CCY,Amount\nA,EUR,10\nA,GBP,20").ok().err())
                .contains(NOT_RUNNING, "GBP");
        assertThat(init(exposures, "Policy,ClaimStatus,Amount\nA,void,10\nA,Declined,20")
                        .ok()
                        .err())
                .contains("'ClaimStatus' holds words other than open, closed and void");
    }

    @Test
    void leavesOutWhatIsSetAfterAClaimAndSerialNumbersButKeepsStrongFactors() throws IOException {
        Random random = new Random(1);
        StringBuilder rows = new StringBuilder("Years,Claims,Use,Value,Handling,Desk,Score,Tally,Handler,Folio\n");
        for (int row = 0; row < 4_000; row++) {
            String use = row % 40 == 0 ? "Fleet" : row % 40 < 4 ? "Taxi" : "Private";
            double rate = Map.of("Fleet", 4.0, "Taxi", 1.0, "Private", 0.08).get(use);
            int claims = 0;
            for (double time = random.nextExponential(); time < rate; time += random.nextExponential()) {
                claims++;
            }
            boolean marked = claims > 0 && use.equals("Private");
            rows.append("1,%d,%s,%d,%s,%s,%d,%d,%s,%d\n"
                    .formatted(
                            claims,
                            use,
                            5_000 + random.nextInt(900_000),
                            marked ? "C" : "A",
                            marked || random.nextInt(60) == 0 ? "B" : "A",
                            marked ? 1 + random.nextInt(5_000) : 0,
                            claims,
                            marked ? "H" + random.nextInt(50) : "",
                            100_000 + 3 * row));
        }

        Cli.Result result = init(rows.toString(), "");

        assertThat(levels(plan(result), "Use")).containsExactly("Private", "Fleet", "Taxi");
        assertThat(result.out())
                .contains(
                        "Value: {curve",
                        "# Not Handling, Desk, Score, Tally, Handler: it foretells claims",
                        "# Not Folio: it seems to be an identifier");
        assertThat(result.err()).contains("warning: the column 'Handling' is left out");
    }
}
