package io.ratestream.server.status;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Text;
import io.ratestream.actuarial.messages.TextTable;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.avro.EventConflict;
import io.ratestream.avro.FeedsStatus;
import io.ratestream.avro.FitStatus;
import io.ratestream.avro.HeldClaim;
import io.ratestream.avro.OtherPlan;
import io.ratestream.avro.RateTable;
import io.ratestream.avro.Reconciliation;
import io.ratestream.avro.ServiceStatus;
import io.ratestream.control.release.Standing;
import io.ratestream.control.status.Attention;
import io.ratestream.control.status.Health;
import io.ratestream.control.status.Lag;
import io.ratestream.control.status.StatusBoard;
import io.ratestream.control.status.StatusBoard.Page;
import io.ratestream.reports.json.Json;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** What {@code status} says of a service. */
public final class StatusReport {
    private final Plan plan;
    private final Health health;
    private final List<Standing> waiting;
    private final Attention attention;
    private final Page<HeldClaim> held;
    private final Page<EventConflict> conflicts;
    private final int limit;
    private final StringBuilder text = new StringBuilder();

    /**
     * Takes what the board has now.
     *
     * @param waiting the tables that are held back or scheduled
     * @param limit how many of those, of held claims and of conflicts to list
     */
    public StatusReport(
            Plan plan, Health health, StatusBoard board, List<RateTable> latest, List<Standing> waiting, int limit) {
        this.plan = plan;
        this.health = health;
        this.waiting = waiting;
        this.limit = limit;
        attention = Attention.of(board, latest, waiting);
        held = board.held("", limit);
        conflicts = board.conflicts("", limit);
    }

    public JsonNode json() {
        ObjectNode json = (ObjectNode) Json.tree(health);
        json.set("heldClaims", Json.tree(held.items()));
        json.set("conflictingEvents", Json.tree(conflicts.items()));
        json.set("attention", Json.tree(attention));
        return json.set("waitingReleases", Json.tree(waiting));
    }

    public String text() {
        text.setLength(0);
        printService();
        printWaiting();
        printFits();
        printHeld();
        printConflicts();
        return text.toString();
    }

    private void printWaiting() {
        TextTable table = new TextTable().left("Not in force", "State", "Why");
        waiting.stream()
                .limit(limit)
                .forEach(one -> table.row(
                        one.coverage() + "/" + one.territory(), ReleaseText.words(one.state()), one.explanation()));
        print(table, waiting.size() - limit);
    }

    private void printService() {
        String healthy = attention.lines().isEmpty() ? " is healthy." : " is healthy, but waits for a person:";
        line(health.plan() + (health.problems().isEmpty() ? healthy : " needs attention:"));
        health.problems().forEach(problem -> line("  " + problem));
        attention.lines().forEach(each -> line("  " + each));
        ServiceStatus running = health.service();
        if (running == null) {
            return;
        }
        Reconciliation counts = running.getReconciliation();
        Lag lag = health.lag();
        Duration silence = Duration.between(running.getHeardAt(), health.at());
        TextTable facts = new TextTable()
                .left("", "")
                .row(
                        "Events",
                        Numbers.count(counts.getEvents()) + " = " + Numbers.count(counts.getApplied()) + " applied + "
                                + Numbers.count(counts.getSuperseded()) + " superseded + "
                                + Numbers.count(counts.getHeld()) + " held + " + Numbers.count(counts.getRejected())
                                + " rejected")
                .row(
                        "Lag",
                        lag == null
                                ? "not known"
                                : Numbers.count(lag.exposures(), "exposure") + " and "
                                        + Numbers.count(lag.claims(), "claim") + " not yet read")
                .row("Last report", Numbers.duration(silence.isNegative() ? Duration.ZERO : silence) + " ago")
                .row(
                        "Plan",
                        (running.getPlan().equals(plan.digest()) ? "this one" : "not this one")
                                + ", generation " + running.getGeneration() + ", in service since "
                                + running.getSince().truncatedTo(ChronoUnit.SECONDS));
        if (health.feeds() != null) {
            addFeeds(health.feeds(), facts);
        }
        for (OtherPlan other : running.getOthers()) {
            facts.row(
                    other.getNewer() ? "Next plan" : "Old plan",
                    "generation " + other.getGeneration() + ", " + other.getReadyPartitions() + " of "
                            + other.getPartitions() + " partitions ready, "
                            + Numbers.count(other.getEvents(), "event"));
        }
        line("");
        text.append(facts);
        if (counts.getRejected() > 0) {
            line("'ratestream rejected' lists the rejected events.");
        }
    }

    private static void addFeeds(FeedsStatus feeds, TextTable facts) {
        Instant complete = feeds.getCompleteAt();
        facts.row(
                "Tables",
                (complete == null
                                ? "no complete cut yet"
                                : "from all events up to " + complete.truncatedTo(ChronoUnit.SECONDS))
                        + (feeds.getWaitingFor() == null ? "" : "; kept, waiting for " + feeds.getWaitingFor()));
        feeds.getLoads()
                .forEach(load -> facts.row(
                        "Load",
                        load.getId()
                                + (load.getTimedOut() ? " timed out at " : " is open until ")
                                + load.getExpiresAt().truncatedTo(ChronoUnit.SECONDS)));
    }

    private void printFits() {
        TextTable fits = new TextTable().left("Table", "Fit", "Since", "Reason");
        for (FitStatus fit : health.fits()) {
            fits.row(
                    fit.getCoverage() + "/" + fit.getTerritory(),
                    fit.getState().name().toLowerCase(Locale.ROOT),
                    fit.getSince().truncatedTo(ChronoUnit.SECONDS).toString(),
                    fit.getReason());
        }
        print(fits, 0);
    }

    private void printHeld() {
        int decimals = plan.currency().getDefaultFractionDigits();
        TextTable claims = new TextTable()
                .left("Held claim", "Policy", "Loss date")
                .right("Amount")
                .left("Reason");
        for (HeldClaim claim : held.items()) {
            Long amount = claim.getAmount();
            claims.row(
                    claim.getClaim(),
                    claim.getPolicy(),
                    Objects.toString(claim.getLossDate(), "-"),
                    amount == null ? "-" : Numbers.fixed(amount.doubleValue() / plan.minorUnits(), decimals),
                    claim.getReason());
        }
        print(claims, held.total() - held.items().size());
    }

    private void printConflicts() {
        TextTable events =
                new TextTable().left("Stated in two ways").right("Revision").left("Differences");
        for (EventConflict conflict : conflicts.items()) {
            events.row(
                    conflict.getClaim() != null
                            ? "claim " + conflict.getClaim()
                            : "policy " + conflict.getPolicy() + " " + conflict.getSegment(),
                    Long.toString(conflict.getRevision()),
                    String.join("; ", conflict.getDifferences()));
        }
        print(events, conflicts.total() - conflicts.items().size());
    }

    private void print(TextTable table, long more) {
        if (!table.isEmpty()) {
            line("");
            text.append(table);
        }
        if (more > 0) {
            line("and " + Numbers.count(more) + " more; raise --limit to see them.");
        }
    }

    private void line(String line) {
        text.append(Text.safe(line)).append('\n');
    }
}
