package io.ratestream.actuarial.statistics;

/** Whose statistics, and so whose rate table: one coverage in one territory. */
public record StatisticsKey(String coverage, String territory) implements Comparable<StatisticsKey> {

    /** Reads {@code coverage/territory}. A territory's name may hold slashes; a coverage's cannot. */
    public static StatisticsKey parse(String text) {
        int slash = text.indexOf('/');
        if (slash < 0) {
            throw new IllegalArgumentException("'" + text + "' is not of the form coverage/territory");
        }
        return new StatisticsKey(text.substring(0, slash), text.substring(slash + 1));
    }

    @Override
    public int compareTo(StatisticsKey other) {
        int byCoverage = coverage.compareTo(other.coverage);
        return byCoverage != 0 ? byCoverage : territory.compareTo(other.territory);
    }

    // Written out, as every event looks one up and a record's own methods are slow until fully compiled.
    @Override
    public boolean equals(Object other) {
        return other instanceof StatisticsKey key && coverage.equals(key.coverage) && territory.equals(key.territory);
    }

    @Override
    public int hashCode() {
        return 31 * coverage.hashCode() + territory.hashCode();
    }

    @Override
    public String toString() {
        return coverage + "/" + territory;
    }
}
