package io.ratestream.cli.release;

import picocli.CommandLine.Command;

/** Groups the commands of release control. */
@Command(
        name = "release",
        description = {
            "List, approve and roll back releases of tables.",
            "With a 'release' section in the plan, small moves come into force by themselves and large ones wait here."
        },
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            ListCommand.class,
            HistoryCommand.class,
            ApproveCommand.class,
            RollbackCommand.class,
            CancelCommand.class
        })
public final class ReleaseCommand {}
