/** What a command shows a person: tables, figures, progress, and errors without stack traces. */
@NullMarked
package io.ratestream.cli.terminal;

import org.jspecify.annotations.NullMarked;
