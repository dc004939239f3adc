package io.ratestream.cli.plans;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanChange;
import io.ratestream.actuarial.spatial.MapSurvey;
import io.ratestream.cli.options.KafkaOptions;
import io.ratestream.cli.options.PlanOption;
import io.ratestream.cli.options.SampleOption;
import io.ratestream.cli.terminal.FormatOption;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.intake.book.PlanFile;
import io.ratestream.intake.mapping.Pseudonyms;
import io.ratestream.intake.mapping.sources.SourceCheck;
import io.ratestream.reports.json.Json;
import io.ratestream.schemas.SchemaRegistry;
import io.ratestream.server.plans.PlanCheck;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Validates a plan, and says what deploying it would do. It changes nothing. */
@Command(
        name = "check",
        header = "Validate a plan, and say what kind of change it is.",
        description = "A change is a refit (priors, donors, caps: no event is read again) or a rebuild (factors,"
                + " coverages: a new generation is built beside the old). Compare with an earlier file, which"
                + " also lists the differences, or with the plan in service.",
        footer = {
            "",
            "Examples:",
            "  ratestream check --plan new.yaml --against old.yaml",
            "  ratestream check --plan new.yaml --running"
        })
public final class CheckCommand implements Runnable {
    @Mixin
    private final PlanOption planFile = new PlanOption();

    @Option(names = "--against", paramLabel = "FILE", description = "Compare with this earlier plan.")
    private @Nullable Path against;

    @Option(
            names = "--running",
            description = "Compare with the plan in service. --bootstrap without --sources implies it.")
    private boolean running;

    @Option(
            names = "--sources",
            description =
                    "Try the plan's sources on their topics, without publishing. The exit code is 2 if a record is rejected.")
    private boolean sources;

    @Mixin
    private final SampleOption sample = new SampleOption();

    @Mixin
    private final KafkaOptions kafka = new KafkaOptions();

    @Mixin
    private final FormatOption format = new FormatOption();

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public void run() {
        Plan plan = planFile.read();
        PlanCheck.checkSizes(plan, planFile.file());
        PlanCheck check = new PlanCheck(plan, change(plan), MapSurvey.of(plan, List.of()));
        SourceCheck tried = sources ? trySources(plan) : null;
        if (format.json()) {
            terminal.json(tried == null ? check.json() : check.json().set("sources", Json.tree(tried)));
        } else {
            check.print(terminal.out(), planFile.file());
            if (check.change() == null) {
                terminal.note("To see what kind of change it is, add --against OLD.yaml or --running.");
            }
            if (tried != null) {
                tried.print(terminal.out());
            }
        }
        if (tried != null) {
            tried.refuseRejections();
        }
    }

    private SourceCheck trySources(Plan plan) {
        Map<String, Object> settings = kafka.connect();
        return SourceCheck.of(
                plan, SchemaRegistry.of(settings), Pseudonyms.of(plan, System.getenv()), sample.of(settings)::read);
    }

    private @Nullable PlanChange change(Plan plan) {
        if (against != null && running) {
            throw new BadInputException("give --against or --running, not both");
        }
        if (against != null) {
            return PlanChange.from(PlanFile.read(against), plan);
        }
        if (!running && (sources || !kafka.isGiven())) {
            return null;
        }
        return PlanCheck.changeFromService(plan, kafka.connect());
    }
}
