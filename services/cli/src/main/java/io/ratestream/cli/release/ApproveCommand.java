package io.ratestream.cli.release;

import io.ratestream.actuarial.messages.BadInputException;
import io.ratestream.actuarial.messages.Numbers;
import io.ratestream.actuarial.messages.Spelling;
import io.ratestream.api.http.Fields;
import io.ratestream.client.TableKey;
import io.ratestream.control.release.ReleaseDesk;
import io.ratestream.control.release.Standing;
import io.ratestream.server.status.ReleaseText;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "approve",
        description = "Put a version of a table in force, whatever its move.",
        footer = {
            "",
            "Example:",
            "  ratestream release approve --plan motor.yaml --territory north --version 42 --reason 'Hail confirmed'"
        })
final class ApproveCommand extends DeskCommand {
    @Option(names = "--version", paramLabel = "N", description = "The version that you have looked at.")
    private @Nullable Long version;

    @Option(
            names = "--digest",
            paramLabel = "HEX",
            description = "With --version: refuse unless that table has this digest.")
    private @Nullable String digest;

    @Option(names = "--all", description = "Or the latest version of every chosen table that needs an approval.")
    private boolean all;

    @Option(
            names = "--effective",
            paramLabel = "TIME",
            description = "When it takes effect: a date (its start in UTC), or a time with an offset. Default: now.")
    private @Nullable String effective;

    @Mixin
    private final SignatureOptions signed = new SignatureOptions();

    @Override
    void work(ReleaseDesk desk) {
        if (all == (version != null)) {
            throw new BadInputException("give either --version or --all; 'ratestream release list' shows the versions");
        }
        if (digest != null) {
            if (version == null) {
                throw new BadInputException("--digest names one table, so it goes with --version");
            }
            desk.requireDigest(one(desk), version, digest);
        }
        Map<TableKey, Long> versions = version == null ? waiting(desk) : Map.of(one(desk), version);
        print(desk.approve(versions, signed.signature(), effective()));
    }

    private Map<TableKey, Long> waiting(ReleaseDesk desk) {
        Map<TableKey, Long> versions = new HashMap<>();
        int current = 0;
        for (TableKey key : selected(desk)) {
            Standing standing = desk.standing(key);
            if (standing.state() == Standing.State.NEEDS_APPROVAL) {
                versions.put(key, standing.latestVersion());
            } else if (standing.state() == Standing.State.CURRENT && standing.latestVersion() != null) {
                current++;
            } else {
                terminal.note("Skipped " + key + ", which is " + ReleaseText.words(standing.state()) + ": "
                        + standing.explanation() + ".");
            }
        }
        if (current > 0) {
            terminal.note("Skipped " + Numbers.count(current, "table") + " already in force.");
        }
        return versions;
    }

    private @Nullable Instant effective() {
        if (effective == null) {
            return null;
        }
        try {
            return Fields.parseTime(effective);
        } catch (DateTimeParseException e) {
            throw new BadInputException(
                    "--effective " + Spelling.quote(effective) + " is not like 2025-03-01 or 2025-03-01T09:30:00Z", e);
        }
    }
}
