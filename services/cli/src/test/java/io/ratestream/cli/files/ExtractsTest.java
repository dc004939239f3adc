package io.ratestream.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratestream.cli.testing.Cli;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Extracts with the traits of real ones are counted rightly by the unedited draft, or the user is told. */
class ExtractsTest {
    private static final LocalDate NEW_YEAR = LocalDate.of(2023, 1, 1);
    private static final String POLICIES = rows("Policy,Start,End", 100, i -> "P" + i + ",2023-01-01,2024-01-01");
    private static final String CLAIMS = rows(
            "Claim,Policy,LossDate,Incurred",
            20,
            i -> "C" + i + ",P" + i + "," + NEW_YEAR.plusDays(19L * i + 3) + ",100");
    private static final String PLAN = """
            name: x
            currency: EUR
            asOf: 2024-12-31
            frequency: {}
            columns:
              exposures: {policy: Policy, start: Start, end: End}
              claims: {claim: Claim, policy: Policy, lossDate: LossDate, amount: Incurred}
            """;

    @TempDir
    Path folder;

    private static String rows(String header, int count, IntFunction<String> row) {
        return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n"));
    }

    private List<Object> files(String policies, String claims) throws IOException {
        return List.of(
                "--exposures",
                Files.writeString(folder.resolve("p.csv"), policies),
                claims.isEmpty() ? List.of() : List.of("--claims", Files.writeString(folder.resolve("c.csv"), claims)));
    }

    private Cli.Result init(String policies, String claims) throws IOException {
        return Cli.run("init", files(policies, claims)).ok();
    }

    private Cli.Result fit(String plan, String policies, String claims) throws IOException {
        return Cli.run("fit", "--plan", Files.writeString(folder.resolve("plan.yaml"), plan), files(policies, claims));
    }

    private static String thrice(String header, IntFunction<String> tail) {
        return rows(
                "Claim,Policy,LossDate," + header,
                60,
                i -> "C" + i / 3 + ",P" + i / 3 + "," + NEW_YEAR.plusDays(19L * (i / 3) + 3) + "," + tail.apply(i % 3));
    }

    @Test
    void theLatestValuationOfALossRunHolds() throws IOException {
        Cli.Result draft = init(
                POLICIES,
                thrice(
                        "As at,Incurred",
                        n -> List.of("2024-12-31,300", "2023-12-31,900", "2024-06-30,100")
                                .get(n)));

        assertThat(draft.err()).containsPattern("Counted .* 20 +6,000.00").doesNotContain("warning");
    }

    @ParameterizedTest
    @CsvSource({
        "'Pmt No,Payment date,Payment',true",
        "'Pmt No,Paid on,Payment CHF',true",
        "'Pmt No,Paid on,amount_eur',true",
        "'Pmt No,Paid on,Paid in €',true",
        "'Clerk,Booking date,Amount',false"
    })
    void paymentsAreSummedWithOrWithoutAnId(String header, boolean numbered) throws IOException {
        Cli.Result draft = init(POLICIES, thrice(header, n -> (numbered ? n : "x") + ",2024-02-0" + (n + 1) + ",100"));

        assertThat(draft.out()).contains(numbered ? "transaction: Pmt No" : "transaction: [Booking date, Amount]");
        assertThat(draft.err()).contains("60 rows, 20 claims").containsPattern("Counted .* 20 +6,000.00");
    }

    @Test
    void aTotalThatIsRepeatedOnEachPaymentIsNotSummed() throws IOException {
        Cli.Result draft = init(
                POLICIES,
                thrice(
                        "Pmt No,Payment date,Payment amount,Claim amount",
                        n -> n + ",2024-02-0" + (n + 1) + ",100,300"));

        assertThat(draft.err()).containsPattern("Counted .* 20 +6,000.00").contains("taken as totals to date");
    }

    @Test
    void aClaimIdThatRepeatsForNoKnownReasonIsPointedOutAndNotPrintedAsDrafted() throws IOException {
        assertThat(init(POLICIES, thrice("Incurred", n -> "10" + n)).err())
                .contains("'Claim' repeats on 40 rows")
                .doesNotContain("claim = Claim");
    }

    @Test
    void aPlaceholderForNoCancellationIsRefused() throws IOException {
        String plan = PLAN.replace("end: End", "end: End, cancelled: Off");

        assertThat(fit(plan, "Policy,Start,End,Off\nA,2023-01-01,2024-01-01,1900-01-01\n", "")
                        .exits(2)
                        .err())
                .contains("column 'Off', value '1900-01-01'", "not cancelled");
    }

    @Test
    void anUnknownPartOfAnAmountIsNotTakenForZeroInSilence() throws IOException {
        String claims = "Claim,Policy,LossDate,Paid,Incurred\nC1,P1,2023-02-01,NaN,100\nC2,P2,2023-03-01,,100\n";
        String payments = "Claim,No,Policy,LossDate,Incurred\nC1,1,P1,2023-02-01,100\nC1,2,P1,2023-02-01,n/a\n";

        assertThat(fit(PLAN.replace("Incurred", "[Paid, Incurred]"), POLICIES, claims)
                        .ok()
                        .err())
                .contains("1 amount had a part marked as unknown");
        assertThat(fit(PLAN.replace("claim: Claim", "claim: Claim, transaction: 'No'"), POLICIES, payments)
                        .ok()
                        .err())
                .contains("1 transaction had no amount");
    }

    @Test
    void aCancellationEndsCover() throws IOException {
        String policies =
                "Policy,Start,End,Date cancelled\nA,2023-01-01,2024-01-01,2023-04-01\nB,2023-01-01,2024-01-01,\nC,2023-01-01,2024-01-01,2022-12-20\nD,2023-01-01,2024-01-01,2024-03-01";

        assertThat(init(policies, "").err()).contains("4 rows, 2.25 years");
        assertThat(fit(PLAN, policies, "").err()).contains("add 'cancelled: Date cancelled'");
    }

    @Test
    void overlappingRowsFollowThePlanOrAreWarnedOf() throws IOException {
        String endorsed = POLICIES + "P1,2023-07-02,2024-01-01\nP2,2023-07-02,2024-01-01\nP3,2024-01-01,2024-01-01";

        assertThat(fit(PLAN, endorsed, CLAIMS).err())
                .contains("overlap in time on 2 policies ('P1', 'P2')", "overlaps: replace")
                .containsPattern("Counted +100.93");
        assertThat(fit(PLAN + "overlaps: replace", endorsed, CLAIMS).err())
                .containsPattern("Counted +99.93")
                .doesNotContain("overlap");
        assertThat(fit(PLAN + "overlaps: add", endorsed, CLAIMS).err()).doesNotContain("overlap");
    }

    @Test
    void negativeRowsNetAgainstTheirPolicy() throws IOException {
        String policies =
                "Policy,Fuel,Exposure,Claims\nA,x,-1,0\nA,x,1,1\nA,x,0.5,1\nB,x,1,0\nB,x,-0.75,0\nB,y,0.75,1\nC,x,1,0\nC,y,-0.25,0\nD,y,1,0\n";

        assertThat(init(policies, "").err())
                .containsPattern("Counted +3.25 +3")
                .contains("on 3 rows was netted")
                .doesNotContain("conflict");
        assertThat(init(policies + "D,y,-2,0", "").err()).contains("p.csv:11", "less than no exposure");
    }

    @Test
    void coverFromBeforeTheClaimsBeginIsLeftOutOrWarnedOf() throws IOException {
        String since2015 = POLICIES.replace("2023-01-01", "2015-01-01");

        Cli.Result draft = init(since2015, CLAIMS);

        assertThat(draft.out()).contains("{from: 2015-01-01, through: 2022-12-31}");
        assertThat(draft.err()).doesNotContain("warning");
        assertThat(fit(PLAN, since2015, CLAIMS).err())
                .contains("from 2015-01-01 through 2022-12-31 has 0 claims, where about 162");
        assertThat(fit(PLAN, POLICIES, CLAIMS).err()).doesNotContain("warning");
    }

    @Test
    void aTerritoryWhoseClaimsAreMissingIsNamed() throws IOException {
        String policies = rows(
                "Policy,Region,Start,End",
                200,
                i -> "P" + i + (i < 100 ? ",North" : ",South") + ",2023-01-01,2024-01-01");
        String claims = rows(
                "Claim,Policy,LossDate,Incurred",
                100,
                i -> i + ",P" + i + "," + NEW_YEAR.plusDays(i * 365L / 100) + ",100");

        assertThat(init(policies, claims).err()).contains("'South' has no claims");
    }

    @Test
    void aDateFarFromTheOthersIsNamed() throws IOException {
        assertThat(fit(PLAN, POLICIES + "X,2003-01-01,2024-01-01", CLAIMS.replace("2023-01-23", "2013-01-23"))
                        .err())
                .contains(
                        "other start dates: 2003-01-01 on line 102 (policy 'X')",
                        "other loss dates: 2013-01-23 on line 3 (claim 'C1')");
    }

    @Test
    void heldClaimsThatLackOnlyLeadingZerosSaySo() throws IOException {
        assertThat(fit(PLAN, POLICIES.replace("\nP", "\n00"), CLAIMS.replace(",P1,", ",1,"))
                        .err())
                .contains("but for leading zeros: '1' beside the policy '001'");
    }

    @Test
    void aWorkbookWithIsoDateCellsIsRead() throws IOException {
        String relations =
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'><Relationship Id='r1' Type='http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet' Target='worksheets/sheet1.xml'/></Relationships>";
        String text = "<c r='%s' t='inlineStr'><is><t>%s</t></is></c>";
        Map<String, String> parts = Map.of(
                "[Content_Types].xml",
                        "<Types><Override PartName='/xl/workbook.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml'/><Override PartName='/xl/styles.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml'/></Types>",
                "xl/styles.xml", "<styleSheet/>",
                "xl/workbook.xml",
                        "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets><sheet name='A' sheetId='1' r:id='r1'/></sheets></workbook>",
                "xl/_rels/workbook.xml.rels", relations,
                "xl/worksheets/sheet1.xml",
                        "<worksheet><sheetData><row r='1'>" + text.formatted("A1", "Policy")
                                + text.formatted("B1", "Start") + text.formatted("C1", "End") + "</row><row r='2'>"
                                + text.formatted("A2", "P")
                                + "<c r='B2' t=\"d\"><v>2023-01-01T00:00:00Z</v></c><c r='C2' t='d'><v>2025-01-01</v></c></row></sheetData></worksheet>");
        Path workbook = folder.resolve("p.xlsx");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(workbook))) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }

        assertThat(Cli.run("init", "--exposures", workbook).ok().err()).contains("1 row, 2.00 years");
    }
}
