/** Events as a claims system states them, before any check against a plan. */
@NullMarked
package io.ratestream.actuarial.event;

import org.jspecify.annotations.NullMarked;
