package io.ratestream.actuarial.plan;

import java.util.List;
import java.util.Map;

/**
 * Which file columns hold which fields. An id has one or more columns, any other field has one, and a field that the
 * plan does not mention is absent.
 */
public record Columns(Map<Field, List<String>> exposures, Map<Field, List<String>> claims) {

    /** What a column can hold. */
    public enum Field implements Keyed {
        POLICY("policy"),
        SEGMENT("segment"),
        CLAIM("claim"),
        REVISION("revision"),
        TERRITORY("territory"),
        START("start"),
        END("end"),
        LAST_DAY("lastDay"),
        EXPOSURE("exposure"),
        PERIOD("period"),
        COVERAGES("coverages"),
        CLAIMS("claims"),
        LOSSES("losses"),
        COVERAGE("coverage"),
        LOSS_DATE("lossDate"),
        REPORT_DATE("reportDate"),
        VALUED_AT("valuedAt"),
        AMOUNT("amount"),
        CURRENCY("currency"),
        STATUS("status"),
        TAGS("tags");

        private final String key;

        Field(String key) {
            this.key = key;
        }

        @Override
        public String key() {
            return key;
        }

        boolean isId() {
            return this == POLICY || this == SEGMENT || this == CLAIM;
        }
    }
}
