/** Turns a plan and its files into events, and events into a book in memory. */
@NullMarked
package io.ratestream.cli.intake;

import org.jspecify.annotations.NullMarked;
