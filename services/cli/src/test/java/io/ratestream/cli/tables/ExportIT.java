package io.ratestream.cli.tables;

import static io.ratestream.cli.testing.Workbench.number;
import static io.ratestream.cli.testing.Workbench.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ratestream.actuarial.plan.FileSettings;
import io.ratestream.avro.FactorDefinition;
import io.ratestream.avro.FactorKind;
import io.ratestream.avro.RateTable;
import io.ratestream.cli.options.TablesFile;
import io.ratestream.cli.testing.Cli;
import io.ratestream.cli.testing.Workbench;
import io.ratestream.client.Quoter;
import io.ratestream.client.TableKey;
import io.ratestream.intake.files.Column;
import io.ratestream.intake.files.TableFile;
import io.ratestream.server.testing.Shared;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On real books, base rate times relativities against the quote, for every policy. */
class ExportIT {
    private final Workbench bench;

    ExportIT(@TempDir Path folder) {
        bench = new Workbench(folder);
    }

    @Test
    void theFrenchBook() {
        assertMultipliesOut(
                List.of(
                        "--plan",
                        Shared.plan("french-book"),
                        "--exposures",
                        Shared.data("freMTPL2freq"),
                        "--claims",
                        Shared.data("freMTPL2sev")),
                "freMTPL2freq",
                "Region");
    }

    @Test
    void aBookOfManySmallTerritories() {
        Path plan = bench.file("""
                name: pg17
                currency: EUR
                factors:
                  pol_coverage: {levels: [Mini, Median1, Median2, Maxi]}
                  pol_usage: {levels: [AllTrips, Professional, Retired, WorkPrivate]}
                  vh_fuel: {levels: [Hybrid, Diesel, Gasoline]}
                  drv_age1: {bands: [18, 25, 35, 50, 65, 75]}
                  pol_bonus: {bands: [0.5, 0.51, 0.7, 0.9]}
                  vh_din: {step: 10, log: true}
                frequency: {family: poisson}
                severity: {family: gamma, factors: [pol_coverage, drv_age1], cap: 10000}
                columns:
                  exposures: {policy: id_policy, territory: Departement}
                  claims: {policy: id_policy, amount: claim_amount}
                """);
        assertMultipliesOut(
                List.of(
                        "--plan",
                        plan,
                        "--exposures",
                        Shared.data("pg17trainpol"),
                        "--claims",
                        Shared.data("pg17trainclaim")),
                "pg17trainpol",
                "Departement");
    }

    private void assertMultipliesOut(List<Object> book, String policies, String territoryColumn) {
        Cli.Result fit = Cli.run("fit", book, "--format", "json").ok();
        Path saved = bench.file(fit.out());
        Cli.Result export = Cli.run("export", "--tables", saved);
        Map<List<String>, Map<String, String>> lines = new HashMap<>();
        rows(export).stream()
                .filter(row -> "purePremium".equals(row.get("model")))
                .forEach(row -> lines.put(
                        List.of(
                                row.get("territory"),
                                row.get("factor"),
                                "(base rate)".equals(row.get("factor")) ? "" : row.get("level")),
                        row));
        Map<TableKey, Quoter> quoters = TablesFile.read(saved).quoters();

        TableFile file = TableFile.open(Shared.data(policies), FileSettings.DETECT, List.of());
        Column territories = file.column(territoryColumn);
        double[] totals = new double[2];
        List<Double> errors = new ArrayList<>();
        Map<String, Column> columns = new HashMap<>();
        file.forEach(row -> {
            String territory = row.id(territories);
            Quoter quoter = Objects.requireNonNull(quoters.get(new TableKey("all", territory)));
            Map<String, String> risk = new HashMap<>();
            quoter.table()
                    .getFactors()
                    .forEach(factor -> risk.put(
                            factor.getName(), row.text(columns.computeIfAbsent(factor.getName(), file::column))));
            double product = product(quoter.table(), risk, lines);
            double quote = quoter.point(risk).purePremium().orElseThrow();
            totals[0] += product;
            totals[1] += quote;
            errors.add(Math.abs(product / quote - 1));
        });
        errors.sort(null);
        double nearlyAll = errors.get((int) (0.99 * errors.size()));
        System.out.printf(
                "%s: total %.5f, 99%% within %.5f, largest %.5f%n",
                policies, totals[0] / totals[1], nearlyAll, errors.get(errors.size() - 1));
        assertThat(totals[0]).isCloseTo(totals[1], withinPercentage(0.5));
        assertThat(nearlyAll).isLessThan(0.03);
    }

    /** As a rating engine would work it out. */
    private static double product(
            RateTable table, Map<String, String> risk, Map<List<String>, Map<String, String>> lines) {
        double product = number(
                Objects.requireNonNull(lines.get(List.of(table.getTerritory(), "(base rate)", ""))), "relativity");
        for (int i = 0; i < table.getFactors().size(); i++) {
            FactorDefinition factor = table.getFactors().get(i);
            String level = Objects.requireNonNull(risk.get(factor.getName()));
            double power = 1;
            if (factor.getKind() == FactorKind.BANDS) {
                double value = Double.parseDouble(level);
                level = factor.getLevels()
                        .get((int) factor.getEdges().stream()
                                        .filter(edge -> edge <= value)
                                        .count()
                                - 1);
            } else if (factor.getKind() == FactorKind.SLOPE) {
                double rounded = Math.round(Double.parseDouble(level) / factor.getStep()) * factor.getStep();
                power = Math.log(
                        rounded / Double.parseDouble(table.getBaseRisk().get(i)));
                level = "(per unit of log)";
            }
            product *= Math.pow(
                    number(
                            Objects.requireNonNull(lines.get(List.of(table.getTerritory(), factor.getName(), level))),
                            "relativity"),
                    power);
        }
        return product;
    }
}
