package io.ratestream.systemtest.api;

import static io.ratestream.systemtest.api.ApiInstance.table;
import static io.ratestream.systemtest.api.Served.PATIENCE;
import static io.ratestream.systemtest.api.Served.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import io.ratestream.cli.testing.Cli;
import io.ratestream.client.Quote;
import io.ratestream.client.Quoter;
import io.ratestream.client.RateTables;
import io.ratestream.reports.export.Export;
import io.ratestream.reports.export.ExportedTable;
import io.ratestream.reports.json.Json;
import io.ratestream.server.testing.Http;
import io.ratestream.server.testing.Tables;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tables and quotes from a running service, by library, API and command. Only one test changes a table, "moving". */
class RateConsumerTest {
    private static final String FORMULA = "=1+1";
    private static final String SCRIPT = "<script>alert(1)</script>";
    private static final String AWKWARD = "Île 50% a\\b;c?#";
    private static final List<String> STEADY = List.of("north", FORMULA, SCRIPT, AWKWARD);
    private static final Map<String, Object> RISK = Map.of("Use", "business", "Age", 45);
    private static final String FACTORS = "'factors': {'Use': 'business', 'Age': 45}";

    @TempDir
    static Path folder;

    private static Served served;
    private static ApiInstance api;
    private static RateTables client;

    @BeforeAll
    static void start() throws Exception {
        // Only north lends, so the claims that one test gives to "moving" leave the others steady.
        served = new Served(folder, Served.PLAN + "borrowing: {donors: mature}\nterritories: {east: {donors: none}}\n");
        served.publishBook("north", 60);
        List.of(FORMULA, SCRIPT, AWKWARD, "moving").forEach(territory -> served.publishBook(territory, 10));
        served.settle();
        api = served.startApi();
        client = RateTables.follow(served.connection);
        client.awaitCaughtUp(PATIENCE);
    }

    @AfterAll
    static void stop() {
        client.close();
        served.close();
    }

    private static List<NamedCsvRecord> csv(String text) {
        return CsvReader.builder().ofNamedCsvRecord(text).stream().toList();
    }

    private static double number(NamedCsvRecord row, String column) {
        return Double.parseDouble(row.getField(column));
    }

    @Test
    void anyInstanceAnswersForEveryTerritoryWhateverItsName() {
        ApiInstance other = served.startApi();
        JsonNode printed = served.run("tables", "--format", "json").json();

        for (String territory : STEADY) {
            assertThat(api.get(table(territory)))
                    .isEqualTo(other.get(table(territory)))
                    .isEqualTo(Tables.find(other.get("/v1/tables"), territory))
                    .isEqualTo(Tables.find(printed, territory));
            assertThat(other.get(table(territory) + "/history").findValuesAsText("territory"))
                    .containsOnly(territory);
        }
        assertThat(Tables.find(other.get("/v1/summary?coverage=all"), "north")
                        .get("claims")
                        .asInt())
                .isEqualTo(240);
        assertThat(other.get("/v1/tables").get("withheld"))
                .isEqualTo(printed.get("withheld"))
                .hasSize(1);
    }

    @Test
    void theClientTheApiAndTheCommandGiveOneQuote() throws IOException {
        Path tables = Files.writeString(
                folder.resolve("tables.json"),
                served.run("tables", "--format", "json").ok().out());
        Path risks = Files.writeString(
                folder.resolve("risks.csv"), "territory,Use,Age\nnorth,business,45\n" + FORMULA + ",business,45\n");
        List<NamedCsvRecord> rows =
                csv(Cli.run("quote", "--tables", tables, "--risks", risks).ok().out());

        assertThat(rows).extracting(row -> row.getField("territory")).containsExactly("north", "'" + FORMULA);
        for (int i = 0; i < rows.size(); i++) {
            Quote quote = client.quoter("all", STEADY.get(i)).quote(RISK);
            String risk = "{'territory': '" + STEADY.get(i) + "', " + FACTORS + "}";
            assertThat(api.post("/v1/quote", risk, 200))
                    .isEqualTo(api.post("/v1/quotes", "{'risks': [" + risk + "]}", 200)
                            .at("/results/0/quote"))
                    .hasToString(asTheApiGivesIt(client.quoter("all", STEADY.get(i))));
            assertThat(number(rows.get(i), "frequency"))
                    .isEqualTo(quote.frequency().mean());
            assertThat(number(rows.get(i), "severity"))
                    .isEqualTo(quote.severity().mean());
            assertThat(number(rows.get(i), "purePremium"))
                    .isEqualTo(quote.purePremium().mean());
            assertThat(number(rows.get(i), "purePremiumLower"))
                    .isEqualTo(quote.purePremium().lower());
            assertThat(number(rows.get(i), "purePremiumUpper"))
                    .isEqualTo(quote.purePremium().upper());
            // Every cell of the book has 0.1 claims a year, of 950 on average.
            assertThat(quote.purePremium().mean()).isCloseTo(95, withinPercentage(3));
        }
    }

    @Test
    void whatCannotBePricedIsNamedAndTheRestOfABatchGoesOn() {
        String hire = "{'territory': 'north', 'factors': {'Use': 'hire', 'Age': 45}}";
        String west = "{'territory': 'west', " + FACTORS + "}";

        JsonNode problem = api.post("/v1/quote", hire, 422);
        assertThat(problem.get("field").asText()).isEqualTo("Use");
        assertThat(problem.get("detail").asText()).contains("'hire' is an unknown level");
        assertThat(api.post("/v1/quote", west, 404).get("detail").asText()).contains("'west'", "'north'");
        assertThat(api.get(table("east"), 404).get("detail").asText()).contains("'all/east' has no table: ");
        assertThat(api.get(table("west") + "/history", 404).get("detail").asText())
                .contains("'west'");
        assertThat(api.get(table("north") + "?version=999", 404).get("detail").asText())
                .contains("version 999");
        for (String list : List.of("tables", "summary", "export")) {
            assertThat(api.get("/v1/" + list + "?coverage=theft", 404)
                            .get("detail")
                            .asText())
                    .contains("'theft'");
        }

        JsonNode batch = api.post(
                "/v1/quotes", "{'risks': [" + hire + ", {'territory': 'north', " + FACTORS + "}, " + west + "]}", 200);
        assertThat(batch.get("failed").asInt()).isEqualTo(2);
        assertThat(batch.get("results"))
                .extracting(one -> one.at("/problem/status").asInt())
                .containsExactly(422, 0, 404);
        assertThatThrownBy(() -> client.quoter("all", "west")).hasMessageContaining("'west'");
        assertThat(served.run("tables", "--territory", "nort").exits(2).err()).contains("north");
    }

    private static String asTheApiGivesIt(Quoter quoter) {
        return ((ObjectNode) Json.tree(quoter.quote(RISK)))
                .put("digest", quoter.digest())
                .toString();
    }

    @Test
    void postedEventsReachSubscribersAndLeaveAHistory() throws Exception {
        String path = table("moving");
        JsonNode before = api.get(path);
        Quote quoted = client.quoter("all", "moving").quote(RISK);
        long version = quoted.version();
        JsonNode pushed;
        try (Subscriber subscriber = new Subscriber(api)) {
            List<String> greeted = new ArrayList<>();
            subscriber.until((event, data) -> greeted.add(data.path("territory").asText()) && event.equals("ready"));
            assertThat(greeted).containsAll(STEADY);

            JsonNode receipt = api.post(
                    "/v1/events",
                    "{'claims': [{'claim': 'hail', 'policy': 'moving-3', 'count': 30, 'amount': 2850000}]}",
                    202);
            assertThat(receipt).hasToString("{\"exposures\":0,\"claims\":1}");
            pushed = subscriber.until(
                    (event, data) -> event.equals("table") && data.get("claims").asInt() == 70);
        }
        served.settle();
        client.awaitCaughtUp(PATIENCE);
        Quote now = client.quoter("all", "moving").quote(RISK);
        eventually(() -> assertThat(api.get(path).get("version").asLong()).isEqualTo(now.version()));

        assertThat(api.get(path + "?version=" + version)).isEqualTo(before);
        assertThat(client.pin("all", "moving", version).quote(RISK)).isEqualTo(quoted);
        assertThat(api.post("/v1/quote", "{'territory': 'moving', 'version': " + version + ", " + FACTORS + "}", 200))
                .hasToString(asTheApiGivesIt(client.pin("all", "moving", version)));
        assertAsOf(
                path,
                Instant.parse(pushed.get("publishedAt").asText()),
                pushed.get("version").asLong());
        assertPages(path, now.version());

        JsonNode changes = api.get(path + "/changes?from=" + version);
        double rise = now.purePremium().mean() / quoted.purePremium().mean() - 1;
        assertThat(rise).isGreaterThan(0.2);
        assertThat(changes.at("/largestMove/risk")).hasToString("{\"Use\":\"business\",\"Age\":\"30\"}");
        assertThat(changes.at("/largestMove/change").asDouble()).isCloseTo(rise, within(1e-12));
        assertThat(changes.at("/spread/percentiles/100").asDouble()).isCloseTo(rise, within(1e-12));
        assertThat(changes.at("/spread/exposure").asDouble()).isCloseTo(400, within(1e-6));
        assertThat(changes.at("/moves/0/model").asText()).isEqualTo("frequency");
        assertThat(csv(served.run("export", "--territory", "moving", "--version", version)
                        .ok()
                        .out()))
                .extracting(row -> row.getField("version"))
                .containsOnly(Long.toString(version));
    }

    private static void assertAsOf(String path, Instant published, long version) {
        assertThat(published).isBetween(Instant.now().minusSeconds(3_600), Instant.now());
        assertThat(api.get(path + "?at=" + published).get("version").asLong()).isEqualTo(version);
        // The plus of an offset is as people type it, not escaped.
        assertThat(api.get(path + "?at=" + published.minusMillis(1).atOffset(ZoneOffset.ofHours(2)))
                        .get("version")
                        .asLong())
                .isEqualTo(version - 1);
        assertThat(api.get(path + "?at=2001-01-01", 404).get("detail").asText()).contains("had no table");
    }

    private static void assertPages(String path, long latest) {
        for (long version = 1; version <= latest; version++) {
            JsonNode page = api.get(path + "/history?limit=1&after=" + (version - 1));
            assertThat(page.findValuesAsText("version")).containsExactly(Long.toString(version));
            assertThat(page.get("next").asText()).isEqualTo(version < latest ? Long.toString(version) : "null");
        }
        assertThat(api.get(path + "/series").get("points"))
                .isEqualTo(api.get(path + "/history").get("versions"));
    }

    @Test
    void subscribersAreBoundedAndOneThatLeavesMakesRoom() throws IOException {
        ApiInstance small = served.startApi("--max-subscribers", "1");
        try (Subscriber only = new Subscriber(small)) {
            assertThat(only.status).isEqualTo(200);
            assertThat(small.get("/v1/updates", 503).get("detail").asText()).contains("already has 1");
        }
        eventually(() -> {
            try (Subscriber next = new Subscriber(small)) {
                assertThat(next.status).isEqualTo(200);
            }
        });
    }

    @Test
    void anExportMultipliesOutToTheQuote() {
        String text = Http.get(api.url(table("north") + "/export")).body();
        assertThat(served.run("export", "--territory", "north").ok().out()).isEqualTo(text);
        List<NamedCsvRecord> rows = csv(text).stream()
                .filter(row -> row.getField("model").equals("purePremium"))
                .toList();

        assertThat(rows)
                .extracting(row -> String.join(
                        "|",
                        row.getField("factor"),
                        row.getField("level"),
                        row.getField("exposure"),
                        row.getField("claims")))
                .containsExactly(
                        "(base rate)|Use=private, Age=18|2400|240",
                        "Use|private|1200|120",
                        "Use|business|1200|120",
                        "Age|18|1200|120",
                        "Age|30|1200|120");
        assertThat(number(rows.get(2), "observed")).isCloseTo(95, within(1e-6));
        assertThat(number(rows.get(2), "relativity"))
                .isStrictlyBetween(number(rows.get(2), "lower"), number(rows.get(2), "upper"));
        assertThat(number(rows.get(0), "relativity")
                        * number(rows.get(2), "relativity")
                        * number(rows.get(4), "relativity"))
                .isCloseTo(
                        client.quoter("all", "north").quote(RISK).purePremium().mean(), withinPercentage(3));
    }

    @Test
    void aFormulaOrAScriptStaysTextInExports() throws IOException {
        for (String text : List.of(
                Http.get(api.url("/v1/export")).body(),
                served.run("export").ok().out())) {
            assertThat(csv(text))
                    .extracting(row -> row.getField("territory"))
                    .contains("'" + FORMULA, SCRIPT, AWKWARD)
                    .doesNotContain(FORMULA);
        }
        var download = URI.create(api.url(table(SCRIPT) + "/export")).toURL().openConnection();
        assertThat(download.getHeaderField("Content-Disposition")).matches("attachment; filename=\"[\\w.-]+\\.csv\"");
        assertThat(download.getHeaderField("X-Content-Type-Options")).isEqualTo("nosniff");

        Path file = folder.resolve("rates.xlsx");
        served.run("export", "--output", file).ok();
        assertTextCells(Files.newInputStream(file));
        assertTextCells(URI.create(api.url("/v1/export?format=xlsx")).toURL().openStream());
    }

    @Test
    void aWorkbookThatIsWrittenInPartsHasEveryRow() throws IOException {
        ExportedTable table = new ExportedTable(client.quoter("all", "north").table());
        StringWriter text = new StringWriter();
        Export.writeCsv(List.of(table), text);
        int rowsEach = csv(text.toString()).size();
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        Export.XLSX.write(Collections.nCopies(250, table), file);
        try (ReadableWorkbook workbook = new ReadableWorkbook(new ByteArrayInputStream(file.toByteArray()))) {
            assertThat(workbook.getFirstSheet().read()).hasSize(1 + 250 * rowsEach);
            assertThat(workbook.getSheet(1).orElseThrow().read()).hasSize(1 + 250);
        }
    }

    private static void assertTextCells(InputStream file) throws IOException {
        try (file;
                ReadableWorkbook workbook = new ReadableWorkbook(file)) {
            List<Row> rows = workbook.getFirstSheet().read();
            assertThat(rows).extracting(row -> row.getCell(1).getType()).containsOnly(CellType.STRING);
            assertThat(rows).extracting(row -> row.getCellText(1)).contains(FORMULA, SCRIPT, AWKWARD);
            assertThat(rows.get(1).getCell(7).getType()).isEqualTo(CellType.NUMBER);
        }
    }
}
