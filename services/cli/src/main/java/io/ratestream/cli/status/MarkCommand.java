package io.ratestream.cli.status;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.cli.options.ServiceOptions;
import io.ratestream.cli.terminal.Terminal;
import io.ratestream.client.Connection;
import io.ratestream.client.EventPublisher;
import io.ratestream.client.TopicReader;
import io.ratestream.control.status.Loads;
import io.ratestream.schemas.FeedMarks;
import java.time.Duration;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes one mark, for senders that are not ratestream's own. */
@Command(
        name = "mark",
        header = "Begin or end a load, or say how complete a source is.",
        description =
                "The last tables are kept from the start of a load to its end, so that no rate comes from a part of it."
                        + " 'import' marks its own load; this is for other senders, and for several imports that belong together.",
        footer = {
            "",
            "Examples:",
            "  ratestream mark --plan motor.yaml --begin nightly",
            "  ratestream mark --plan motor.yaml --end nightly",
            "  ratestream mark --plan motor.yaml --source claims --complete-through 2024-12-31"
        })
public final class MarkCommand implements Runnable {
    @Mixin
    private final ServiceOptions service = new ServiceOptions();

    @Option(names = "--begin", paramLabel = "ID", description = "Begin this load, or renew it.")
    private @Nullable String begin;

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "How long it may last unrenewed. Default: 600.")
    private @Nullable Long timeout;

    @Option(names = "--end", paramLabel = "ID", description = "End this load, or clear one that timed out.")
    private @Nullable String end;

    @Option(names = "--source", paramLabel = "NAME", description = "The source that --complete-through is about.")
    private @Nullable String source;

    @Option(
            names = "--complete-through",
            paramLabel = "DATE",
            description =
                    "It has sent all that was reported through this date, which the valuation date will not pass. 'none' withdraws that.")
    private @Nullable String through;

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public void run() {
        if (Stream.of(begin, end, source).filter(Objects::nonNull).count() != 1
                || (source == null) != (through == null)
                || (timeout != null && begin == null)) {
            throw new BadInputException(
                    "give --begin (with --timeout, if wanted), or --end, or --source with --complete-through");
        }
        Connection connection = service.connect();
        try (TopicReader marks = connection.read(connection.topics().feedMarks());
                EventPublisher publisher = EventPublisher.open(connection)) {
            // Fails by name if there is no such topic, which writing would wait for or create.
            marks.spans();
            terminal.out().println(write(publisher, connection));
        } catch (DateTimeParseException e) {
            throw new BadInputException("--complete-through takes a date such as 2024-12-31, or none", e);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }

    private String write(EventPublisher publisher, Connection connection) {
        if (begin != null) {
            Duration limit = timeout == null ? FeedMarks.DEFAULT_TIMEOUT : Duration.ofSeconds(timeout);
            publisher.beginLoad(begin, limit);
            return "The last tables are kept until the load " + begin + " ends, or for " + Numbers.duration(limit)
                    + ".";
        }
        if (end != null) {
            if (!Loads.isOpen(connection, end)) {
                terminal.warn(
                        "no load named " + Spelling.quote(end) + " was open; 'ratestream status' lists those that are");
                return "Nothing was changed.";
            }
            publisher.endLoad(end);
            return "The load " + end + " has ended.";
        }
        LocalDate date = "none".equals(through) ? null : FeedMarks.parseDate(Objects.requireNonNull(through));
        publisher.completeThrough(Objects.requireNonNull(source), date);
        return "The source " + source + (date == null ? " states no date." : " is complete through " + date + ".");
    }
}
