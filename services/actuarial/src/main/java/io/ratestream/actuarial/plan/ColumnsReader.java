package io.ratestream.actuarial.plan;

import io.ratestream.actuarial.plan.Columns.Field;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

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
            Field.DAYS,
            Field.MONTHS,
            Field.PERIOD,
            Field.COVERAGES,
            Field.STATUS);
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

    static Columns read(PlanSection plan, List<Coverage> coverages) {
        PlanSection columns = plan.section("columns", "exposures", "claims");
        PlanSection exposures = columns.section("exposures", keys(OF_EXPOSURES, "claims", "losses"));
        refuseBoth(
                exposures,
                "end",
                "lastDay",
                "Use 'end' for the first day without cover, or 'lastDay' for the last day with it.");
        List<String> measures = Stream.of("start", "exposure", "days", "months")
                .filter(exposures::has)
                .toList();
        if (measures.size() > 1) {
            refuseBoth(
                    exposures,
                    measures.get(0),
                    measures.get(1),
                    "Use dates, or one column of exposure already earned with an optional 'period'.");
        }
        refuseBoth(exposures, "start", "period", "A period dates exposure that is already earned; remove it.");
        needOneOf(exposures, "start", "end", "lastDay");
        needOneOf(exposures, "end", "start");
        needOneOf(exposures, "lastDay", "start");
        needOneOf(exposures, "losses", "claims");
        return new Columns(
                fields(exposures, OF_EXPOSURES),
                summaries(exposures, coverages),
                fields(columns.section("claims", keys(OF_CLAIMS)), OF_CLAIMS));
    }

    private static String[] keys(List<Field> fields, String... others) {
        return Stream.concat(fields.stream().map(Field::key), Stream.of(others)).toArray(String[]::new);
    }

    /** {@code claims} and {@code losses} each name one column, or one for each of several coverages. */
    private static List<Columns.Summary> summaries(PlanSection exposures, List<Coverage> coverages) {
        if (!exposures.has("claims")) {
            return List.of();
        }
        PlanNode claims = exposures.required("claims");
        if (!claims.isSection()) {
            if (coverages.size() > 1 && !exposures.has("coverages")) {
                throw claims.mistake(
                        "one count cannot serve several coverages",
                        "Give a column for each, as in {" + coverages.get(0).name() + ": COLUMN}.");
            }
            return List.of(new Columns.Summary(
                    null,
                    claims.text(),
                    exposures.optional("losses").map(PlanNode::text).orElse(null)));
        }
        PlanSection counts =
                claims.section(coverages.stream().map(Coverage::name).toArray(String[]::new));
        PlanSection losses =
                exposures.section("losses", claims.entries().keySet().toArray(String[]::new));
        return claims.entries().keySet().stream()
                .map(name -> new Columns.Summary(
                        name,
                        counts.required(name).text(),
                        losses.optional(name).map(PlanNode::text).orElse(null)))
                .toList();
    }

    private static Map<Field, List<String>> fields(PlanSection section, List<Field> fields) {
        Map<Field, List<String>> columns = new EnumMap<>(Field.class);
        for (Field field : fields) {
            section.optional(field.key()).ifPresent(node -> {
                List<String> names = field.mayHaveSeveralColumns() ? node.distinctTexts() : List.of(node.text());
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
