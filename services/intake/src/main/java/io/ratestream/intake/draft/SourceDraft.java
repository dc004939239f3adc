package io.ratestream.intake.draft;

import io.ratestream.actuarial.plan.Columns;
import io.ratestream.actuarial.plan.Columns.Field;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.intake.files.Words;
import io.ratestream.intake.mapping.Headings;
import io.ratestream.intake.mapping.sources.SourceSample;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a plan's {@code sources} from the columns that were drafted for samples of its topics. */
final class SourceDraft {
    private SourceDraft() {}

    /** The section, for an exposure topic, a claims topic or both. */
    static String of(Plan drafted, @Nullable SourceSample exposures, @Nullable SourceSample claims) {
        PlanText text = new PlanText()
                .line("")
                .line("# The topics to translate. The columns above serve files with the same fields.")
                .line("sources:");
        if (exposures != null) {
            begin(text, exposures, "exposures", drafted.columns().exposures(), Field.POLICY, ".*(policy|contract).*");
            for (Columns.Summary summary : drafted.columns().summaries()) {
                field(text, exposures, "claims", List.of(summary.claims()));
                if (summary.losses() != null) {
                    field(text, exposures, "losses", List.of(summary.losses()));
                }
            }
            if (!drafted.factors().isEmpty()) {
                text.line("      factors:");
                drafted.factors()
                        .forEach(factor ->
                                field(text, exposures, "  " + PlanText.scalar(factor.name()), List.of(factor.name())));
            }
        }
        if (claims != null) {
            begin(text, claims, "claims", drafted.columns().claims(), Field.CLAIM, Headings.CLAIM + "|id");
        }
        return text.toString();
    }

    /** An id that repeats is dropped from a file's draft. In a topic, a later record restates an earlier one. */
    private static void begin(
            PlanText text,
            SourceSample sample,
            String kind,
            Map<Field, List<String>> columns,
            Field id,
            String idHeading) {
        text.line("  - topic: " + PlanText.scalar(sample.topic()))
                .line("    kind: " + kind)
                .line("    format: " + sample.format().key())
                .line("    fields:");
        if (!columns.containsKey(id)) {
            String path = sample.paths().entrySet().stream()
                    .filter(each -> Words.foldHeading(each.getKey()).matches(idHeading))
                    .map(Map.Entry::getValue)
                    .findFirst()
                    .orElse("$key");
            text.line(
                    "      " + id.key() + ": " + PlanText.scalar(path),
                    "A later record with the same id replaces an earlier one.");
        }
        columns.forEach((field, headings) -> field(text, sample, field.key(), headings));
    }

    private static void field(PlanText text, SourceSample sample, String key, List<String> headings) {
        List<String> paths = headings.stream()
                .map(heading -> sample.paths().getOrDefault(heading, heading))
                .toList();
        text.line("      " + key + ": " + (paths.size() == 1 ? PlanText.scalar(paths.get(0)) : PlanText.list(paths)));
    }
}
