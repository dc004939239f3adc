package io.ratestream.actuarial.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads the {@code factors} section. */
final class FactorReader {
    private static final int MAX_FACTORS = 64;
    private static final int MAX_LEVELS = 10_000;

    private FactorReader() {}

    static List<Factor> read(PlanSection plan) {
        List<Factor> factors = new ArrayList<>();
        plan.optional("factors").map(PlanNode::entries).orElse(Map.of()).forEach((name, node) -> {
            if (factors.size() == MAX_FACTORS) {
                throw node.mistake(
                        "a plan can have at most " + MAX_FACTORS + " factors", "Remove those that no model uses.");
            }
            factors.add(factor(name, factors.size(), node));
        });
        return List.copyOf(factors);
    }

    private static Factor factor(String name, int index, PlanNode node) {
        if (name.contains(":") || name.contains("=") || name.equals("Intercept")) {
            throw node.mistake(
                    "a factor cannot be called Intercept or have ':' or '=' in its name",
                    "Coefficient names use them; rename the factor and its column.");
        }
        if (node.isList()) {
            throw node.mistake("the kind of factor is missing", "Write {levels: [...]} or {bands: [...]}.");
        }
        PlanSection factor = node.section("levels", "bands", "step", "log");
        if (Stream.of("levels", "bands", "step").filter(factor::has).count() != 1) {
            throw node.mistake(
                    "a factor needs exactly one of 'levels', 'bands' and 'step'",
                    "Use levels for categories, bands for ranges of a number, or step for a slope.");
        }
        if (factor.has("step")) {
            return new Step(
                    name,
                    index,
                    factor.required("step").positive(),
                    factor.optional("log").map(PlanNode::bool).orElse(false));
        }
        if (factor.has("log")) {
            throw factor.required("log").mistake("only a slope can take a logarithm", "Remove 'log', or use 'step'.");
        }
        PlanNode values = factor.required(factor.has("levels") ? "levels" : "bands");
        if (values.list().isEmpty() || values.list().size() > MAX_LEVELS) {
            throw values.mistake(
                    "the list has " + values.list().size() + " entries", "Give from 1 to " + MAX_LEVELS + ".");
        }
        return factor.has("levels")
                ? new Levels(name, index, values.distinctTexts())
                : new Bands(name, index, edges(values));
    }

    private static List<Double> edges(PlanNode bands) {
        List<Double> edges = new ArrayList<>();
        for (PlanNode edge : bands.list()) {
            if (!edges.isEmpty() && edge.number() <= edges.get(edges.size() - 1)) {
                throw edge.mistake(
                        edge.text() + " is not above the edge before it",
                        "List each band's lower edge in rising order, without thousands separators.");
            }
            edges.add(edge.number());
        }
        return List.copyOf(edges);
    }
}
