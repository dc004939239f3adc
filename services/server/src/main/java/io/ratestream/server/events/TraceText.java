package io.ratestream.server.events;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ratestream.actuarial.event.ClaimEvent;
import io.ratestream.actuarial.event.ExposureEvent;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.intake.book.EventFolder;
import io.ratestream.intake.book.Recording;
import io.ratestream.reports.json.Json;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Objects;

/** A trace as text, or as JSON. */
public final class TraceText {
    private final Plan plan;

    public TraceText(Plan plan) {
        this.plan = plan;
    }

    public void print(Trace trace, PrintWriter out) {
        TextTable table = new TextTable()
                .left("Sent", "Record", "Event")
                .right("Revision")
                .left("States", "Fate");
        for (Trace.Step step : trace.steps()) {
            Recording.Entry entry = step.entry();
            String sent = entry.timestamp().truncatedTo(ChronoUnit.SECONDS).toString();
            String place = step.topic() + "/" + entry.partition() + "/" + entry.offset();
            if (entry.event() instanceof ExposureEvent segment) {
                table.row(
                        sent,
                        place,
                        "policy " + segment.policy() + " " + segment.segment(),
                        Long.toString(segment.revision()),
                        states(segment),
                        step.fate());
            } else if (entry.event() instanceof ClaimEvent claim) {
                table.row(
                        sent,
                        place,
                        "claim " + claim.claim() + " " + Objects.toString(claim.transaction(), ""),
                        Long.toString(claim.revision()),
                        states(claim),
                        step.fate());
            }
        }
        table.print(out);
        out.println();
        trace.held()
                .forEach(held -> out.println("The claim " + Spelling.quote(held.claim()) + " is held: "
                        + held.reason().explanation() + "."));
        for (Trace.Arrival arrival : trace.tables()) {
            String key = Spelling.quote(arrival.coverage() + "/" + arrival.territory());
            out.println(
                    arrival.sinceVersion() == null
                            ? "It belongs in " + key + ", but no published version covers all of these events yet."
                            : "It is in " + key + ", as it now stands, since version " + arrival.sinceVersion() + ".");
        }
        if (trace.held().isEmpty() && trace.tables().isEmpty()) {
            out.println("It is in no table.");
        }
    }

    public static JsonNode json(Trace trace) {
        ObjectNode result = Json.object();
        ArrayNode steps = result.putArray("events");
        trace.steps()
                .forEach(step -> steps.add(EventFolder.toJson(step.entry())
                        .put("topic", step.topic())
                        .put("fate", step.fate())));
        ArrayNode held = result.putArray("held");
        trace.held()
                .forEach(one -> held.addObject()
                        .put("claim", one.claim())
                        .put("reason", one.reason().explanation()));
        return result.set("tables", Json.tree(trace.tables()));
    }

    private static String states(ExposureEvent segment) {
        if (segment.voided()) {
            return "void";
        }
        return segment.territory() + ", "
                + (segment.exposure() == null
                        ? segment.start() + " to " + segment.end()
                        : Numbers.significant(segment.exposure(), 4) + " years");
    }

    private String states(ClaimEvent claim) {
        String amount = claim.amount() == null
                ? "no amount"
                : BigDecimal.valueOf(claim.amount(), plan.currency().getDefaultFractionDigits())
                                .toPlainString() + " "
                        + Objects.requireNonNullElse(
                                claim.currency(), plan.currency().getCurrencyCode());
        return claim.status().name().toLowerCase(Locale.ROOT) + ", " + amount + ", on " + claim.policy()
                + (claim.lossDate() == null ? "" : ", loss " + claim.lossDate());
    }
}
