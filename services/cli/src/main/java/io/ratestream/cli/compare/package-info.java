/** The {@code compare} command: candidate families and factors side by side, as text, JSON and a report. */
@NullMarked
package io.ratestream.cli.compare;

import org.jspecify.annotations.NullMarked;
