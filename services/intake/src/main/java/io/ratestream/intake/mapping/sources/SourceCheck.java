package io.ratestream.intake.mapping.sources;

import io.ratestream.actuarial.ledger.Tally;
import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Text;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.intake.mapping.Pseudonyms;
import io.ratestream.schemas.SchemaRegistry;
import java.io.PrintWriter;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * What a plan's sources make of their topics, with nothing published.
 *
 * @param ledger what the events of all the topics came to
 */
public record SourceCheck(List<SourceTrial.Result> topics, Tally ledger) {
    /** The reader hands over the records of the topic that it is given. */
    public static SourceCheck of(
            Plan plan,
            SchemaRegistry registry,
            Pseudonyms pseudonyms,
            BiConsumer<String, Consumer<SourceRecord>> reader) {
        if (plan.feeds().sources().isEmpty()) {
            throw new BadInputException("the plan has no sources to try");
        }
        SourceTrial trial = new SourceTrial(plan, registry, pseudonyms);
        List<SourceTrial.Result> results = plan.feeds().byTopic().keySet().stream()
                .map(topic -> trial.read(topic, sink -> reader.accept(topic, sink)))
                .toList();
        return new SourceCheck(results, trial.ledger().tally());
    }

    public void print(PrintWriter out) {
        for (SourceTrial.Result result : topics) {
            out.println();
            out.println(result.topic() + ": " + Numbers.count(result.records(), "record") + " = "
                    + Numbers.count(result.mapped()) + " mapped + " + Numbers.count(result.ignored()) + " ignored + "
                    + Numbers.count(result.rejected()) + " rejected, giving "
                    + Numbers.count(result.events(), "event"));
            if (result.example() != null) {
                out.println("  First event: " + Text.safe(result.example()));
            }
            result.rejections().forEach(rejection -> out.println("  Rejected " + Text.safe(rejection)));
            result.pathsNeverSeen().forEach(path -> out.println("  No record has the path of " + Text.safe(path)));
            result.warnings().forEach(warning -> out.println("  Warning: " + Text.safe(warning)));
        }

        out.println();
        out.println("Events: " + Numbers.count(ledger.applied()) + " applied, " + Numbers.count(ledger.superseded())
                + " superseded by another with the same id, " + Numbers.count(ledger.held())
                + " held for exposure that was not among those read.");
    }

    public void refuseRejections() {
        long rejected = topics.stream().mapToLong(SourceTrial.Result::rejected).sum();
        if (rejected > 0) {
            throw new BadInputException(Numbers.count(rejected, "record") + " would be rejected");
        }
    }
}
