package io.ratestream.server.plans;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Text;
import io.ratestream.actuarial.messages.WorkFailedException;
import io.ratestream.actuarial.model.Regression;
import io.ratestream.actuarial.model.Unfittable;
import io.ratestream.actuarial.plan.Coverage;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.actuarial.plan.PlanChange;
import io.ratestream.actuarial.rating.Fitter;
import io.ratestream.actuarial.rating.Models;
import io.ratestream.avro.ServiceStatus;
import io.ratestream.control.status.InService;
import io.ratestream.processor.Generation;
import io.ratestream.reports.json.Json;
import io.ratestream.schemas.Topics;
import io.ratestream.server.topics.Brokers;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;

/**
 * What {@code check} says of a valid plan.
 *
 * @param change null if there was nothing to compare it with
 * @param map sentences about its map
 */
public record PlanCheck(Plan plan, @Nullable PlanChange change, List<String> map) {
    /** Throws {@link BadInputException} if a model has too many parameters to be fitted. */
    public static void checkSizes(Plan plan, Path planFile) {
        plan.coverages().forEach(coverage -> checkSize(coverage, planFile));
    }

    /** The change from the plan in service. */
    public static PlanChange changeFromService(Plan plan, Map<String, Object> settings) {
        Topics topics = new Topics(plan.name());
        ServiceStatus service = inService(InService.read(topics, settings), topics);
        try (Admin admin = Brokers.admin(settings)) {
            String generation =
                    Generation.idFor(plan, Brokers.await(admin.listTopics().names()));
            return PlanChange.from(service.getPlan(), generation.equals(service.getGeneration()), plan);
        }
    }

    static ServiceStatus inService(InService status, Topics topics) {
        return status.service()
                .orElseThrow(() -> new WorkFailedException(
                        "no plan named " + topics.name() + " has been in service on this cluster"));
    }

    public void print(PrintWriter out, Path planFile) {
        out.println(Text.safe(planFile + " is valid: " + plan.name() + ", with "
                + Numbers.count(plan.factors().size(), "factor") + " and "
                + Numbers.count(plan.coverages().size(), "coverage") + "."));
        out.println("Plan " + plan.digest() + ", generation " + plan.generation() + ".");
        map.forEach(sentence -> out.println(Text.safe(sentence)));
        if (change == null) {
            return;
        }
        out.println();
        out.println(change.kind().consequence);
        change.differences().forEach(difference -> out.println("  - " + Text.safe(difference)));
        if (!change.risks().isEmpty()) {
            out.println("Past events are checked against the new plan:");
            change.risks().forEach(risk -> out.println("  - " + Text.safe(risk)));
        }
    }

    public ObjectNode json() {
        ObjectNode result = Json.object()
                .put("name", plan.name())
                .put("plan", plan.digest())
                .put("generation", plan.generation());
        map.forEach(result.putArray("map")::add);
        if (change == null) {
            return result.putNull("change");
        }
        ObjectNode node =
                result.putObject("change").put("kind", change.kind().name().toLowerCase(Locale.ROOT));
        change.differences().forEach(node.putArray("differences")::add);
        change.risks().forEach(node.putArray("risks")::add);
        return result;
    }

    private static void checkSize(Coverage coverage, Path planFile) {
        Models models = Models.of(coverage);
        for (Regression model : Stream.concat(Stream.of(models.frequency()), Stream.ofNullable(models.severity()))
                .toList()) {
            try {
                Fitter.checkSize(model);
            } catch (Unfittable e) {
                String under = coverage.name().equals(Plan.ALL) ? "" : "coverages." + coverage.name() + ".";
                throw new BadInputException(
                        planFile + ": " + under + model.part().key() + ": " + e.getMessage());
            }
        }
    }
}
