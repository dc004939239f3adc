package io.ratestream.actuarial.plan;

import io.ratestream.actuarial.plan.Columns.Field;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Reads the {@code columns} section. */
final class ColumnsReader {
    private static final List<Field> OF_EXPOSURES = List.of(
            Field.POLICY,
            Field.SEGMENT,
            Field.REVISION,
            Field.TERRITORY,
            Field.START,
            Field.END,
            Field.LAST_DAY,
            Field.EXPOSURE,
            Field.PERIOD,
            Field.COVERAGES,
            Field.STATUS,
            Field.CLAIMS,
            Field.LOSSES,
            Field.COVERAGE);
    private static final List<Field> OF_CLAIMS = List.of(
            Field.CLAIM,
            Field.REVISION,
            Field.POLICY,
            Field.SEGMENT,
            Field.COVERAGE,
            Field.LOSS_DATE,
            Field.REPORT_DATE,
            Field.VALUED_AT,
            Field.AMOUNT,
            Field.CURRENCY,
            Field.STATUS,
            Field.TAGS,
            Field.CLAIMS);

    private ColumnsReader() {}

    static Columns read(PlanSection plan) {
        PlanSection columns = plan.section("columns", "exposures", "claims");
        PlanSection exposures = columns.section("exposures", keys(OF_EXPOSURES));
        refuseBoth(
                exposures,
                "end",
                "lastDay",
                "Use 'end' for the first day without cover, or 'lastDay' for the last day with it.");
        refuseBoth(exposures, "start", "exposure", "Use dates, or exposure already earned with an optional 'period'.");
        refuseBoth(exposures, "start", "period", "A period dates exposure that is already earned; remove it.");
        needOneOf(exposures, "start", "end", "lastDay");
        needOneOf(exposures, "end", "start");
        needOneOf(exposures, "lastDay", "start");
        needOneOf(exposures, "losses", "claims");
        return new Columns(
                fields(exposures, OF_EXPOSURES), fields(columns.section("claims", keys(OF_CLAIMS)), OF_CLAIMS));
    }

    private static String[] keys(List<Field> fields) {
        return fields.stream().map(Field::key).toArray(String[]::new);
    }

    private static Map<Field, List<String>> fields(PlanSection section, List<Field> fields) {
        Map<Field, List<String>> columns = new EnumMap<>(Field.class);
        for (Field field : fields) {
            section.optional(field.key()).ifPresent(node -> {
                List<String> names = field.isId() ? node.distinctTexts() : List.of(node.text());
                if (names.isEmpty()) {
                    throw node.mistake("no column is named", "Name one, or remove the key.");
                }
                columns.put(field, names);
            });
        }
        return Collections.unmodifiableMap(columns);
    }

    private static void refuseBoth(PlanSection section, String one, String other, String fix) {
        if (section.has(one) && section.has(other)) {
            throw section.required(other).mistake("'" + one + "' and '" + other + "' cannot both be given", fix);
        }
    }

    private static void needOneOf(PlanSection section, String key, String... partners) {
        if (section.has(key) && Arrays.stream(partners).noneMatch(section::has)) {
            throw section.required(key)
                    .mistake(
                            "'" + key + "' cannot stand alone",
                            "Add the column for '" + String.join("' or '", partners) + "'.");
        }
    }
}
