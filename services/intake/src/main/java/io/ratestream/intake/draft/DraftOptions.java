package io.ratestream.intake.draft;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanException;
import io.ratestream.actuarial.plan.PlanReader;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the user says of the tables to draft from. Whatever is null is guessed. */
public record DraftOptions(
        @Nullable String name,
        @Nullable String currency,
        @Nullable String dates,
        @Nullable String decimal,
        @Nullable String encoding,
        @Nullable String exposureSheet,
        @Nullable String claimSheet) {
    /** The options are plan keys, so the plan's reader checks them. */
    Plan check(String planName) {
        PlanText plan = new PlanText()
                .line("name: " + PlanText.scalar(planName))
                .line("currency: " + PlanText.scalar(Objects.requireNonNullElse(currency, "EUR")))
                .line("frequency: {}")
                .line("files:");
        fileSettings().forEach((key, value) -> plan.line("  " + key + ": " + value));
        try {
            return PlanReader.read(plan.toString(), "");
        } catch (PlanException mistake) {
            throw new BadInputException(
                    String.valueOf(mistake.getMessage()).replaceFirst("^:\\d+: (files\\.)?", "--"), mistake);
        }
    }

    Map<String, String> fileSettings() {
        Map<String, String> settings = new LinkedHashMap<>();
        Optional.ofNullable(dates).ifPresent(value -> settings.put("dates", PlanText.scalar(value)));
        Optional.ofNullable(decimal).ifPresent(value -> settings.put("decimal", PlanText.scalar(value)));
        Optional.ofNullable(encoding).ifPresent(value -> settings.put("encoding", PlanText.scalar(value)));
        return settings;
    }
}
