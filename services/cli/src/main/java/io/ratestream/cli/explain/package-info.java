/** The {@code explain} command: one territory's table in an actuary's words, and its posterior draws. */
@NullMarked
package io.ratestream.cli.explain;

import org.jspecify.annotations.NullMarked;
