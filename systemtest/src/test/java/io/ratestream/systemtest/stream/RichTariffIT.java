package io.ratestream.systemtest.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.avro.RateTable;
import io.ratestream.cli.testing.Cli;
import io.ratestream.client.Quoter;
import io.ratestream.intake.geography.MapFolder;
import io.ratestream.server.stream.Rig;
import io.ratestream.server.testing.Tables;
import io.ratestream.server.testing.TestCluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Curves, pooled factors, fixed relativities and an offset in the running service, on a map and under two coverages. */
class RichTariffIT {
    private static final String PLAN = """
            currency: EUR
            asOf: 2024-12-31
            refresh: 500ms
            donorRefresh: 1s
            factors:
              Age: {curve: {from: 20, to: 70, step: 5}}
              Make: {pooled: true}
              Model: {pooled: true, within: Make}
              Use: {levels: [private, business]}
              Value: {step: 1000, log: true}
            coverages:
              liability:
                frequency: {factors: [Age, Make, Model, Use], fixed: {Use: {business: 1.5}}}
                severity: {factors: [Make]}
              damage:
                frequency: {factors: [Age]}
                severity: {factors: [Age], offset: Value}
            columns:
              exposures: {policy: Policy, territory: Territory, exposure: Years}
              claims: {claim: Claim, policy: Policy, coverage: Coverage, amount: Amount}
            """;
    private static final String MAP = "map: {neighbours: borders.csv, refresh: 1s}\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theStreamGivesTheTablesOfFitWhichKeepWhatIsImposed(boolean onMap) throws Exception {
        Files.writeString(folder.resolve("borders.csv"), "from,to\nT0,T1\nT1,T2\nT2,T3\n");
        try (Rig rig = new Rig("rich", folder)) {
            Path planFile = Files.writeString(
                    folder.resolve("plan.yaml"), "name: " + rig.topics.name() + "\n" + PLAN + (onMap ? MAP : ""));
            List<Object> files = simulate();
            List<String> cluster = TestCluster.get().arguments();
            Cli.run("import", "--plan", planFile, files, cluster).ok();
            rig.start(PlanReader.read(Files.readString(planFile), "plan.yaml", new MapFolder(planFile)), "one")
                    .awaitSettled(Rig.PATIENCE);

            JsonNode published = Cli.run("tables", "--plan", planFile, cluster, "--format", "json")
                    .json();
            Tables.assertSame(
                    published,
                    Cli.run("fit", "--plan", planFile, files, "--format", "json")
                            .json());
            assertThat(published.get("tables")).hasSize(onMap ? 8 : 6);
            Map<String, RateTable> tables = rig.tables();
            assertThat(tables.get("liability/T1").getFrequency().getMap() != null)
                    .isEqualTo(onMap);
            Quoter liability = Quoter.of(tables.get("liability/T1"));
            assertThat(ratio(liability, "Use", "business")).isCloseTo(1.5, withinPercentage(0.01));
            assertThat(ratio(liability, "Age", "20")).isBetween(1.4, 2.6);
            assertThat(ratio(liability, "Make", "M3")).isBetween(1.4, 2.6);
            assertThat(ratio(Quoter.of(tables.get("damage/T1")), "Value", "20000"))
                    .isCloseTo(2, withinPercentage(0.01));
        }
    }

    /** What changing one factor does to a risk's pure premium. */
    private static double ratio(Quoter quoter, String factor, String value) {
        Map<String, String> risk = Map.of("Age", "60", "Make", "M0", "Model", "A", "Use", "private", "Value", "10000");
        Map<String, String> changed = new HashMap<>(risk);
        changed.put(factor, value);
        return quoter.point(changed).purePremium().orElseThrow()
                / quoter.point(risk).purePremium().orElseThrow();
    }

    /** Claims are twice as frequent at 20 as at 60, and for the last make as for the first. */
    private List<Object> simulate() throws IOException {
        List<String> exposures = new ArrayList<>(List.of("Policy,Territory,Years,Age,Make,Model,Use,Value"));
        List<String> claims = new ArrayList<>(List.of("Claim,Policy,Coverage,Amount"));
        Random random = new Random(4);
        for (int i = 0; i < 600; i++) {
            int age = 20 + random.nextInt(51);
            int make = random.nextInt(4);
            boolean business = random.nextBoolean();
            int value = 5000 * (1 + random.nextInt(4));
            exposures.add("P" + i + ",T" + i % 3 + ",5," + age + ",M" + make + ","
                    + (random.nextBoolean() ? "A," : "B,") + (business ? "business," : "private,") + value);
            for (String coverage : List.of("liability", "damage")) {
                double left = Math.pow(2, (60 - age) / 40.0 + make / 3.0) * (business ? 0.75 : 0.5);
                while ((left += Math.log(random.nextDouble())) > 0) {
                    claims.add(
                            "C" + claims.size() + ",P" + i + "," + coverage + "," + (500 + random.nextInt(value / 10)));
                }
            }
        }
        return List.of(
                "--exposures",
                Files.write(folder.resolve("exposures.csv"), exposures),
                "--claims",
                Files.write(folder.resolve("claims.csv"), claims));
    }
}
