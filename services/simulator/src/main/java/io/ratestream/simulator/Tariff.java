package io.ratestream.simulator;

import io.ratestream.simulator.Risk.Area;
import io.ratestream.simulator.Risk.Vehicle;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The true base rates and relativities, and the mix of business, that all territories start from. */
final class Tariff {
    static final int YOUNGEST = 18;

    /** Claims a year for a driver aged 40 to 64 with a small car in the country. */
    static final double BASE_FREQUENCY = 0.08;

    /** The mean claim, in euros, for the same risk. */
    static final double BASE_SEVERITY = 1800;

    /** The plan's description of the factors, which matches the true model. */
    static final String PLAN = """
            currency: EUR
            factors:
              DriverAge: {bands: [18, 25, 40, 65]}
              Vehicle: {levels: [Small, Family, Sport]}
              Area: {levels: [Rural, Town, City]}
            frequency: {family: poisson, factors: [DriverAge, Vehicle, Area]}
            """;

    /** One kind of risk and its share of new policies. Events share {@code factors}, which keeps its order. */
    record Slice(Risk risk, double share, Map<String, String> factors) {}

    private record Level(double share, double frequency, double severity) {}

    private record AgeBand(int from, int until, Level level) {}

    private static final List<AgeBand> AGES = List.of(
            new AgeBand(YOUNGEST, 25, new Level(0.12, 1.9, 1)),
            new AgeBand(25, 40, new Level(0.30, 1.2, 1)),
            new AgeBand(40, 65, new Level(0.42, 1, 1)),
            new AgeBand(65, 85, new Level(0.16, 1.1, 1)));

    private static final Level SMALL = new Level(0.45, 1, 1);
    private static final Level FAMILY = new Level(0.40, 1.1, 1.15);
    private static final Level SPORT = new Level(0.15, 1.4, 1.5);
    private static final Level RURAL = new Level(0.30, 1, 1);
    private static final Level TOWN = new Level(0.40, 1.2, 1);
    private static final Level CITY = new Level(0.30, 1.5, 1);

    /** Every risk that is written. The factors are independent and the shares sum to one. */
    static final List<Slice> MIX = mix();

    private Tariff() {}

    static double frequencyRelativity(Risk risk) {
        return of(risk.driverAge()).frequency * of(risk.vehicle()).frequency * of(risk.area()).frequency;
    }

    static double severityRelativity(Risk risk) {
        return of(risk.driverAge()).severity * of(risk.vehicle()).severity * of(risk.area()).severity;
    }

    private static Level of(int driverAge) {
        int band = AGES.size() - 1;
        while (driverAge < AGES.get(band).from) {
            band--;
        }
        return AGES.get(band).level;
    }

    private static Level of(Vehicle vehicle) {
        return switch (vehicle) {
            case SMALL -> SMALL;
            case FAMILY -> FAMILY;
            case SPORT -> SPORT;
        };
    }

    private static Level of(Area area) {
        return switch (area) {
            case RURAL -> RURAL;
            case TOWN -> TOWN;
            case CITY -> CITY;
        };
    }

    private static List<Slice> mix() {
        List<Slice> slices = new ArrayList<>();
        for (AgeBand band : AGES) {
            double shareOfAge = band.level.share / (band.until - band.from);
            for (int age = band.from; age < band.until; age++) {
                for (Vehicle vehicle : Vehicle.values()) {
                    for (Area area : Area.values()) {
                        Risk risk = new Risk(age, vehicle, area);
                        double share = shareOfAge * of(vehicle).share * of(area).share;
                        slices.add(new Slice(risk, share, Collections.unmodifiableMap(new TreeMap<>(risk.factors()))));
                    }
                }
            }
        }
        return List.copyOf(slices);
    }
}
