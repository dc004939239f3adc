/** The {@code aggregate} command: a coming period's claims and total loss, as text, JSON and a report. */
@NullMarked
package io.ratestream.cli.aggregate;

import org.jspecify.annotations.NullMarked;
