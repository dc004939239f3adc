package io.ratestream.cli.status;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.actuarial.messages.WorkFailedException;
import io.ratestream.actuarial.plan.Plan;
import io.ratestream.avro.RateTable;
import io.ratestream.cli.options.KafkaOptions;
import io.ratestream.cli.options.PlanOption;
import io.ratestream.cli.options.ServiceOptions;
import io.ratestream.cli.terminal.FormatOption;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.client.Connection;
import io.ratestream.client.RateTables;
import io.ratestream.client.TableKey;
import io.ratestream.intake.book.EventFolder;
import io.ratestream.reports.json.Json;
import io.ratestream.server.events.Reproduction;
import io.ratestream.server.events.ServiceEvents;
import io.ratestream.server.events.Trace;
import io.ratestream.server.events.TraceText;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Reads a service's events back: all of them, those behind one table, or those of one claim or policy. */
@Command(
        name = "events",
        header = "Write a service's events to files, check a table against them, or trace one claim or policy.",
        description =
                "With --territory the events stop at the offsets that its table records. 'fit', 'backtest', 'compare' and"
                        + " 'aggregate' read the files with --events. Nothing is written to the service.",
        footer = {
            "",
            "Examples:",
            "  ratestream events --plan motor.yaml --output book",
            "  ratestream events --plan motor.yaml --territory Coast --version 3 --verify",
            "  ratestream events --plan motor.yaml --claim C1042"
        })
public final class EventsCommand implements Runnable {
    private static final int MOST_DIFFERENCES = 10;

    @Mixin
    private final PlanOption planFile = new PlanOption();

    @Option(
            names = "--output",
            paramLabel = "FOLDER",
            description = "Write the events to this new folder, as JSON lines.")
    private @Nullable Path output;

    @Option(
            names = "--verify",
            description = "Fit the table again from the events at its offsets, and fail if it differs.")
    private boolean verify;

    @Option(names = "--territory", paramLabel = "NAME", description = "The table's territory.")
    private @Nullable String territory;

    @Option(names = "--coverage", paramLabel = "NAME", description = "Its coverage, if the plan has several.")
    private @Nullable String coverage;

    @Option(names = "--version", paramLabel = "N", description = "Its version. Default: the latest.")
    private @Nullable Long version;

    @Option(names = "--claim", paramLabel = "ID", description = "Trace this claim.")
    private @Nullable String claim;

    @Option(names = "--policy", paramLabel = "ID", description = "Trace this policy and its claims.")
    private @Nullable String policy;

    @Mixin
    private final FormatOption format = new FormatOption();

    @Mixin
    private final KafkaOptions kafka = new KafkaOptions();

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public void run() {
        boolean traces = claim != null || policy != null;
        if (Stream.of(claim != null, policy != null, output != null || verify)
                        .filter(given -> given)
                        .count()
                != 1) {
            throw new BadInputException(
                    "say what to do, with --output or --verify, or with one of --claim and --policy");
        }
        if (territory == null ? verify || coverage != null || version != null : traces) {
            throw new BadInputException(
                    "--verify, --coverage and --version need --territory, which a trace does not take");
        }
        Plan plan = planFile.read();
        Map<String, Object> settings = kafka.connect();
        ServiceEvents events = new ServiceEvents(plan.name(), settings);
        if (!traces && territory == null) {
            report(write(events.now(terminal), Json.object()));
            return;
        }
        Connection connection = Connection.of(plan.name(), settings);
        ServiceOptions.requireTopic(connection, connection.topics().rateTables());
        try (RateTables tables = RateTables.follow(connection)) {
            tables.awaitCaughtUp(ServiceOptions.PATIENCE);
            if (claim != null) {
                print(plan, Trace.ofClaim(plan, claim, events, tables), "claim " + Spelling.quote(claim));
            } else if (policy != null) {
                print(plan, Trace.ofPolicy(plan, policy, events, tables), "policy " + Spelling.quote(policy));
            } else {
                behind(plan, table(plan, tables, Objects.requireNonNull(territory)), events);
            }
        }
    }

    private RateTable table(Plan plan, RateTables tables, String name) {
        if (coverage == null && plan.coverages().size() > 1) {
            throw new BadInputException("the plan has several coverages, so give --coverage");
        }
        TableKey key = new TableKey(
                Objects.requireNonNullElse(coverage, plan.coverages().get(0).name()), name);
        if (version != null) {
            return tables.history().version(key, version).value();
        }
        return tables.table(key.coverage(), name)
                .orElseThrow(() -> new BadInputException("there is no table " + Spelling.quote(key.toString()) + ". "
                        + Spelling.hint(
                                key.toString(),
                                tables.keys().stream().map(TableKey::toString).toList())));
    }

    private void behind(Plan plan, RateTable table, ServiceEvents events) {
        ObjectNode result =
                Json.object().put("table", TableKey.of(table).toString()).put("version", table.getVersion());
        if (output != null) {
            write(events.behind(table), result);
            if (!ServiceEvents.hasOneCut(table)) {
                terminal.note(
                        "This version's donors were read a little earlier than its own events, so 'fit' on these files may"
                                + " differ from it slightly. --verify reads both offsets.");
            }
        }
        if (verify) {
            Reproduction again = Reproduction.of(plan, table, events);
            String name = table.getVersion() + " of " + TableKey.of(table);
            if (!again.differences().isEmpty()) {
                throw new WorkFailedException("version " + name + " differs from its events in "
                        + Numbers.count(again.differences().size(), "field") + ":\n  "
                        + again.differences().stream().limit(MOST_DIFFERENCES).collect(Collectors.joining("\n  ")));
            }
            result.put("figuresReproduced", again.figures());
            say("Version " + name + " is reproduced from the events at its offsets, in all "
                    + Numbers.count(again.figures(), "figure") + ".");
        }
        report(result);
    }

    private ObjectNode write(EventFolder events, ObjectNode result) {
        long count = events.writeTo(Objects.requireNonNull(output));
        say("Wrote " + Numbers.count(count, "event") + " to " + output + ".");
        return result.put("events", count);
    }

    private void say(String line) {
        if (!format.json()) {
            terminal.out().println(line);
        }
    }

    private void report(ObjectNode result) {
        if (format.json()) {
            terminal.json(result);
        }
    }

    private void print(Plan plan, Trace trace, String subject) {
        if (trace.steps().isEmpty()) {
            throw new BadInputException(
                    "no readable event names the " + subject + ". 'ratestream rejected' lists the unreadable ones.");
        }
        if (format.json()) {
            terminal.json(TraceText.json(trace));
        } else {
            new TraceText(plan).print(trace, terminal.out());
        }
    }
}
