package io.ratestream.cli.options;

import io.ratestream.actuarial.plan.Plan;
import io.ratestream.intake.book.PlanFile;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A mixin for {@code --plan}. */
public final class PlanOption {
    @Option(names = "--plan", required = true, paramLabel = "FILE", description = "The rating plan.")
    private Path file;

    private @Nullable Plan plan;

    public PlanOption() {
        this(Path.of(""));
    }

    PlanOption(Path file) {
        this.file = file;
    }

    public Path file() {
        return file;
    }

    /** The plan, read once. */
    public Plan read() {
        if (plan == null) {
            plan = PlanFile.read(file);
        }
        return plan;
    }
}
