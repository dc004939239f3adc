package io.ratestream.cli.files;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.cli.options.KafkaOptions;
import io.ratestream.cli.options.SampleOption;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.intake.draft.Draft;
import io.ratestream.intake.draft.DraftOptions;
import io.ratestream.intake.draft.SampledTopic;
import io.ratestream.intake.files.FileFailure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Drafts a plan. */
@Command(
        name = "init",
        header = "Draft a commented plan from exposure and claim files, or topics.",
        description =
                "Guesses the columns, the factors with their levels or bands, and a cap. The plan goes to standard output; the guesses, and the files' totals under the plan, go to standard error.")
public final class InitCommand implements Runnable {

    @Option(
            names = "--exposures",
            paramLabel = "FILE",
            description = "Policies or their segments: CSV, TSV or xlsx, gzipped or not.")
    private @Nullable Path exposures;

    @Option(names = "--claims", paramLabel = "FILE", description = "Claims, in any of the same forms.")
    private @Nullable Path claims;

    @Option(names = "--output", paramLabel = "FILE", description = "Write the plan to this new file instead.")
    private @Nullable Path output;

    @Option(names = "--name", paramLabel = "NAME", description = "The plan's name. Default: the exposure file's.")
    private @Nullable String name;

    @Option(
            names = "--currency",
            paramLabel = "CODE",
            description = "The ISO code. Default: guessed from the amounts, or else EUR.")
    private @Nullable String currency;

    @Option(
            names = "--dates",
            paramLabel = "ORDER",
            description = "day-first or month-first, where the files do not settle it.")
    private @Nullable String dates;

    @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma, where the files do not settle it.")
    private @Nullable String decimal;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The code page of files that are not Unicode, such as windows-1250.")
    private @Nullable String encoding;

    @Option(
            names = "--exposures-sheet",
            paramLabel = "NAME",
            description = "The worksheet with the exposures. Default: the largest.")
    private @Nullable String exposureSheet;

    @Option(
            names = "--claims-sheet",
            paramLabel = "NAME",
            description = "The worksheet with the claims. Default: the largest.")
    private @Nullable String claimSheet;

    @Option(
            names = "--exposures-topic",
            paramLabel = "TOPIC",
            description = "Draft a source from a sample of this topic, in place of --exposures.")
    private @Nullable String exposuresTopic;

    @Option(names = "--claims-topic", paramLabel = "TOPIC", description = "The same in place of --claims.")
    private @Nullable String claimsTopic;

    @Mixin
    private SampleOption sample = new SampleOption();

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Mixin
    private Terminal terminal = new Terminal();

    @Override
    public void run() {
        if ((exposures == null) == (exposuresTopic == null) || (claims != null && claimsTopic != null)) {
            throw new BadInputException(
                    "give either --exposures or --exposures-topic, and at most one of --claims and --claims-topic.");
        }
        SampledTopic ofExposures =
                exposuresTopic == null ? null : sample.of(kafka.connect()).table(exposuresTopic);
        SampledTopic ofClaims =
                claimsTopic == null ? null : sample.of(kafka.connect()).table(claimsTopic);
        Path exposureFile = ofExposures != null ? ofExposures.file() : Objects.requireNonNull(exposures);
        if (output != null && Files.exists(output)) {
            throw new BadInputException(output + " already exists. Name a new file, or remove that one.");
        }
        if (exposureFile.equals(claims) && (exposureSheet == null || claimSheet == null)) {
            throw new BadInputException(
                    "both tables are in one file, so name their sheets with --exposures-sheet and --claims-sheet.");
        }
        Draft draft = new Draft(
                exposureFile,
                ofClaims != null ? ofClaims.file() : claims,
                new DraftOptions(name, currency, dates, decimal, encoding, exposureSheet, claimSheet));
        if (ofExposures == null && ofClaims == null) {
            draft.forFiles(this::write, terminal);
        } else {
            draft.forTopics(
                    ofExposures == null ? null : ofExposures.sample(),
                    ofClaims == null ? null : ofClaims.sample(),
                    this::write,
                    terminal);
        }
    }

    private void write(String text) {
        if (output == null) {
            terminal.out().print(text);
            terminal.out().flush();
            return;
        }
        try {
            Files.writeString(output, text, StandardOpenOption.CREATE_NEW);
        } catch (IOException e) {
            throw FileFailure.of(output, e);
        }
    }
}
