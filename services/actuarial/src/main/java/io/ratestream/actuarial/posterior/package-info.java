/** A regression's posterior: approximated, checked by sampling, and summarised for a table. */
@NullMarked
package io.ratestream.actuarial.posterior;

import org.jspecify.annotations.NullMarked;
