/** Drafts a commented plan from files that come without one. */
@NullMarked
package io.ratestream.cli.draft;

import org.jspecify.annotations.NullMarked;
