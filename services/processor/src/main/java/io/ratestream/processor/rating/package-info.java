/** The last stage of a generation: sums the changes, and refits territories off the stream threads. */
@NullMarked
package io.ratestream.processor.rating;

import org.jspecify.annotations.NullMarked;
