/** Groups territories into a few rating zones. */
@NullMarked
package io.ratestream.actuarial.zoning;

import org.jspecify.annotations.NullMarked;
