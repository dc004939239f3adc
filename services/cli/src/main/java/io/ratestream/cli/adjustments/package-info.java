/** Prints how a table's reported experience became its rate. */
@NullMarked
package io.ratestream.cli.adjustments;

import org.jspecify.annotations.NullMarked;
