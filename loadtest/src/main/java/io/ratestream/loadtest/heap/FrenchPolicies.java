package io.ratestream.loadtest.heap;

import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.ClaimStatus;
import io.ratestream.actuarial.event.Event;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.ledger.Ledger;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.statistics.Statistics;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;

/** The French motor book as events. The files have no dates, so cover is spread at random over two years. */
final class FrenchPolicies {
    static final LocalDate AS_OF = LocalDate.of(2024, 12, 31);

    private static final int DAYS = 731;
    private static final double MEAN_REPORTING_DAYS = 20;

    private static final String BANDS = """
            factors:
              DrivAge: {bands: [18, 21, 27, 43, 75]}
              VehGas: {levels: [Regular, Diesel]}
              Density: {bands: [0, 41, 201, 501, 4501]}
              VehAge: {bands: [0, 1, 11]}
              BonusMalus: {bands: [50, 51, 61, 81, 101]}
            """;

    private static final String CURVES = """
            factors:
              DrivAge: {curve: {from: 18, to: 90, step: 1}}
              VehAge: {curve: {from: 0, to: 30, step: 1}}
              BonusMalus: {curve: {from: 50, to: 150, step: 1}}
              Density: {curve: {from: 1, to: 27000, step: 1, log: true}}
              VehPower: {curve: {from: 4, to: 15, step: 1}}
              VehGas: {levels: [Regular, Diesel]}
              VehBrand: {pooled: true}
            """;

    /** A row of freMTPL2freq, with the amounts of its claims in cents. */
    record Policy(
            String id,
            double exposure,
            int power,
            int vehicleAge,
            int driverAge,
            int bonusMalus,
            String brand,
            String gas,
            int density,
            String region,
            List<Long> amounts) {

        /** Another policy much like this one, with its claims. Each number is moved, so that it is seldom in the same cell. */
        Policy varied(int copy, SplittableRandom random) {
            return new Policy(
                    id + "-" + copy,
                    exposure,
                    Math.max(4, power + random.nextInt(-1, 2)),
                    Math.abs(vehicleAge + random.nextInt(-2, 3)),
                    Math.max(18, driverAge + random.nextInt(-3, 4)),
                    50 + Math.abs(bonusMalus - 50 + random.nextInt(-9, 10)),
                    brand,
                    gas,
                    (int) Math.ceil(density * Math.exp(0.3 * random.nextGaussian())),
                    region,
                    amounts.stream()
                            .map(cents -> Math.round(cents * random.nextDouble(0.8, 1.2)))
                            .toList());
        }

        Map<String, String> factors() {
            return Map.of(
                    "DrivAge", Integer.toString(driverAge),
                    "VehAge", Integer.toString(vehicleAge),
                    "BonusMalus", Integer.toString(bonusMalus),
                    "Density", Integer.toString(density),
                    "VehPower", Integer.toString(power),
                    "VehGas", gas,
                    "VehBrand", brand);
        }

        /** Its cover, and those of its claims that are reported by the valuation date. */
        void send(String territory, SplittableRandom random, Consumer<Event> events) {
            LocalDate start = AS_OF.minusDays(random.nextInt(DAYS));
            long days = Math.max(1, Math.round(365 * exposure));
            events.accept(new ExposureEvent(
                    id, "", 0, false, territory, factors(), List.of(), start, start.plusDays(days), null, null));
            for (int claim = 0; claim < amounts.size(); claim++) {
                LocalDate loss = start.plusDays(random.nextLong(days));
                LocalDate report = loss.plusDays((long) (MEAN_REPORTING_DAYS * random.nextExponential()));
                if (!report.isAfter(AS_OF)) {
                    events.accept(new ClaimEvent(
                            id + "/" + claim,
                            0,
                            id,
                            null,
                            null,
                            loss,
                            report,
                            null,
                            ClaimStatus.CLOSED,
                            List.of(),
                            amounts.get(claim),
                            null,
                            1));
                }
            }
        }
    }

    private FrenchPolicies() {}

    /** The plan with five banded factors, or with five curves and a pooled factor. */
    static String plan(boolean curves) {
        return "name: french\ncurrency: EUR\nasOf: " + AS_OF + "\n" + (curves ? CURVES : BANDS)
                + "frequency: {family: poisson}\nseverity: {family: gamma, factors: [DrivAge, VehGas], cap: 50000}\n";
    }

    static List<Policy> read(Path data) throws IOException {
        Map<String, List<Long>> amounts = new HashMap<>();
        forEachRow(
                data.resolve("freMTPL2sev.csv.gz"),
                "IDpol,ClaimAmount",
                row -> amounts.computeIfAbsent(row[0], unused -> new ArrayList<>())
                        .add(Math.round(100 * Double.parseDouble(row[1]))));
        List<Policy> policies = new ArrayList<>();
        forEachRow(
                data.resolve("freMTPL2freq.csv.gz"),
                "IDpol,ClaimNb,Exposure,Area,VehPower,VehAge,DrivAge,BonusMalus,VehBrand,VehGas,Density,Region",
                row -> policies.add(new Policy(
                        row[0],
                        Double.parseDouble(row[2]),
                        Integer.parseInt(row[4]),
                        Integer.parseInt(row[5]),
                        Integer.parseInt(row[6]),
                        Integer.parseInt(row[7]),
                        row[8].intern(),
                        row[9].intern(),
                        Integer.parseInt(row[10]),
                        row[11].intern(),
                        amounts.getOrDefault(row[0], List.of()))));
        return policies;
    }

    /** Each region's statistics, for the policies and as many variations of each as make the book so many times its size. */
    static SortedMap<String, Statistics> statistics(Plan plan, List<Policy> policies, int times) {
        SortedMap<String, Statistics> book = new TreeMap<>();
        SplittableRandom random = new SplittableRandom(1);
        policies.stream()
                .collect(Collectors.groupingBy(Policy::region, TreeMap::new, Collectors.toList()))
                .forEach((region, own) -> {
                    List<Statistics> copies = new ArrayList<>();
                    for (int copy = 0; copy < times; copy++) {
                        Ledger ledger = new Ledger(plan);
                        for (Policy policy : own) {
                            (copy == 0 ? policy : policy.varied(copy, random)).send(region, random, ledger::add);
                        }
                        copies.addAll(ledger.statistics(Plan.ALL).values());
                    }
                    book.put(region, Statistics.sum(copies));
                });
        return book;
    }

    private static void forEachRow(Path file, String heading, Consumer<String[]> visitor) throws IOException {
        try (BufferedReader lines = new BufferedReader(
                new InputStreamReader(new GZIPInputStream(Files.newInputStream(file)), StandardCharsets.UTF_8))) {
            if (!heading.equals(lines.readLine())) {
                throw new IOException(file + " should have the columns " + heading);
            }
            lines.lines().forEach(line -> visitor.accept(line.split(",", -1)));
        }
    }
}
