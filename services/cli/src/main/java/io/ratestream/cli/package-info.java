/** The ratestream command: its list of subcommands, and how a failure becomes an exit code. */
@NullMarked
package io.ratestream.cli;

import org.jspecify.annotations.NullMarked;
