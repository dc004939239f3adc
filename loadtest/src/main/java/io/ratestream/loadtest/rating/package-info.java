/** The rating engine's speed, and the calibration of its intervals on books whose truth is known. */
@NullMarked
package io.ratestream.loadtest.rating;

import org.jspecify.annotations.NullMarked;
