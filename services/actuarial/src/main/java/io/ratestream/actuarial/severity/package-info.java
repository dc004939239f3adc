/** Families for the cost of a claim, and the load for large losses. */
@NullMarked
package io.ratestream.actuarial.severity;

import org.jspecify.annotations.NullMarked;
