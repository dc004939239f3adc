/** The compact byte forms in which ledgers and statistics are stored. */
@NullMarked
package io.ratestream.actuarial.encoding;

import org.jspecify.annotations.NullMarked;
