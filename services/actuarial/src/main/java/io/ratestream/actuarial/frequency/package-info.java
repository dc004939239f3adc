/** Families for the number of claims. */
@NullMarked
package io.ratestream.actuarial.frequency;

import org.jspecify.annotations.NullMarked;
