package io.ratestream.reports.tables;

import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.avro.RateTable;
import io.ratestream.avro.Relativity;
import java.util.List;
import java.util.stream.Stream;

/** Levels whose frequency is too far from the base to be believed, though it rests on many claims. */
final class ExtremeLevels {
    private static final int MOST_TIMES = 20;
    private static final int FEWEST_CLAIMS = 30;

    private ExtremeLevels() {}

    /** One warning for each such level of a coverage, however many territories show it. */
    static Stream<String> warnings(List<RateTable> tables) {
        return tables.stream().flatMap(ExtremeLevels::warnings).distinct();
    }

    private static Stream<String> warnings(RateTable table) {
        return table.getFrequency().getRelativities().stream()
                .filter(ExtremeLevels::isExtreme)
                .filter(row -> table.getFactors().stream()
                        .anyMatch(factor -> factor.getName().equals(row.getFactor()) && !factor.getCurve()))
                .map(row -> table.getCoverage() + ": the frequency at level " + Spelling.quote(row.getLevel()) + " of "
                        + Spelling.quote(row.getFactor()) + " is over " + MOST_TIMES
                        + "-fold from the base level's. Check that the factor is known when the policy is quoted.");
    }

    private static boolean isExtreme(Relativity row) {
        double relativity = row.getRelativity().getMean();
        return row.getLevel() != null
                && row.getClaims() >= FEWEST_CLAIMS
                && Math.max(relativity, 1 / relativity) > MOST_TIMES;
    }
}
