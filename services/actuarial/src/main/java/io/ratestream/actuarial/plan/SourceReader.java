package io.ratestream.actuarial.plan;

import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.plan.SourceSpec.Cell;
import io.ratestream.actuarial.plan.SourceSpec.FieldPath;
import io.ratestream.actuarial.plan.SourceSpec.Filter;
import io.ratestream.actuarial.plan.SourceSpec.Format;
import io.ratestream.actuarial.plan.SourceSpec.Kind;
import io.ratestream.actuarial.plan.SourceSpec.Root;
import io.ratestream.actuarial.plan.SourceSpec.Unit;
import io.ratestream.actuarial.plan.SourceSpec.Unlisted;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the {@code sources} section. */
final class SourceReader {
    private static final Pattern TOPIC = Pattern.compile("[A-Za-z0-9._-]{1,110}");
    private static final int MOST_SOURCES = 50;
    private static final String FACTORS = "factors";

    private final Map<String, Cell> cells = new LinkedHashMap<>();

    private SourceReader() {}

    static List<SourceSpec> read(PlanSection plan, List<Factor> factors, List<Coverage> coverages) {
        List<SourceSpec> sources = new ArrayList<>();
        String name = plan.required("name").text();
        for (PlanNode node : plan.optional("sources").map(PlanNode::list).orElse(List.of())) {
            SourceSpec source = new SourceReader().source(node, factors, coverages);
            if (source.topic().equals(name + ".exposures") || source.topic().equals(name + ".claims")) {
                throw node.mistake(
                        source.topic() + " is one of the plan's own event topics",
                        "Name the topic that your system writes; the translation goes to this one.");
            }
            if (sources.stream()
                    .anyMatch(other -> other.topic().equals(source.topic())
                            && (other.format() != source.format()
                                    || other.tombstonesVoid() != source.tombstonesVoid()))) {
                throw node.mistake(
                        "two sources read " + source.topic() + " differently",
                        "Give them the same 'format' and 'tombstones'.");
            }
            if (sources.size() == MOST_SOURCES) {
                throw node.mistake("there are more than " + MOST_SOURCES + " sources", "Merge some topics.");
            }
            sources.add(source);
        }
        return List.copyOf(sources);
    }

    private SourceSpec source(PlanNode node, List<Factor> factors, List<Coverage> coverages) {
        PlanSection source = node.section("topic", "kind", "format", "fields", "where", "zone", "tombstones");
        PlanNode topic = source.required("topic");
        if (!TOPIC.matcher(topic.text()).matches()) {
            throw topic.mistake(
                    Spelling.quote(topic.text()) + " cannot be a source's topic",
                    "Use up to 110 letters, digits, hyphens, dots and underscores.");
        }
        Kind kind = source.required("kind").choice(Kind.class);
        PlanNode given = source.required("fields");
        ColumnsReader reader = new ColumnsReader(this::column, SourceReader::isCell);
        List<String> kept = new ArrayList<>();
        PlanSection fields;
        Columns columns;
        if (kind == Kind.CLAIMS) {
            fields = given.section(ColumnsReader.claimKeys());
            fields.required("claim");
            columns = new Columns(Map.of(), List.of(), List.of(), reader.claims(fields));
        } else {
            List<String> own = List.of(ColumnsReader.exposureKeys());
            fields = given.section(Stream.of(own.stream(), factors.stream().map(Factor::name), Stream.of(FACTORS))
                    .flatMap(keys -> keys)
                    .toArray(String[]::new));
            columns = new Columns(
                    reader.exposures(fields),
                    reader.summaries(fields, coverages),
                    reader.premiums(fields, coverages),
                    Map.of());
            Map<String, PlanNode> nested =
                    fields.optional(FACTORS).map(PlanNode::entries).orElse(Map.of());
            nested.forEach((name, value) -> cells.put(name, cell(name, value)));
            kept.addAll(nested.keySet());
            for (Factor factor : factors) {
                String name = factor.name();
                kept.remove(name);
                cells.putIfAbsent(
                        name,
                        fields.optional(name)
                                .map(value -> cell(name, value))
                                .orElse(plain(name, new FieldPath(name, Root.ROW, List.of(name)))));
            }
        }
        fields.required("policy");
        return new SourceSpec(
                topic.text(),
                kind,
                source.required("format").choice(Format.class),
                columns,
                Collections.unmodifiableMap(cells),
                List.copyOf(kept),
                source.optional("where").map(SourceReader::filters).orElse(List.of()),
                source.optional("zone").map(SourceReader::zone).orElse(null),
                source.optional("tombstones")
                        .map(value -> value.oneOf(List.of("void", "ignore")).equals("void"))
                        .orElse(true));
    }

    /** The heading starts with a sign that no factor's name does. */
    private String column(String key, PlanNode node) {
        String heading = "=" + cells.size();
        cells.put(heading, cell(key, node));
        return heading;
    }

    private static boolean isCell(PlanNode node) {
        return !node.isSection()
                || node.entries().containsKey("path")
                || node.entries().containsKey("value");
    }

    private static Cell plain(String key, FieldPath path) {
        return new Cell(key, path, "", Map.of(), null, Unlisted.KEEP, 0, false, null);
    }

    private static Cell cell(String key, PlanNode node) {
        if (!node.isSection()) {
            return plain(key, path(node.text(), node));
        }
        PlanSection cell =
                node.section("path", "value", "default", "map", "otherwise", "unlisted", "scale", "base64", "unit");
        if (cell.has("value")) {
            return new Cell(
                    key,
                    null,
                    node.section("value").required("value").text(),
                    Map.of(),
                    null,
                    Unlisted.KEEP,
                    0,
                    false,
                    null);
        }
        Map<String, String> codes = new HashMap<>();
        cell.optional("map")
                .ifPresent(map -> map.entries().forEach((code, meaning) -> codes.put(code, meaning.text())));
        if (cell.has("unlisted") && (codes.isEmpty() || cell.has("otherwise"))) {
            throw node.mistake(
                    "'unlisted' is for the codes that a 'map' without 'otherwise' leaves out",
                    "Add the map, or remove 'unlisted' or 'otherwise'.");
        }
        boolean base64 = cell.optional("base64").map(PlanNode::bool).orElse(false);
        if (base64 && !cell.has("scale")) {
            throw node.mistake(
                    "the bytes of a decimal do not say where its point is",
                    "Add the column's 'scale', as in scale: 2.");
        }
        return new Cell(
                key,
                path(cell.required("path").text(), node),
                cell.optional("default").map(PlanNode::text).orElse(""),
                Map.copyOf(codes),
                cell.optional("otherwise").map(PlanNode::text).orElse(null),
                cell.optional("unlisted")
                        .map(rule -> rule.choice(Unlisted.class))
                        .orElse(Unlisted.WARN),
                cell.optional("scale").map(scale -> scale.integer(0, 18)).orElse(0),
                base64,
                cell.optional("unit").map(unit -> unit.choice(Unit.class)).orElse(null));
    }

    private static FieldPath path(String text, PlanNode place) {
        List<String> steps = List.of(text.replaceAll("\\[(\\d+)]", ".$1").split("\\.", -1));
        if (steps.contains("")) {
            throw place.mistake(
                    Spelling.quote(text) + " is not a path", "Write names with dots between them, as in risk.region.");
        }
        if (!text.startsWith("$")) {
            return new FieldPath(text, Root.ROW, steps);
        }
        for (Root root : Root.values()) {
            if (steps.get(0).equals("$" + root.key())) {
                return new FieldPath(text, root, steps.subList(1, steps.size()));
            }
        }
        throw place.mistake(
                "a record has no " + Spelling.quote(steps.get(0)),
                "Use $key, $headers, $envelope, $timestamp or $offset, or a path within the row.");
    }

    private static List<Filter> filters(PlanNode where) {
        List<Filter> filters = new ArrayList<>();
        where.entries()
                .forEach((path, test) -> filters.add(new Filter(
                        path(path, test),
                        Set.copyOf((test.isSection() ? test.section("not").required("not") : test).distinctTexts()),
                        test.isSection())));
        return List.copyOf(filters);
    }

    private static ZoneId zone(PlanNode node) {
        try {
            return ZoneId.of(node.text());
        } catch (DateTimeException unknown) {
            throw node.mistake(
                    Spelling.quote(node.text()) + " is not a time zone", "Use a name such as Europe/Paris or UTC.");
        }
    }
}
