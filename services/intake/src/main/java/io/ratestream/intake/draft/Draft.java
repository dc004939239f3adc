package io.ratestream.intake.draft;

import io.ratestream.actuarial.completeness.LateStart;
import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Feedback;
import io.ratestream.actuarial.plan.FileSettings;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanException;
import io.ratestream.actuarial.plan.PlanReader;
import io.ratestream.intake.book.LoadedBook;
import io.ratestream.intake.files.TableFile;
import io.ratestream.intake.files.Unsettled;
import io.ratestream.intake.mapping.sources.SourceSample;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Drafts a plan, then reads the files under it to show that it runs. */
public final class Draft {
    private static final int LONGEST_NAME = 60;

    private final String name;
    private final TableFile exposures;
    private final @Nullable TableFile claims;
    private final Drafter drafter;
    private final Map<String, String> settings;

    /** Surveys the files. */
    public Draft(Path exposureFile, @Nullable Path claimFile, DraftOptions options) {
        name = Objects.requireNonNullElseGet(options.name(), () -> nameOf(exposureFile));
        Plan stated = options.check(name);
        exposures = open(exposureFile, stated.files(), options.exposureSheet());
        claims = claimFile == null ? null : open(claimFile, stated.files(), options.claimSheet());
        drafter = survey(
                exposures,
                claims,
                options.currency() == null ? null : stated.currency().getCurrencyCode());
        settings = options.fileSettings();
        List<String> sheets = Stream.of(exposures, claims)
                .filter(Objects::nonNull)
                .flatMap(table -> table.chosenSheet().stream())
                .distinct()
                .toList();
        if (!sheets.isEmpty()) {
            settings.put("sheet", PlanText.list(sheets));
        }
    }

    /** Gives the output a plan with a source for each sample. A sample is part of a book, so its totals would mislead. */
    public void forTopics(
            @Nullable SourceSample ofExposures,
            @Nullable SourceSample ofClaims,
            Consumer<String> output,
            Feedback feedback) {
        String text = drafter.forLiveFeed().plan(name, settings, null);
        Plan plan = PlanReader.read(text, "the draft");
        output.accept(text + SourceDraft.of(plan, ofExposures, ofClaims));
        Stream.of(ofExposures, ofClaims)
                .filter(Objects::nonNull)
                .map(SourceSample::describe)
                .forEach(feedback::note);
        drafter.guesses(plan.columns()).forEach(feedback::note);
        drafter.gaps().forEach(feedback::note);
        drafter.warnings().forEach(feedback::warn);
        feedback.note("The sample may lack some levels. Try the plan with 'ratestream check --plan FILE --sources'.");
    }

    /** Gives the output a plan for the files, and tells of their totals under it. */
    public void forFiles(Consumer<String> output, Feedback feedback) {
        String text = drafter.plan(name, settings, null);
        Runnable closing;
        try {
            Plan plan = PlanReader.read(text, "the draft");
            drafter.guesses(plan.columns()).forEach(feedback::note);
            LoadedBook book = LoadedBook.read(plan, exposures, claims, feedback);
            LateStart late = LateStart.ofBook(book);
            if (late != null) {
                text = drafter.plan(name, settings, late);
                feedback.note("Experience: from " + late.through().plusDays(1)
                        + ", as the earlier cover has implausibly few claims.");
                book = LoadedBook.read(PlanReader.read(text, "the draft"), exposures, claims, feedback);
            }
            LoadedBook drafted = book;
            closing = () -> drafted.report(feedback);
        } catch (BadInputException | PlanException fault) {
            closing = () ->
                    feedback.warn("the plan is drafted, but does not run on these files yet: " + fault.getMessage());
        }
        output.accept(text);
        drafter.gaps().forEach(feedback::note);
        drafter.warnings().forEach(feedback::warn);
        closing.run();
    }

    private static Drafter survey(TableFile exposureTable, @Nullable TableFile claimTable, @Nullable String code) {
        try {
            return new Drafter(exposureTable, claimTable, code);
        } catch (Unsettled doubt) {
            throw new BadInputException(
                    doubt.doubt() + ". Settle it with --" + doubt.key() + ", which writes files." + doubt.key()
                            + " into the plan: " + doubt.choices() + ".",
                    doubt);
        }
    }

    private static TableFile open(Path file, FileSettings settings, @Nullable String sheet) {
        return TableFile.open(
                file,
                new FileSettings(
                        settings.dates(),
                        settings.decimal(),
                        settings.encoding(),
                        Stream.ofNullable(sheet).toList()),
                List.of());
    }

    private static String nameOf(Path file) {
        String stem =
                String.valueOf(file.getFileName()).replaceFirst("\\..*", "").toLowerCase(Locale.ROOT);
        String plain = stem.substring(0, Math.min(LONGEST_NAME, stem.length()))
                .replaceAll("[^a-z0-9]+", "-")
                .replaceAll("^-|-$", "");
        return plain.isEmpty() ? "book" : plain;
    }
}
