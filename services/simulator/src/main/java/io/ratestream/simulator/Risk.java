package io.ratestream.simulator;

import java.util.Map;

/** One insured car, by the three rating factors of the simulated book. */
public record Risk(int driverAge, Vehicle vehicle, Area area) {

    /** The kind of car. */
    public enum Vehicle {
        SMALL("Small"),
        FAMILY("Family"),
        SPORT("Sport");

        private final String level;

        Vehicle(String level) {
            this.level = level;
        }
    }

    /** Where the car is kept. */
    public enum Area {
        RURAL("Rural"),
        TOWN("Town"),
        CITY("City");

        private final String level;

        Area(String level) {
            this.level = level;
        }
    }

    public Risk {
        if (driverAge < Tariff.YOUNGEST) {
            throw new IllegalArgumentException("A driver is " + Tariff.YOUNGEST + " or older, not " + driverAge);
        }
    }

    /** The factor values as an event or a quote states them. */
    public Map<String, String> factors() {
        return Map.of("DriverAge", Integer.toString(driverAge), "Vehicle", vehicle.level, "Area", area.level);
    }
}
