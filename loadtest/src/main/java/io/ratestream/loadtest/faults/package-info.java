/** A run of real processes under load, through one fault after another. */
@NullMarked
package io.ratestream.loadtest.faults;

import org.jspecify.annotations.NullMarked;
